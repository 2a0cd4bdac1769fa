import * as Effect from "effect/Effect"
import { constVoid } from "effect/Function"
import { MixedScheduler, Scheduler, type SchedulerDispatcher } from "effect/Scheduler"
import type { LoopHost } from "../core/host.ts"
import { memoize } from "../core/memoize.ts"
import { Timeout } from "../core/overdue.ts"
import type { AnyFiber } from "../effect/fiber.ts"
import { detectLoopHost } from "../host/detect.ts"
import { byTurn, hasChannel, hasImmediate } from "../host/messages.ts"
import { hostFor } from "./hostFor.ts"
import { CurrentJob } from "./member.ts"
import type { Settings } from "./model.ts"
import { JobSchedulerImpl } from "./scheduler.ts"
import { defaultSettings, settingsFor, WithoutIdle } from "./settings.ts"
import { steered } from "./steering.ts"
import { sliceMillis, turnsOn } from "./turns.ts"
import { alwaysIdle } from "./urgent.ts"

/** A chain of the default scheduler's tasks holds back timers in Firefox's workers, and I/O in Deno. This one's do not. */
const fairScheduler = (host: LoopHost, base: Scheduler): Scheduler => {
  const isStock = base === defaultSettings().base && host === detectLoopHost()
  const send = isStock && !host.perRequest && (hasImmediate() || hasChannel()) && byTurn()
  return send ? new MixedScheduler("async", (task) => send(task) ?? constVoid) : base
}

const slicingHostOf = /* @__PURE__ */ memoize((host: LoopHost) =>
  memoize((base: Scheduler): LoopHost => ({
    ...alwaysIdle(host, fairScheduler(host, base)),
    // Under a `TestClock`, it is plain normal work.
    begunTimeout: host.begunTimeout === 0 ? 0 : undefined,
    isTimeSliced: true,
    beside: host
  }))
)

/**
 * Runs a job on the host that all time-sliced work shares, which is always idle. It hides the job's scheduler, so that
 * idle work inside it takes it for a normal one.
 */
class TimeSlicing implements Scheduler {
  readonly executionMode = "async"
  readonly settings: Settings
  readonly #inner: JobSchedulerImpl
  #asking = false

  constructor(fiber: AnyFiber) {
    const around = settingsFor(fiber, {})
    const base = around.base instanceof TimeSlicing ? around.base.settings.base : around.base
    const settings = {
      base,
      priority: 0,
      slice: sliceMillis,
      timeoutMillis: Infinity,
      timeout: new Timeout(),
      limits: [],
      promotions: {}
    }
    this.settings = steered(settings, turnsOn(slicingHostOf(hostFor(around, fiber))(base)))
    this.#inner = new JobSchedulerImpl(this.settings)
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
