/**
 * Progress through a value. Each part that is parsed piece by piece gets a stretch of the whole, as long as its size,
 * and shares that out among its own parts. A part that is parsed twice, as in a union, cannot leave its stretch.
 */
import { ownSize, type Sizes } from "./survey.ts"

export class Stretch {
  readonly #sizes: Sizes
  readonly #reach: (position: number) => void
  readonly #end: number
  #position: number
  /** Where the elements that are being parsed now end. */
  #elementsEnd: number | undefined

  constructor(sizes: Sizes, reach: (position: number) => void, start: number, end: number) {
    this.#sizes = sizes
    this.#reach = reach
    this.#position = start
    this.#end = end
  }

  /** Takes the stretch of the part that is parsed next. */
  take(value: unknown): Stretch {
    const start = this.#position
    this.#position = Math.min(this.#elementsEnd ?? this.#end, start + this.#sizes.of(value))
    this.#reach(start)
    return new Stretch(this.#sizes, this.#reach, start, this.#position)
  }

  /** Moves past one part of a walk that visits each container and then its members. */
  pass(value: unknown): void {
    this.#position = Math.min(this.#end, this.#position + ownSize(value))
    this.#reach(this.#position)
  }

  /** Moves on to the next elements of an array or values of a record. */
  begin(elements: ReadonlyArray<unknown>): void {
    this.#position = this.#elementsEnd ?? this.#position
    const end = elements.reduce((sum: number, element) => sum + this.#sizes.of(element), this.#position)
    this.#elementsEnd = Math.min(this.#end, end)
    this.#reach(this.#position)
  }
}
