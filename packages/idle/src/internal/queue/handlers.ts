/**
 * The loops that hand a feed's items to a handler. Each ends with the feed's result, or with a handler's failure. They
 * call `beforeNext` between two takes, where a pause leaves no item in hand.
 */
import * as Effect from "effect/Effect"
import * as Exit from "effect/Exit"
import type { AnyFiber } from "../effect/fiber.ts"
import { endFirstStep, isNearOpLimit, startFirstStep } from "../fiber/firstStep.ts"
import type { Feed } from "./feed.ts"

type Handler<In, E, R> = (input: In) => Effect.Effect<unknown, E, R>

/** Runs the handlers one after another, in the current fiber. */
export const handleInTurn = <A, E, In, E2, R>(
  feed: Feed<A, E, In>,
  handle: Handler<In, E2, R>,
  beforeNext: () => void
): Effect.Effect<void, E | E2, R> => {
  const again = (): Effect.Effect<void, E | E2, R> => {
    endFirstStep()
    beforeNext()
    return loop
  }
  const next = (fiber: AnyFiber): Effect.Effect<void, E | E2, R> => {
    if (!feed.isReady) return feed.exit() ?? Effect.flatMap(feed.wait(true), again)
    const input = feed.take()
    startFirstStep(fiber)
    return Effect.flatMap(handle(input), again)
  }
  const afterYield = Effect.andThen(Effect.yieldNow, Effect.withFiber(next))
  const loop = Effect.withFiber((fiber) => (isNearOpLimit(fiber) ? afterYield : next(fiber)))
  return loop
}

/**
 * Runs each handler in a child of the current fiber, whose end interrupts those that are left. A child takes its own
 * item, so one that is interrupted before its first step has taken none.
 */
export const handleConcurrently = <A, E, In, E2, R>(
  feed: Feed<A, E, In>,
  handle: Handler<In, E2, R>,
  beforeNext: () => void,
  concurrency: number
): Effect.Effect<void, E | E2, R> => {
  let running = 0
  let failure: Exit.Failure<never, E2> | undefined
  const child = Effect.withFiber<unknown, E2, R>((fiber) => {
    if (failure || !feed.isReady) return Effect.void
    const input = feed.take()
    startFirstStep(fiber)
    return handle(input)
  })
  const onEnd = (exit: Exit.Exit<unknown, E2>): void => {
    running--
    if (Exit.isFailure(exit)) failure ??= Exit.failCause(exit.cause) as Exit.Failure<never, E2>
    feed.wake()
  }
  const fork = Effect.flatMap(Effect.forkChild(child, { startImmediately: true }), (fiber) => {
    endFirstStep()
    beforeNext()
    running++
    fiber.addObserver(onEnd)
    return loop
  })
  const loop: Effect.Effect<void, E | E2, R> = Effect.suspend(() => {
    if (failure) return failure
    const hasRoom = running < concurrency
    if (hasRoom && feed.isReady) return fork
    const exit = feed.exit()
    return exit && running === 0 ? exit : Effect.andThen(feed.wait(hasRoom && !exit), loop)
  })
  return loop
}
