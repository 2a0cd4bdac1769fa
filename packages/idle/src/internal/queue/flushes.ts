/** The flushes that are going on. Each covers the tasks up to a serial number, and ends when those have ended. */
import { Heap, type Slots } from "../core/heap.ts"

interface Flush extends Slots {
  readonly upTo: number
  readonly onEnd: () => void
}

export class Flushes {
  readonly #earliest = new Heap<Flush>("orderSlot", (a, b) => a.upTo - b.upTo)
  readonly #latest = new Heap<Flush>("dueSlot", (a, b) => b.upTo - a.upTo)

  /** The last task that any of them covers, or 0. */
  get upTo(): number {
    return this.#latest.first?.upTo ?? 0
  }

  /** Returns how to give the flush up. */
  add(upTo: number, onEnd: () => void): () => void {
    const flush = { upTo, onEnd, orderSlot: -1, dueSlot: -1 }
    this.#earliest.add(flush)
    this.#latest.add(flush)
    return () => this.#remove(flush)
  }

  /** Takes out those that cover only tasks before this one, and gives what each has to call. */
  takeBefore(serial: number): Array<() => void> {
    const ended = []
    for (let flush = this.#earliest.first; flush && flush.upTo < serial; flush = this.#earliest.first) {
      this.#remove(flush)
      ended.push(flush.onEnd)
    }
    return ended
  }

  #remove(flush: Flush): void {
    this.#earliest.remove(flush)
    this.#latest.remove(flush)
  }
}
