import * as Effect from "effect/Effect"
import type * as Scope from "effect/Scope"
import { countdown, type IdleDeadline, makeDeadline, maxPeriodMillis } from "./internal/core/deadline.ts"
import { isStopped } from "./internal/fiber/job.ts"
import { type Pause, setPaused } from "./internal/fiber/member.ts"
import { checkOptions, type IdleOptions, requireEffect } from "./internal/fiber/options.ts"
import type { Promotions } from "./internal/fiber/promotion.ts"
import { loopFor, schedulerOf } from "./internal/fiber/scheduler.ts"
import { runIdle } from "./internal/fiber/settings.ts"
import { patchedMemberOf } from "./internal/fiber/supervisor.ts"
import { untilScopeCloses } from "./internal/fiber/untilScopeCloses.ts"
import { resumeIfUrgent } from "./internal/fiber/urgent.ts"
import { asRequest, grantDeadline } from "./internal/request.ts"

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
  const { priority, timeout = Infinity } = checkOptions(options)
  const wait = Effect.withFiber((fiber) =>
    Effect.callback<IdleDeadline>((resume) => {
      const settings = schedulerOf(fiber)?.settings
      const { base = fiber.cache.scheduler, promotions = {} as Promotions, slice } = settings ?? {}
      const loop = loopFor(settings, fiber)
      const member = patchedMemberOf(fiber)
      const job = settings && member.job
      // Urgent work waits for nothing, and may take a whole period.
      const whole = (): IdleDeadline => makeDeadline(true, countdown(loop.host.now, maxPeriodMillis))
      if (promotions.scheduler) return resume(Effect.succeed(whole()))

      const cancel = (): void => {
        loop.remove(task)
        setPaused(pause, false)
      }
      const give = (deadline: IdleDeadline): void => {
        cancel()
        resume(Effect.succeed(deadline))
      }
      const run = (overdue: boolean): void => {
        const proceed = (): void => give(grantDeadline(loop, overdue))
        if (job && !isStopped(job.paused.first)) job.hold(loop, proceed)
        else proceed()
      }
      const dueAt = loop.host.now() + timeout
      const task = loop.add({
        run,
        priority: priority ?? settings?.priority ?? 0,
        dueAt,
        slice,
        timeout: settings?.timeout,
        ...asRequest
      })
      const pause: Pause = {
        member,
        loop,
        settings: { base, promotions },
        priority: Infinity,
        arrival: task.arrival,
        orderSlot: -1,
        cancel,
        resume: () => give(whole())
      }
      setPaused(pause, true)
      resumeIfUrgent(member)
      return Effect.sync(cancel)
    })
  )
  return untilScopeCloses(wait)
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
