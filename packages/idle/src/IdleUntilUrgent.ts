import * as Context from "effect/Context"
import * as Effect from "effect/Effect"
import * as Fiber from "effect/Fiber"
import * as Scope from "effect/Scope"
import { Gate } from "./internal/fiber/gate.ts"
import { Lane, laneOf } from "./internal/fiber/lane.ts"
import { checkOptions, type IdleOptions, requireEffect } from "./internal/fiber/options.ts"
import { settingsFor } from "./internal/fiber/settings.ts"

/** A function of its own, so that the result holds neither the effect nor its context. */
const resultOf = <A, E>(fiber: Fiber.Fiber<A, E>, gate: Gate): Effect.Effect<A, E> =>
  Effect.withFiber((waiter) => {
    // The waiter's own dispatcher is the one that `runSync` flushes.
    if (!gate.scheduler) gate.open(laneOf(waiter)?.settings.base ?? waiter.cache.scheduler, waiter.currentDispatcher)
    return Fiber.join(fiber)
  })

/**
 * Starts an effect in idle time, and gives an effect for its result. Running that promotes the work, with the fibers
 * that it has forked, to normal priority: it carries on from where it was, and is computed once.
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
    const settings = settingsFor(parent, checked)
    const gate = new Gate()
    // An ordinary fork would start on its parent's lane, where the gate could not reach it.
    const fiber = Effect.runForkWith(context)(effect, {
      scheduler: new Lane({ ...settings, gates: [...settings.gates, gate] })
    })
    Fiber.runIn(fiber, Context.get(context, Scope.Scope))
    return Effect.succeed(resultOf(fiber, gate))
  })
}
