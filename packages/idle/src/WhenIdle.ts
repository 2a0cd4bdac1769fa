import * as Cause from "effect/Cause"
import type * as Context from "effect/Context"
import * as Effect from "effect/Effect"
import * as Fiber from "effect/Fiber"
import * as PubSub from "effect/PubSub"
import * as Pull from "effect/Pull"
import * as Queue from "effect/Queue"
import type * as Scope from "effect/Scope"
import { countdown, type IdleDeadline, makeDeadline, maxPeriodMillis } from "./internal/core/deadline.ts"
import { invalid, requireFunction } from "./internal/core/options.ts"
import { withFirstStep } from "./internal/fiber/firstStep.ts"
import { isStopped } from "./internal/fiber/job.ts"
import { type Pause, setPaused } from "./internal/fiber/member.ts"
import { checkOptions, type IdleOptions, requireEffect } from "./internal/fiber/options.ts"
import type { Promotions } from "./internal/fiber/promotion.ts"
import { loopFor, schedulerOf } from "./internal/fiber/scheduler.ts"
import { runIdle } from "./internal/fiber/settings.ts"
import { patchedMemberOf } from "./internal/fiber/supervisor.ts"
import { resumeIfUrgent } from "./internal/fiber/urgent.ts"
import { asRequest, grantDeadline } from "./internal/request.ts"
import { consumeSubscription } from "./internal/subscription.ts"

export type { IdleDeadline } from "./internal/core/deadline.ts"

/** Runs an effect so that closing the scope interrupts it. The scope forgets it when it ends. */
const untilScopeCloses = <A, E, R>(self: Effect.Effect<A, E, R>): Effect.Effect<A, E, R | Scope.Scope> =>
  Effect.acquireUseRelease(Effect.forkScoped(self, { startImmediately: true }), Fiber.join, Fiber.interrupt)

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

type Source<A, E> = Queue.Dequeue<A, E> | PubSub.Subscription<A>

const consumeQueue = <A, E, E2, R2>(
  queue: Queue.Dequeue<A, E>,
  handle: (a: A) => Effect.Effect<unknown, E2, R2>
): Effect.Effect<void, Pull.ExcludeDone<E> | E2, R2> => {
  const loop: Effect.Effect<void, Pull.ExcludeDone<E> | E2, R2> = Effect.matchCauseEffect(Queue.take(queue), {
    onSuccess: (item) => Effect.flatMap(handle(item), () => loop),
    // A queue that is shut down fails takers with an interrupt. This fiber's own interruption skips the handler.
    onFailure: (cause) =>
      Cause.hasInterruptsOnly(cause) ? Effect.void : Pull.catchDone(Effect.failCause(cause), () => Effect.void)
  })
  return loop
}

/**
 * Handles the items of a `Queue` or a `PubSub` subscription one at a time, in idle time, until it ends or shuts down.
 *
 * It fails with the queue's error or the handler's. An item is taken only when its handler can start, so an interrupt
 * leaves unstarted items where they were.
 *
 * ```ts
 * yield* Effect.forkScoped(dequeueWhileIdle(events, (event) => index(event)))
 * ```
 */
export const dequeueWhileIdle: {
  <A, E2, R2>(
    dequeue: PubSub.Subscription<A>,
    f: (a: A) => Effect.Effect<unknown, E2, R2>,
    options?: IdleOptions
  ): Effect.Effect<void, E2, R2 | Scope.Scope>
  <I, A, E2, R2>(
    dequeue: Context.Key<I, PubSub.Subscription<A>>,
    f: (a: A) => Effect.Effect<unknown, E2, R2>,
    options?: IdleOptions
  ): Effect.Effect<void, E2, I | R2 | Scope.Scope>
  <A, E, E2, R2>(
    dequeue: Queue.Dequeue<A, E>,
    f: (a: A) => Effect.Effect<unknown, E2, R2>,
    options?: IdleOptions
  ): Effect.Effect<void, Pull.ExcludeDone<E> | E2, R2 | Scope.Scope>
  <I, A, E, E2, R2>(
    dequeue: Context.Key<I, Queue.Dequeue<A, E>>,
    f: (a: A) => Effect.Effect<unknown, E2, R2>,
    options?: IdleOptions
  ): Effect.Effect<void, Pull.ExcludeDone<E> | E2, I | R2 | Scope.Scope>
} = <I, A, E, E2, R2>(
  dequeue: Source<A, E> | Effect.Effect<Source<A, E>, never, I>,
  f: (a: A) => Effect.Effect<unknown, E2, R2>,
  options?: IdleOptions
): Effect.Effect<void, Pull.ExcludeDone<E> | E2, I | R2 | Scope.Scope> => {
  const checked = checkOptions(options)
  requireFunction("f", f)
  const isSource = Queue.isDequeue<A, E>(dequeue) || PubSub.isSubscription<A>(dequeue)
  if (!isSource && !Effect.isEffect(dequeue)) {
    throw invalid("dequeue", "a Queue, a PubSub subscription or a service key", dequeue)
  }
  const handle = (item: A): Effect.Effect<unknown, E2, R2> => withFirstStep(() => f(item))
  const consume = (source: Source<A, E>): Effect.Effect<void, Pull.ExcludeDone<E> | E2, R2> =>
    PubSub.isSubscription<A>(source) ? consumeSubscription(source, handle) : consumeQueue(source, handle)
  return untilScopeCloses(runIdle(Effect.flatMap(isSource ? Effect.succeed(dequeue) : dequeue, consume), checked))
}
