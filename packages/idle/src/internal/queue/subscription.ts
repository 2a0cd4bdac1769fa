/**
 * `PubSub.take` hands a message to a waiting fiber, which would lose it if it were interrupted while parked. So idle
 * consumers wait for a message without taking it, and take it only in the step that starts its handler.
 */
import * as Effect from "effect/Effect"
import * as MutableList from "effect/MutableList"
import * as Option from "effect/Option"
import * as PubSub from "effect/PubSub"

const poll = <A>(self: PubSub.Subscription<A>): A | MutableList.Empty => {
  if (self.replayWindow.remaining > 0) return self.replayWindow.take()!
  const message = self.subscription.poll()
  if (message !== MutableList.Empty) self.strategy.onPubSubEmptySpaceUnsafe(self.pubsub, self.subscribers)
  return message
}

/** Waits until there is a message, or none will come. It takes from a view of the subscription that consumes nothing. */
const awaitChange = <A>(self: PubSub.Subscription<A>): Effect.Effect<unknown> => {
  const isEmpty = (): boolean => self.subscription.isEmpty()
  const subscription = { isEmpty, poll: () => (isEmpty() ? MutableList.Empty : undefined) } as typeof self.subscription
  const view = { ...self, subscription, pollers: MutableList.make() } as typeof self
  return Effect.raceFirst(Effect.exit(PubSub.take(view)), self.shutdownHook.await).pipe(
    Effect.ensuring(Effect.sync(() => self.subscribers.delete(subscription)))
  )
}

/** Handles messages until the subscription closes. The message that `PubSub.end` gives is handled once, and is the last. */
export const consumeSubscription = <A, E, R>(
  self: PubSub.Subscription<A>,
  handle: (message: A) => Effect.Effect<unknown, E, R>
): Effect.Effect<void, E, R> => {
  const loop: Effect.Effect<void, E, R> = Effect.suspend(() => {
    if (self.shutdownFlag.current) return Effect.void
    const message = poll(self)
    if (message !== MutableList.Empty) return Effect.flatMap(handle(message), () => loop)
    const last = self.ended.current
    return Option.isSome(last) ? Effect.asVoid(handle(last.value as A)) : Effect.flatMap(awaitChange(self), () => loop)
  })
  return loop
}
