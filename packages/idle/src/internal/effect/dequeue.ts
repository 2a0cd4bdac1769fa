import * as Cause from "effect/Cause"
import * as Effect from "effect/Effect"
import * as MutableList from "effect/MutableList"
import * as Pull from "effect/Pull"
import * as Queue from "effect/Queue"
import type { Source } from "./source.ts"

export class DequeueSource<A, E> implements Source<A, Pull.ExcludeDone<E>> {
  readonly capacity: number
  readonly #queue: Queue.Dequeue<A, E>

  constructor(queue: Queue.Dequeue<A, E>) {
    this.capacity = queue.capacity
    this.#queue = queue
  }

  size(): number {
    const { messages, state } = this.#queue
    if (state._tag === "Done") return 0
    // A queue with no capacity is taken from straight out of its producers' hands.
    return this.capacity > 0 ? messages.length : messages.length + state.offers.size
  }

  offered(): number {
    const { messages, state } = this.#queue
    if (state._tag === "Done") return 0
    let count = messages.length
    for (const offer of state.offers) count += offer._tag === "Single" ? 1 : offer.remaining.length - offer.offset
    return count
  }

  poll(): A | MutableList.Empty {
    const exit = Queue.takeUnsafe(this.#queue)
    return exit?._tag === "Success" ? exit.value : MutableList.Empty
  }

  isEnding(): boolean {
    return this.#queue.state._tag !== "Open"
  }

  exit(): Effect.Effect<void, Pull.ExcludeDone<E>> | undefined {
    const { state } = this.#queue
    if (state._tag !== "Done") return undefined
    // A queue that is shut down fails its takers with an interrupt.
    return Cause.hasInterruptsOnly(state.exit.cause) ? Effect.void : Pull.catchDone(state.exit, () => Effect.void)
  }

  watch(count: number, callback: () => void): () => void {
    const { state } = this.#queue
    const taker = { ready: () => this.size() >= count || this.isEnding(), resume: callback }
    const takers = state._tag === "Done" ? undefined : state.takers.add(taker)
    return () => void takers?.delete(taker)
  }
}
