import * as Effect from "effect/Effect"
import { constVoid } from "effect/Function"
import { MixedScheduler, Scheduler, type SchedulerDispatcher } from "effect/Scheduler"
import type { LoopHost } from "../core/host.ts"
import { memoize } from "../core/memoize.ts"
import { Timeout } from "../core/overdue.ts"
import type { AnyFiber } from "./member.ts"
import { hostFor, IdleScheduler } from "./scheduler.ts"
import { defaultSettings, settingsFor, WithoutIdle } from "./settings.ts"
import { CurrentJob } from "./supervisor.ts"
import { alwaysIdle } from "./urgent.ts"
import { detectLoopHost } from "../host/detect.ts"
import { byTurn, hasChannel, hasImmediate } from "../host/messages.ts"

/** Input and requests wait for one slice. Giving the thread back more often would cost the work over a percent. */
const sliceMillis = 2

/** A chain of the default scheduler's tasks holds back timers in Firefox's workers, and I/O in Deno. This one's do not. */
const fairSchedulerOf = /* @__PURE__ */ memoize((host: LoopHost, base: Scheduler): Scheduler => {
  const send = !host.perRequest && (hasImmediate() || hasChannel()) && byTurn()
  return send ? new MixedScheduler("async", (task) => send(task) ?? constVoid) : base
})

class NeverOverdue extends Timeout {
  override dueAt(): number {
    return Infinity
  }
}

/**
 * Runs a job on a host of its own that is always idle. It hides the job's scheduler, so that idle work inside it takes
 * it for a normal one.
 */
class TimeSlicing implements Scheduler {
  readonly executionMode = "async"
  readonly #inner: IdleScheduler
  #asking = false

  constructor(fiber: AnyFiber) {
    const { base, ...around } = settingsFor(fiber, {})
    const host = hostFor({ base, ...around }, fiber)
    const isStock = base === defaultSettings().base && host === detectLoopHost()
    this.#inner = new IdleScheduler({
      base,
      // Under a `TestClock`, it is plain normal work.
      ownHost: {
        ...alwaysIdle(host, isStock ? fairSchedulerOf(host, base) : base),
        begunTimeout: host.begunTimeout === 0 ? 0 : undefined
      },
      priority: 0,
      slice: sliceMillis,
      timeout: new NeverOverdue(),
      promotions: {}
    })
  }

  shouldYield(fiber: AnyFiber): boolean {
    const inner = this.#inner
    // A job inside this one that has been promoted asks here too.
    if (fiber.cache.scheduler !== this && (fiber.getRef(CurrentJob)?.scheduler ?? inner) !== inner) {
      return inner.settings.base.shouldYield(fiber)
    }
    this.#asking = true
    const yields = inner.shouldYield(fiber)
    this.#asking = false
    return yields
  }

  makeDispatcher(): SchedulerDispatcher {
    return (this.#asking ? this.#inner : this.#inner.settings.base).makeDispatcher()
  }
}

/** Runs an effect as time-sliced work. */
export const withTimeSlicing = <A, E, R>(self: Effect.Effect<A, E, R>): Effect.Effect<A, E, R> =>
  Effect.withFiber((fiber) =>
    fiber.cache.scheduler instanceof TimeSlicing
      ? self
      : Effect.provideService(Effect.provideService(self, Scheduler, new TimeSlicing(fiber)), WithoutIdle, true)
  )
