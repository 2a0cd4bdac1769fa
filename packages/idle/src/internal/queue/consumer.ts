/** A consumer's life: it runs as a job, is urgent while it is behind, and drains when it is interrupted. */
import * as Cause from "effect/Cause"
import * as Effect from "effect/Effect"
import * as Exit from "effect/Exit"
import * as Fiber from "effect/Fiber"
import { constVoid } from "effect/Function"
import type { CheckedOptions } from "../fiber/options.ts"
import { runIdle } from "../fiber/settings.ts"
import { memberOf } from "../fiber/supervisor.ts"
import { makeUrgent } from "../fiber/urgent.ts"
import type { Feed } from "./feed.ts"
import { handleConcurrently, handleInTurn } from "./handlers.ts"
import { KeepUp } from "./keepUp.ts"
import type { CheckedConsumerOptions } from "./options.ts"

/** Lets the consumer finish what is queued, as urgent work, and interrupts it if that takes too long. */
const drain = Effect.fnUntraced(function* <A, E, In>(
  consumer: Fiber.Fiber<void, unknown>,
  feed: Feed<A, E, In>,
  millis: number
) {
  const endUrgency = makeUrgent(memberOf(consumer))
  feed.startDrain()
  const ended = yield* Effect.timeoutOption(Fiber.await(consumer), millis)
  yield* Fiber.interrupt(consumer)
  endUrgency()
  // Nobody is left to take the consumer's result.
  if (ended._tag === "None") {
    yield* Effect.logWarning(`effect-idle: a consumer's drain ran out of time. Items left: ${feed.source.size()}`)
  } else if (Exit.isFailure(ended.value) && !Cause.hasInterruptsOnly(ended.value.cause)) {
    yield* Effect.logError("effect-idle: a consumer failed as it drained", ended.value.cause)
  }
})

/** Hands the feed's items to `f`. It needs a fiber of its own. */
export const consume = <A, E, In, E2, R>(
  feed: Feed<A, E, In>,
  f: (input: In) => Effect.Effect<unknown, E2, R>,
  idleOptions: CheckedOptions,
  { concurrency, drain: drainMillis, urgentAbove }: CheckedConsumerOptions
): Effect.Effect<void, E | E2, R> => {
  const handleAll = (beforeNext: () => void): Effect.Effect<void, E | E2, R> =>
    runIdle(
      concurrency > 1 ? handleConcurrently(feed, f, beforeNext, concurrency) : handleInTurn(feed, f, beforeNext),
      idleOptions
    )

  const work =
    urgentAbove === undefined
      ? handleAll(constVoid)
      : Effect.acquireUseRelease(
          Effect.map(Effect.fiber, (fiber) => new KeepUp(feed.source, memberOf(fiber), urgentAbove)),
          (keepUp) => handleAll(() => keepUp.update()),
          (keepUp) => Effect.sync(() => keepUp.close())
        )

  if (drainMillis === undefined) return work
  // An interrupt must not reach the handlers, so they are in no child of this fiber.
  return Effect.acquireUseRelease(Effect.forkDetach(work, { startImmediately: true }), Fiber.join, (consumer) =>
    consumer.pollUnsafe() ? Effect.void : drain(consumer, feed, drainMillis)
  )
}
