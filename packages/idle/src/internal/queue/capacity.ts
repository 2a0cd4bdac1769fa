import { byPriority, type Waiting } from "../core/heap.ts"

/** A producer that waits for room. */
export interface Producer extends Waiting {
  readonly resume: () => void
}

/**
 * Holds producers back while a queue is full. A waiting producer's task is already in the queue, uncounted, so that it
 * keeps its order, can be replaced, and is not lost when the page is left.
 */
export class Capacity {
  /** How many producers wait. */
  waiting = 0
  readonly #limit: number
  readonly #producers = byPriority<Producer>()
  #arrivals = 0
  #admitting = false

  constructor(limit: number) {
    this.#limit = limit
  }

  /** Makes a producer wait, if the queue's entries, its own among them, leave no room for it. */
  hold(entries: number, resume: () => void): Producer | undefined {
    if (entries - this.waiting <= this.#limit) return undefined
    const producer = { resume, priority: 0, arrival: this.#arrivals++, orderSlot: -1 }
    this.#producers.add(producer)
    this.waiting++
    return producer
  }

  holds(producer: Producer | undefined): producer is Producer {
    return producer !== undefined && producer.orderSlot >= 0
  }

  /** Stops holding a producer, without resuming it. */
  drop(producer: Producer): void {
    this.#producers.remove(producer)
    this.waiting--
  }

  /** Resumes producers, oldest first, while there is room. */
  admit(queue: { readonly size: number }): void {
    if (this.#admitting) return
    this.#admitting = true
    while (this.#producers.first && queue.size - this.waiting < this.#limit) {
      const { first } = this.#producers
      this.drop(first)
      first.resume()
    }
    this.#admitting = false
  }
}
