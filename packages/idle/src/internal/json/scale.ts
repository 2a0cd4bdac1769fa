import { contentOf } from "./resolve.ts"

/** A member takes the engine about as long as this many characters of a string. */
export const memberWeight = 12

/** A date takes the engine about as long as ten members. */
const dateWeight = 10 * memberWeight

const isPlainDate = (source: object, toJSON: unknown): boolean => {
  // oxlint-disable-next-line no-restricted-globals -- This reads no clock.
  const { prototype } = Date
  return toJSON === prototype.toJSON && Object.getPrototypeOf(source) === prototype
}

/** A container that was open when a weighing gave up. Its keys are kept, because listing many is slow. */
export interface Heavy {
  readonly source: object
  readonly keys: ReadonlyArray<string> | undefined
}

/** Finds the arrays and objects that the engine can be given as they are: small, shallow, and plain data throughout. */
export class Scale {
  readonly #limit: number
  readonly #gapLength: number
  /** Innermost first. The writer meets them in the opposite order, and weighs none again, which keeps the time linear. */
  #heavy: Array<Heavy> = []
  /** The same for the weighing in progress. */
  #found: Array<Heavy> = []
  #deepest = 0

  constructor(limit: number, gapLength: number) {
    this.#limit = limit
    this.#gapLength = gapLength
  }

  /** The size in characters of a container at `depth`, unless it is too large, goes past `deepest`, or is not plain. */
  weigh(source: object, depth: number, deepest: number): number | Heavy {
    const known = this.recall(source)
    if (known) return known
    this.#deepest = deepest
    try {
      const room = this.#fit(source, depth + 1, this.#limit)
      if (room >= 0) return this.#limit - room
    } catch {
      // The writer will meet the same getter, and knows the path to it.
    }
    this.#heavy = this.#found
    this.#found = []
    return this.#heavy.pop() ?? { source, keys: undefined }
  }

  /** Keeps what a weighing has found for when the writer gets there. */
  remember(heavy: Heavy): void {
    this.#heavy.push(heavy)
  }

  /** What is known of a container, if it is the next that was found heavy. */
  recall(source: object): Heavy | undefined {
    return this.#heavy.at(-1)?.source === source ? this.#heavy.pop() : undefined
  }

  /** The room that is left after an object, or a negative number. `depth` is that of its members. */
  #fit(source: object, depth: number, room: number): number {
    const { toJSON } = source as { toJSON?: unknown }
    if (toJSON !== undefined) return isPlainDate(source, toJSON) ? room - dateWeight : -1
    if (depth > this.#deepest) return -1
    const each = memberWeight + this.#gapLength * depth
    let keys: Array<string> | undefined
    if (Array.isArray(source)) {
      room -= each * source.length
      for (let index = 0; room >= 0 && index < source.length; index++)
        room = this.#fitMember(source[index], depth, room)
    } else if (contentOf(source) !== undefined) {
      return -1
    } else {
      keys = Object.keys(source)
      room -= each * keys.length
      for (let index = 0; room >= 0 && index < keys.length; index++) {
        const key = keys[index]!
        room = this.#fitMember((source as Record<string, unknown>)[key], depth, room - key.length)
      }
    }
    if (room < 0) this.#found.push({ source, keys })
    return room
  }

  #fitMember(value: unknown, depth: number, room: number): number {
    if (typeof value === "string") return room - value.length
    if (typeof value === "object") return value === null ? room : this.#fit(value, depth + 1, room)
    return typeof value === "bigint" || typeof value === "function" ? -1 : room
  }
}
