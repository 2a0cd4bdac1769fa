import * as Effect from "effect/Effect"
import type * as Scope from "effect/Scope"
import type { IdleDeadline } from "./internal/core/deadline.ts"
import { checkOptions, type IdleOptions, requireEffect } from "./internal/fiber/options.ts"
import { awaitPeriod } from "./internal/fiber/periodWait.ts"
import { runIdle } from "./internal/fiber/settings.ts"
import { untilScopeCloses } from "./internal/fiber/untilScopeCloses.ts"

export type { IdleDeadline } from "./internal/core/deadline.ts"

/**
 * Waits for the next period, and gives its deadline. There is no timeout unless you set one.
 *
 * What follows is not sliced: it is up to you to stop by the deadline. Closing the scope interrupts the wait.
 *
 * ```ts
 * const deadline = yield* whenIdle({ timeout: "2 seconds" })
 * while (items.length > 0 && deadline.timeRemaining() > 0) handle(items.pop())
 * ```
 */
export const whenIdle = (options?: IdleOptions): Effect.Effect<IdleDeadline, never, Scope.Scope> => {
  const checked = checkOptions(options)
  return untilScopeCloses(Effect.withFiber((fiber) => awaitPeriod(fiber, checked)))
}

/** Whether there is time left, or the wait timed out. After a timeout it stays true, so bound your loop as well. */
export const shouldContinue = (deadline: IdleDeadline): boolean => deadline.didTimeout || deadline.timeRemaining() > 0

export interface WhileIdleRequestOptions<R, E, R2, E2> extends IdleOptions {
  /** Checked before every run of the body. */
  readonly while: Effect.Effect<boolean, E, R>
  readonly body: Effect.Effect<unknown, E2, R2>
}

/**
 * Repeats a body in idle time while a condition holds. Closing the scope interrupts it.
 *
 * ```ts
 * whileIdle({ while: Effect.sync(() => urls.length > 0), body: Effect.suspend(() => warm(urls.pop())) })
 * ```
 */
export const whileIdle = <R, E, R2, E2>(
  options: WhileIdleRequestOptions<R, E, R2, E2>
): Effect.Effect<void, E | E2, Scope.Scope | R | R2> => {
  const checked = checkOptions(options)
  requireEffect("while", options.while)
  requireEffect("body", options.body)
  const loop: Effect.Effect<void, E | E2, R | R2> = Effect.flatMap(options.while, (more) =>
    more ? again : Effect.void
  )
  const again = Effect.flatMap(options.body, () => loop)
  return untilScopeCloses(runIdle(loop, checked))
}
