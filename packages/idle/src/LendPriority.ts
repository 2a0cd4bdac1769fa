import type * as Context from "effect/Context"
import * as Effect from "effect/Effect"
import { memoize } from "./internal/core/memoize.ts"
import { type AnyFiber, isSupported } from "./internal/effect/fiber.ts"
import { isIdleWork, startLending } from "./internal/fiber/lending.ts"
import { requireEffect } from "./internal/fiber/options.ts"
import { supervised } from "./internal/fiber/supervisor.ts"

/** Requests often share a context, and Effect derives a cache for each new one. */
const lenderContext = /* @__PURE__ */ memoize(supervised)

/** Checks one fiber of each class, because checking each would add much to the cost of every request. */
const isSupportedClass = /* @__PURE__ */ memoize((_: object, fiber: AnyFiber) => isSupported(fiber))

/**
 * While an effect, or a fiber that it forked, waits for idle work, runs that work at normal priority. Wrap a server's
 * request handler in it once.
 *
 * A wait for a fiber, as in `Fiber.join` or `Cache.get`, lends to that fiber, its descendants and what they wait for.
 * The library cannot tell who will complete a `Deferred` or release a permit, so such a wait lends to all jobs that have
 * begun, within a bound. A wait for I/O or a timer lends nothing, and neither does a caller that is idle work itself.
 *
 * ```ts
 * const handle = (key: string) => lendPriority(Cache.get(cache, key))
 * ```
 */
export const lendPriority = <A, E, R>(self: Effect.Effect<A, E, R>): Effect.Effect<A, E, R> => {
  requireEffect("effect", self)
  return Effect.withFiber((fiber) => {
    if (isIdleWork(fiber) || !isSupportedClass(fiber.constructor, fiber)) return self
    let stop: (() => undefined) | undefined
    const lending = Effect.updateContext<A, E, R, R>(self, () => {
      stop = startLending(fiber)
      return lenderContext(fiber.context) as Context.Context<R>
    })
    return Effect.onExitPrimitive(lending, () => stop?.())
  })
}
