import { isDigit } from "./chars.ts"

/** Copies inherit nothing: no `__proto__` setter, and no `toJSON` that a program has put on a built-in prototype. */
const nothing = /* @__PURE__ */ Object.create(null) as object

const isIndex = (key: string): boolean => isDigit(key.charCodeAt(0)) && String(Number(key) >>> 0) === key

/** An object with this many keys fills a piece, so it would not have been copied whole anyway. */
const wideLength = 1000

/** An array or object that is being written. */
export class Frame {
  readonly source: Record<string | number, unknown>
  /** What was read in its place, before a `toJSON` or a replacer had a say. */
  readonly original: unknown
  /** An array has none. */
  readonly keys: ReadonlyArray<string> | undefined
  readonly length: number
  /** The member that is being read. */
  index = -1
  /** The members that have been read and not yet written. */
  copy: Record<string | number, unknown>
  /**
   * A wide object with numeric keys has an array as its copy, and the keys here. Putting such keys in another object
   * takes longer than writing them.
   */
  copiedKeys: Array<string> | undefined
  copied = 0
  hasWritten = false

  constructor(source: object, original: unknown, keys: ReadonlyArray<string> | undefined) {
    this.original = original
    this.source = source as Record<string | number, unknown>
    this.keys = keys
    this.length = this.keys ? this.keys.length : Math.trunc(Number((source as Array<unknown>).length)) || 0
    if (keys && keys.length >= wideLength && isIndex(keys[0]!)) this.copiedKeys = []
    this.copy = this.#emptyCopy()
  }

  get key(): string | number {
    return this.keys ? this.keys[this.index]! : this.index
  }

  /** Whether a copy would move the current key forward. Objects list indexes first, but a proxy need not. */
  get isOutOfOrder(): boolean {
    const { index, keys } = this
    if (!keys || this.copiedKeys || index === 0 || !isIndex(keys[index]!)) return false
    return !isIndex(keys[index - 1]!) || Number(keys[index - 1]) > Number(keys[index])
  }

  add(value: unknown): void {
    this.copiedKeys?.push(this.keys![this.index]!)
    if (this.keys && !this.copiedKeys) this.copy[this.keys[this.index]!] = value
    else this.copy[this.copied] = value
    this.copied++
  }

  takeCopy(): object {
    const { copy } = this
    this.copy = this.#emptyCopy()
    this.copiedKeys &&= []
    this.copied = 0
    return copy
  }

  #emptyCopy(): Record<string | number, unknown> {
    const copy: unknown =
      this.keys && !this.copiedKeys
        ? Object.create(nothing)
        : "toJSON" in Array.prototype
          ? Object.setPrototypeOf([], null)
          : []
    return copy as Record<string | number, unknown>
  }
}
