/** Where a job's settings come from: its options, then the job around it, then the defaults. */
import * as Context from "effect/Context"
import * as Effect from "effect/Effect"
import { Scheduler } from "effect/Scheduler"
import { Limit } from "../core/limit.ts"
import { Timeout } from "../core/overdue.ts"
import type { AnyFiber } from "../effect/fiber.ts"
import { hostUnderTestClock, ProvidedHost } from "./hostFor.ts"
import type { Settings } from "./model.ts"
import type { CheckedOptions } from "./options.ts"
import { Promotion, withoutDisposal } from "./promotion.ts"
import { JobSchedulerImpl, schedulerOf } from "./scheduler.ts"
import { steeringOf } from "./steering.ts"

/** Those of `defaultIdleScheduler`, and of any job with no other around it. */
let defaults: Settings | undefined

export const defaultSettings = (): Settings => {
  const base = Context.get(Context.empty(), Scheduler)
  defaults ??= { priority: 0, timeout: new Timeout(), limits: [], base, promotions: {} }
  return defaults
}

/** Gives later jobs new default settings, and returns the old. */
export const renewDefaults = (): Settings => {
  const old = defaultSettings()
  defaults = undefined
  return old
}

/** True inside `withoutIdleScheduler`, where `forEach`, `IdleJson` and the like run at normal priority too. */
export const WithoutIdle: Context.Reference<boolean> = /* @__PURE__ */ Context.Reference("effect-idle/Exempt", {
  defaultValue: () => false
})

/** The settings for a job that a fiber starts. */
export const settingsFor = (fiber: AnyFiber, options: CheckedOptions): Settings => {
  const { scheduler } = fiber.cache
  const outer = schedulerOf(fiber)?.settings ?? {
    ...defaultSettings(),
    // The scheduler of `runSync` has only microtasks, and a job can outlive that call.
    ...(scheduler.executionMode === "async" && { base: scheduler }),
    timeout: new Timeout()
  }
  const { priority = outer.priority, timeout: timeoutMillis = outer.timeoutMillis, maxShare } = options
  const timeout = timeoutMillis === outer.timeoutMillis ? outer.timeout : new Timeout()
  const limits = maxShare ? [new Limit(maxShare), ...outer.limits] : outer.limits
  const settings = { ...outer, priority, timeoutMillis, timeout, limits }
  // A priority of its own wins over that of a group around it.
  if (steeringOf && options.priority !== undefined) settings.groupPriority = undefined
  return options.join?.(settings, options) ?? settings
}

/** The same for a scheduler or queue. A promotion of the job around it reaches it, but the default's `dispose` does not. */
export const ownSettingsFor = (fiber: AnyFiber, options: CheckedOptions): Settings => {
  const settings = settingsFor(fiber, options)
  const promotions = withoutDisposal(settings.promotions)
  const host = fiber.getRef(ProvidedHost) ?? settings.host ?? hostUnderTestClock(fiber, settings.base)
  return { ...settings, promotions, host }
}

/** A scheduler with these settings and one more promotion, which the caller ends. */
export const promotable = (settings: Settings): [JobSchedulerImpl, Promotion] => {
  const promotions = new Promotion(settings.promotions)
  return [new JobSchedulerImpl({ ...settings, promotions }), promotions]
}

/** Runs an effect as idle work in the current fiber. With no options, it is part of the job around it. */
export const runIdle = <A, E, R>(self: Effect.Effect<A, E, R>, options: CheckedOptions): Effect.Effect<A, E, R> =>
  Effect.withFiber((fiber) => {
    if ((options.priority ?? options.timeout ?? options.maxShare ?? options.join) === undefined && schedulerOf(fiber))
      return self
    return Effect.provideService(self, Scheduler, new JobSchedulerImpl(settingsFor(fiber, options)))
  })
