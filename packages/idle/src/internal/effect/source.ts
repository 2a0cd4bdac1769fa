/** What a consumer needs from a `Queue` or a subscription. It can wait for items without taking any. */
import type * as Effect from "effect/Effect"
import type * as MutableList from "effect/MutableList"

export interface Source<A, E> {
  /** How many items it holds before producers wait or items are dropped. */
  readonly capacity: number
  /** How many items can be taken now. */
  size(): number
  /** The same, with those of producers that wait for room. */
  offered(): number
  poll(): A | MutableList.Empty
  /** Whether no more items will be accepted. */
  isEnding(): boolean
  /** Once it has ended and is empty, the consumer's result. */
  exit(): Effect.Effect<void, E> | undefined
  /** Calls back once, at normal priority, when it holds `count` items or has ended. Returns how to stop waiting. */
  watch(count: number, callback: () => void): () => void
}
