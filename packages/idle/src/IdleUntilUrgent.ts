import * as Context from "effect/Context"
import * as Effect from "effect/Effect"
import * as Fiber from "effect/Fiber"
import type { SchedulerDispatcher } from "effect/Scheduler"
import * as Scope from "effect/Scope"
import type { AnyFiber } from "./internal/effect/fiber.ts"
import { isFlushed } from "./internal/fiber/dispatcher.ts"
import { peek } from "./internal/fiber/member.ts"
import { checkOptions, type IdleOptions, requireEffect } from "./internal/fiber/options.ts"
import { onPromotion, promote, type Promotion } from "./internal/fiber/promotion.ts"
import { schedulerOf } from "./internal/fiber/scheduler.ts"
import { promotable, settingsFor } from "./internal/fiber/settings.ts"
import { memberOf } from "./internal/fiber/supervisor.ts"

const isInRunSync = (fiber: AnyFiber): boolean => {
  const member = peek(fiber)
  return fiber.cache.scheduler.executionMode === "sync" || (!!member && isFlushed(member))
}

/** Whether a fiber of a job is neither cleaning up nor inside `runSync`. */
const mayWaitForIdleTime = (fiber: AnyFiber): boolean => memberOf(fiber).finalizerDepth < 0 && !isInRunSync(fiber)

/** A function of its own, so that the result holds neither the effect nor its context. */
const resultOf = <A, E>(fiber: Fiber.Fiber<A, E>, promotion: Promotion): Effect.Effect<A, E> => {
  fiber.addObserver(() => promotion.end())
  let isPromoting = false
  return Effect.withFiber((waiter) => {
    const settings = schedulerOf(waiter)?.settings
    const hurry = (dispatcher: SchedulerDispatcher | undefined): void => {
      // A promotion takes effect in a later task. A reader inside `runSync` cannot wait for another reader's.
      if (promotion.scheduler || (isPromoting && !isInRunSync(waiter))) return
      isPromoting = true
      promote(promotion, settings?.base ?? waiter.cache.scheduler, dispatcher)
    }
    if (settings && !settings.promotions.scheduler && !fiber.pollUnsafe() && mayWaitForIdleTime(waiter)) {
      // The work is promoted when its reader is, which may be as soon as the reader's next step.
      const follow = Effect.sync(() => {
        if (settings.promotions.scheduler) hurry(waiter.currentDispatcher)
        return onPromotion(settings.promotions, hurry)
      })
      return Effect.acquireUseRelease(
        follow,
        () => Fiber.join(fiber),
        (stop) => Effect.sync(stop)
      )
    }
    // The waiter's own dispatcher is the one that `runSync` flushes.
    hurry(waiter.currentDispatcher)
    return Fiber.join(fiber)
  })
}

/**
 * Starts an effect in idle time, and gives an effect for its result. Running that promotes the work, with the fibers
 * that it has forked, to normal priority: it carries on from where it was, and is computed once. A reader that is idle
 * work itself only waits.
 *
 * A waiter that is interrupted does not stop the work. Closing the scope does, and interrupts the waiters.
 *
 * ```ts
 * const getIndex = yield* idleUntilUrgent(buildIndex)
 * const search = (query: string) => Effect.map(getIndex, (index) => index.search(query))
 * ```
 */
export const idleUntilUrgent = <A, E, R>(
  effect: Effect.Effect<A, E, R>,
  options?: IdleOptions
): Effect.Effect<Effect.Effect<A, E>, never, R | Scope.Scope> => {
  requireEffect("effect", effect)
  const checked = checkOptions(options)
  return Effect.withFiber((parent) => {
    const context = parent.context as Context.Context<R | Scope.Scope>
    const [scheduler, promotion] = promotable(settingsFor(parent, checked))
    // An ordinary fork would start in its parent's job, where the promotion could not reach it.
    const fiber = Effect.runForkWith(context)(effect, { scheduler })
    Fiber.runIn(fiber, Context.get(context, Scope.Scope))
    return Effect.succeed(resultOf(fiber, promotion))
  })
}
