import type * as Effect from "effect/Effect"
import type { Pace, Work } from "../work/sliced.ts"

/** The most bytes in one character. */
const longestCharacter = 4

/** Where the last character starts if more bytes may belong to it, or else `end`. */
const wholeUntil = (bytes: Uint8Array, end: number): number => {
  for (let index = end - 1; index >= 0 && index > end - longestCharacter; index--) {
    const byte = bytes[index]!
    if (byte < 0x80) break
    // A first byte starts with as many ones as its character has bytes.
    if (byte >= 0xc0) return index + Math.clz32(~byte << 24) > end ? index : end
  }
  return end
}

/**
 * Turns chunks of UTF-8 into parts of a text. It cuts a large chunk, and joins small ones that have come together. It
 * keeps back a cut character itself, because Node's `TextDecoder` leaves its fast path when it is asked to stream.
 */
export class Decoder {
  /** How many bytes it has taken from the chunks. */
  bytesRead = 0
  readonly #pace: Pace
  readonly #pull: () => Effect.Effect<void>
  readonly #utf8 = new TextDecoder("utf-8", { ignoreBOM: true })
  readonly #buffer: Uint8Array
  #buffered = 0
  #chunks: ReadonlyArray<Uint8Array> = []
  /** The next byte: its chunk, and its place there. */
  #index = 0
  #offset = 0
  #hasEnded = false

  /** `pull` must call `receive` or `end`. */
  constructor(pace: Pace, partLength: number, pull: () => Effect.Effect<void>) {
    this.#pace = pace
    this.#pull = pull
    this.#buffer = new Uint8Array(Math.max(partLength, longestCharacter))
  }

  receive(chunks: ReadonlyArray<Uint8Array>): void {
    this.#chunks = chunks
    this.#index = 0
  }

  end(): void {
    this.#hasEnded = true
  }

  /** The next part, or "" at the end. It waits only if it has no whole character. */
  *nextPart(): Work<string> {
    const buffer = this.#buffer
    for (;;) {
      if (!this.#pace.slice.step()) yield
      if (this.#index === this.#chunks.length && !this.#hasEnded) yield this.#pull()
      while (this.#index < this.#chunks.length && this.#buffered < buffer.length) {
        this.#copy(this.#chunks[this.#index]!)
        if (!this.#pace.slice.step()) yield
      }
      const end = this.#hasEnded ? this.#buffered : wholeUntil(buffer, this.#buffered)
      if (end === 0 && !this.#hasEnded) continue
      const part = this.#utf8.decode(buffer.subarray(0, end))
      buffer.copyWithin(0, end, this.#buffered)
      this.#buffered -= end
      this.#pace.slice.doubt()
      return part
    }
  }

  #copy(chunk: Uint8Array): void {
    // `instanceof` would reject bytes from another realm, such as Node's own under Jest.
    if (chunk?.BYTES_PER_ELEMENT !== 1)
      throw new TypeError(`effect-idle: the type of a chunk must be Uint8Array, got "${typeof chunk}"`)
    const length = Math.min(chunk.length - this.#offset, this.#buffer.length - this.#buffered)
    const end = this.#offset + length
    this.#buffer.set(length === chunk.length ? chunk : chunk.subarray(this.#offset, end), this.#buffered)
    this.#buffered += length
    this.bytesRead += length
    this.#offset = end < chunk.length ? end : 0
    if (end === chunk.length) this.#index++
  }
}
