import type { Pace, Work } from "../work/sliced.ts"
import { isHighSurrogate } from "./chars.ts"

/** The most characters in one level's indent, as in `JSON.stringify`. */
const longestGap = 10

/** Wrapping a copy in arrays is the fastest way to indent it, but its cost grows with the square of the depth. */
const deepestWrap = 16

/** An array of one value, without a `toJSON` that a program may have given to all arrays. */
const alone = (value: unknown): object => ("toJSON" in Array.prototype ? Object.setPrototypeOf([value], null) : [value])

/** The indent of one level. */
export const gapOf = (space: number | string = 0): string =>
  typeof space === "string" ? space.slice(0, longestGap) : " ".repeat(Math.max(0, Math.min(longestGap, space)))

/** The text so far, with its punctuation and indents. Engines join strings without copying them. */
export class Output {
  text = ""
  readonly gap: string
  readonly colon: string
  readonly #lines: Array<string>
  readonly #canWrap: boolean
  readonly #capacity: number

  constructor(space: number | string | undefined, capacity = Infinity) {
    this.#capacity = capacity
    this.gap = gapOf(space)
    this.colon = this.gap ? ": " : ":"
    this.#lines = [this.gap ? "\n" : ""]
    // V8 ends a gap at a NUL, which would make the wrapping shorter than reckoned.
    this.#canWrap = !this.gap.includes("\0")
  }

  /** Whether the writer should stop until some of the text is taken. */
  get isFull(): boolean {
    return this.text.length >= this.#capacity
  }

  /** Removes text from the start: all of it, unless that is far above the capacity. It never splits a surrogate pair. */
  take(): string {
    const { text } = this
    let end = text.length > 2 * this.#capacity ? this.#capacity : text.length
    if (isHighSurrogate(text.charCodeAt(end - 1))) end--
    this.text = text.slice(end)
    return text.slice(0, end)
  }

  /** The line break and the indent before something at a depth. */
  line(depth: number): string {
    const lines = this.#lines
    while (lines.length <= depth) lines.push(lines[lines.length - 1]! + this.gap)
    return lines[depth]!
  }

  /** Writes the members of a plain copy that has some, without its brackets. `depth` is that of the brackets. */
  members(copy: object, depth: number): void {
    this.text += this.#membersOf(copy, depth)
  }

  /** The same for an object's keys and values, given as two lists. */
  entries(keys: ReadonlyArray<string>, values: ArrayLike<unknown>, depth: number): void {
    const line = this.line(depth + 1)
    const textOf = (value: unknown): string =>
      line && typeof value === "object"
        ? this.#membersOf(alone(value), depth).slice(line.length)
        : JSON.stringify(value)
    this.text += keys.map((key, index) => line + JSON.stringify(key) + this.colon + textOf(values[index])).join(",")
  }

  #membersOf(copy: object, depth: number): string {
    const { gap } = this
    if (!gap) return JSON.stringify(copy).slice(1, -1)
    if (depth > deepestWrap || !this.#canWrap) {
      const tabbed = JSON.stringify(copy, null, "\t").slice(1, -2)
      return tabbed.replace(/\n\t+/g, (line) => this.line(depth + line.length - 1))
    }
    let head = 1
    let tail = 1 + this.line(depth).length
    for (let level = 0; level < depth; level++) {
      copy = alone(copy)
      head += 1 + this.line(level + 1).length
      tail += 1 + this.line(level).length
    }
    return JSON.stringify(copy, null, gap).slice(head, -tail)
  }

  /** Writes a string of any length. */
  *string(pace: Pace, value: string, pieceLength: number): Work<void> {
    this.text += '"'
    for (let start = 0, end = 0; start < value.length; start = end) {
      end = start + pieceLength
      // Half a pair would be escaped, so a piece never ends between the two.
      if (isHighSurrogate(value.charCodeAt(end - 1)) && !isHighSurrogate(value.charCodeAt(end))) end++
      const piece = value.slice(start, end)
      const quoted = JSON.stringify(piece)
      this.text += quoted.length === piece.length + 2 ? piece : quoted.slice(1, -1)
      if (pace.slice.check() === 0 || this.isFull) yield
    }
    this.text += '"'
  }
}
