/**
 * `PubSub.take` hands a message to a waiting fiber, which would lose it if it were interrupted while paused. So a
 * consumer waits on a view of its subscription that consumes nothing.
 */
import * as Effect from "effect/Effect"
import * as MutableList from "effect/MutableList"
import * as Option from "effect/Option"
import * as PubSub from "effect/PubSub"
import type { Source } from "./source.ts"

/** The message that `PubSub.end` gives is an item, and the last. */
export class SubscriptionSource<A> implements Source<A, never> {
  readonly capacity: number
  readonly #self: PubSub.Subscription<A>
  #gaveLast = false

  constructor(self: PubSub.Subscription<A>) {
    this.capacity = self.pubsub.capacity
    this.#self = self
  }

  size(): number {
    const { ended, replayWindow, subscription } = this.#self
    if (this.exit()) return 0
    return replayWindow.remaining + subscription.size() + (Option.isSome(ended.current) ? 1 : 0)
  }

  offered(): number {
    return this.size()
  }

  poll(): A | MutableList.Empty {
    const self = this.#self
    if (this.exit()) return MutableList.Empty
    if (self.replayWindow.remaining > 0) return self.replayWindow.take()!
    const message = self.subscription.poll()
    if (message !== MutableList.Empty) {
      self.strategy.onPubSubEmptySpaceUnsafe(self.pubsub, self.subscribers)
      return message
    }
    const last = self.ended.current
    if (Option.isNone(last)) return MutableList.Empty
    this.#gaveLast = true
    return last.value as A
  }

  isEnding(): boolean {
    return this.#self.shutdownFlag.current || Option.isSome(this.#self.ended.current)
  }

  exit(): Effect.Effect<void> | undefined {
    return this.#self.shutdownFlag.current || this.#gaveLast ? Effect.void : undefined
  }

  watch(count: number, callback: () => void): () => void {
    const self = this.#self
    const isEmpty = (): boolean => this.size() < count
    const subscription = {
      isEmpty,
      poll: () => (isEmpty() ? MutableList.Empty : undefined)
    } as typeof self.subscription
    const view = { ...self, subscription, replayWindow: { remaining: 0 }, pollers: MutableList.make() } as typeof self
    const fiber = Effect.runFork(Effect.raceFirst(Effect.exit(PubSub.take(view)), self.shutdownHook.await))
    const stopObserving = fiber.addObserver(() => {
      self.subscribers.delete(subscription)
      callback()
    })
    return () => {
      stopObserving()
      self.subscribers.delete(subscription)
      fiber.interruptUnsafe()
    }
  }
}
