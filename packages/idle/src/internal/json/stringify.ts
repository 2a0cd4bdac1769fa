/**
 * Gathers a value's members, in `JSON.stringify`'s order, into copies of about one piece, and has the engine write those.
 * A member that the `Scale` passes goes into a copy as it is. Any other is entered, and gathered in the same way.
 * A replacer must see every member, so with one, all are entered.
 */
import type { Pace, Work } from "../work/sliced.ts"
import { RepeatWatch } from "./endless.ts"
import type { JsonError } from "./error.ts"
import { Frame } from "./frame.ts"
import { maxDepth, trivialLength } from "./limits.ts"
import { gapOf, Output } from "./output.ts"
import { errorAt, thrownAt } from "./path.ts"
import { applyToJson, isRaw, isScalar, mayHaveToJson, unbox } from "./resolve.ts"
import { memberWeight, Scale } from "./scale.ts"

/** The engine recurses into a copy and then into a member. Hermes stops at 512 levels, and V8's check for cycles grows with the depth. */
const deepestCopy = 128

/** To this depth, searching the stack for a cycle is faster than keeping a set. */
const searchedDepth = 16

/** An array's primitives cost little more than a step does, so this many count as one. */
const primitivesPerStep = 16

/** A function, or the only keys to write, each once. */
export type Replacer = ((this: unknown, key: string, value: unknown) => unknown) | ReadonlyArray<string>

export class Writer {
  readonly #pace: Pace
  readonly #pieceLength: number
  readonly #output: Output
  readonly #scale: Scale | undefined
  readonly #replace: Extract<Replacer, Function> | undefined
  readonly #onlyKeys: ReadonlyArray<string> | undefined
  readonly #stack: Array<Frame> = []
  readonly #deepSources = new Set<object>()
  readonly #repeats = new RepeatWatch()
  /** How many frames have their opening bracket in the output. Only the last of those, and deeper ones, hold copies. */
  #opened = 0
  /** The size of what has been copied since the last piece, in characters. */
  #weight = 0
  /** A member that is too long for a copy, or whose key is. */
  #long: unknown
  #error: JsonError | undefined

  constructor(pace: Pace, output: Output, pieceLength: number, replacer: Replacer | undefined, scale?: Scale) {
    this.#pace = pace
    this.#output = output
    this.#pieceLength = pieceLength
    this.#scale = replacer ? undefined : (scale ?? new Scale(pieceLength, output.gap.length))
    this.#replace = typeof replacer === "function" ? replacer : undefined
    this.#onlyKeys = typeof replacer === "function" ? undefined : replacer
  }

  /** Gives what is left in the output at the end. It also stops each time that the output is full. */
  *write(root: unknown): Work<string | undefined | JsonError> {
    try {
      const value = this.#resolve({ "": root }, "", root)
      if (this.#error || value === undefined) return this.#error
      yield* this.#writeAlone(value)
      while (this.#stack.length > 0 && !this.#error) {
        if (!this.#advance()) {
          // Other code may change a member that was weighed.
          this.#flush()
          yield
        }
        const long = this.#long
        if (long === undefined) continue
        this.#long = undefined
        this.#flush()
        const { key } = this.#startMember(this.#stack.length - 1)
        if (typeof key === "string") {
          yield* this.#output.string(this.#pace, key, this.#pieceLength)
          this.#output.text += this.#output.colon
        }
        yield* this.#writeAlone(long)
      }
      return this.#error ?? this.#output.text
    } catch (cause) {
      return thrownAt(this.#path(), "Could not write the value", cause)
    }
  }

  /** Writes a value, or the start of one, whose key is in the output. */
  *#writeAlone(value: unknown): Work<void> {
    if (typeof value === "string") {
      yield* this.#output.string(this.#pace, value, this.#pieceLength)
    } else if (typeof value !== "object" || value === null) {
      this.#output.text += JSON.stringify(value)
    } else if (isRaw(value)) {
      this.#output.text += value.rawJSON
    } else if (this.#enter(value, value, this.#scale?.recall(value)?.keys)) {
      this.#output.text += this.#stack[this.#opened++]!.keys ? "{" : "["
    }
  }

  /** Copies members until it meets a long one, an error or the end. Returns false if the slice ends or the output fills first. */
  #advance(): boolean {
    const { slice } = this.#pace
    const stack = this.#stack
    const pieceLength = this.#pieceLength
    const output = this.#output
    const gapLength = output.gap.length
    const hasReplacer = this.#replace !== undefined
    if (output.isFull) return false
    while (stack.length > 0) {
      if (this.#weight >= pieceLength || stack.length - this.#opened >= deepestCopy) {
        this.#flush()
        this.#repeats.count(this.#weight / memberWeight)
        this.#weight = 0
        if (slice.check() === 0 || output.isFull) return false
      }
      const frame = stack[stack.length - 1]!
      const index = ++frame.index
      if (index >= frame.length) {
        this.#leave(frame)
        if (output.isFull && stack.length > 0) return false
        continue
      }
      const { keys, source } = frame
      const key = keys ? keys[index]! : index
      const read = keys ? source[key] : source[index]
      if (keys && frame.isOutOfOrder) this.#flush()
      let size = keys ? (key as string).length : 0
      const weight =
        typeof read === "object" && read !== null && size <= pieceLength
          ? this.#scale?.weigh(read, stack.length, Math.min(maxDepth, stack.length + deepestCopy))
          : undefined
      // Most members end here. The clock is read when they have filled a piece.
      if (typeof weight === "number") {
        frame.add(read)
        this.#weight += size + weight + memberWeight + gapLength * stack.length
        continue
      }

      const value = !hasReplacer && isScalar(read) ? read : this.#resolve(source, key, read)
      if (this.#error) return true
      const isContainer = typeof value === "object" && value !== null && !isRaw(value)
      if (typeof value === "string") size += value.length
      else if (!isContainer && typeof value === "object" && value) size += (value as { rawJSON: string }).rawJSON.length
      if (value === undefined) {
        if (!keys) frame.add(null)
        size = 0
      } else if (size > pieceLength) {
        this.#long = value
        return true
      } else if (!isContainer) {
        frame.add(value)
      } else if (!this.#enter(value, read, value === read ? weight?.keys : undefined)) {
        // Even a small result of `toJSON` is entered and copied, because the next call may return the same object.
        return true
      }
      this.#weight += size + memberWeight + gapLength * stack.length
      const isStep = keys || hasReplacer || typeof read === "object" || index % primitivesPerStep === 0
      if (isStep && !slice.step()) return false
    }
    return true
  }

  /** What is written for a value: a primitive, raw JSON, a container, or `undefined` for nothing. */
  #resolve(holder: object, key: string | number, value: unknown): unknown {
    if (mayHaveToJson(value)) value = applyToJson(value, key)
    if (this.#replace) value = this.#replace.call(holder, typeof key === "string" ? key : `${key}`, value)
    if (isScalar(value)) return value
    value = unbox(value)
    if (typeof value === "bigint") this.#fail("JSON cannot hold the bigint")
    return typeof value === "function" || typeof value === "symbol" ? undefined : value
  }

  #enter(source: object, original: unknown, keys?: ReadonlyArray<string>): boolean {
    const stack = this.#stack
    const depth = stack.length
    let isCycle = depth > searchedDepth && this.#deepSources.has(source)
    for (let level = Math.min(depth, searchedDepth) - 1; level >= 0; level--)
      isCycle ||= stack[level]!.source === source
    if (typeof original === "object" && original !== null && original !== source) {
      isCycle ||= this.#repeats.isEndless(stack, (frame) => frame.original, original)
    }
    if (isCycle) return this.#fail("A value contains itself")
    if (depth === maxDepth) return this.#fail(`Nested deeper than ${maxDepth} levels`)
    if (depth >= searchedDepth) this.#deepSources.add(source)
    const frame = new Frame(
      source,
      original,
      Array.isArray(source) ? undefined : (this.#onlyKeys ?? keys ?? Object.keys(source))
    )
    this.#repeats.count(frame.length)
    stack.push(frame)
    return true
  }

  #leave(frame: Frame): void {
    const stack = this.#stack
    const depth = stack.length - 1
    if (depth >= searchedDepth) this.#deepSources.delete(frame.source)
    if (frame.copiedKeys) this.#flush()
    if (depth >= this.#opened) {
      stack[depth - 1]!.add(frame.copy)
    } else {
      this.#writeCopy(frame, depth)
      this.#output.text += (frame.hasWritten ? this.#output.line(depth) : "") + (frame.keys ? "}" : "]")
      this.#opened = depth
    }
    stack.pop()
  }

  /** Writes all that has been read. */
  #flush(): void {
    const stack = this.#stack
    const output = this.#output
    for (let depth = this.#opened - 1; depth < stack.length; depth++) {
      const frame = stack[depth]!
      if (depth >= this.#opened) {
        const { key } = this.#startMember(depth - 1)
        output.text += (typeof key === "string" ? JSON.stringify(key) + output.colon : "") + (frame.keys ? "{" : "[")
      }
      this.#writeCopy(frame, depth)
    }
    this.#opened = stack.length
  }

  #writeCopy(frame: Frame, depth: number): void {
    if (frame.copied === 0) return
    if (frame.hasWritten) this.#output.text += ","
    frame.hasWritten = true
    const { copiedKeys } = frame
    if (copiedKeys) this.#output.entries(copiedKeys, frame.takeCopy() as ArrayLike<unknown>, depth)
    else this.#output.members(frame.takeCopy(), depth)
  }

  #startMember(depth: number): Frame {
    const frame = this.#stack[depth]!
    this.#output.text += (frame.hasWritten ? "," : "") + this.#output.line(depth + 1)
    frame.hasWritten = true
    return frame
  }

  #path(): Array<string | number> {
    return this.#stack.filter(({ index, length }) => index >= 0 && index < length).map((frame) => frame.key)
  }

  #fail(problem: string): false {
    this.#error = errorAt(this.#path(), problem)
    return false
  }
}

/** The text of a value. It gives the engine about `pieceLength` characters' worth at a time. */
export const stringifyInPieces = (
  pace: Pace,
  value: unknown,
  space: number | string | undefined,
  pieceLength: number,
  replacer?: Replacer
): Work<string | undefined | JsonError> => new Writer(pace, new Output(space), pieceLength, replacer).write(value)

/** `stringifyInPieces`, but a value that is plain data and fits in one piece goes to the engine as it is. */
export function* stringifyAny(
  pace: Pace,
  value: unknown,
  space: number | string | undefined,
  pieceLength: number,
  replacer?: Replacer
): Work<string | undefined | JsonError> {
  if (replacer || typeof value !== "object" || value === null) {
    return yield* stringifyInPieces(pace, value, space, pieceLength, replacer)
  }
  const gap = gapOf(space)
  const scale = new Scale(pieceLength, gap.length)
  const weight = scale.weigh(value, 0, deepestCopy)
  if (typeof weight === "number") {
    if (weight > trivialLength) pace.slice.doubt()
    try {
      return JSON.stringify(value, null, gap || undefined)
    } catch {
      // A getter has changed its mind. The writer finds the path to it.
    }
  } else {
    scale.remember(weight)
  }
  return yield* new Writer(pace, new Output(space), pieceLength, undefined, scale).write(value)
}
