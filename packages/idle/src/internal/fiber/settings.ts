/** Where a job's settings come from: its options, then the job around it, then the defaults. */
import * as Context from "effect/Context"
import * as Effect from "effect/Effect"
import { Scheduler } from "effect/Scheduler"
import { Owner } from "../core/ration.ts"
import { current } from "./current.ts"
import type { Settings } from "./job.ts"
import type { AnyFiber } from "./member.ts"
import type { CheckedOptions } from "./options.ts"
import { Promotion } from "./promotion.ts"
import { anySchedulerOf, IdleScheduler, providedHost, schedulerOf } from "./scheduler.ts"
import { hostUnderTestClock } from "./testClock.ts"

const defaults = (): Settings => ({
  priority: 0,
  timeout: undefined,
  slice: undefined,
  host: undefined,
  base: Context.get(Context.empty(), Scheduler),
  promotions: [Object.assign(new Promotion(), { lasting: true })],
  owner: new Owner()
})

class DefaultScheduler extends IdleScheduler {
  dispose(): void {
    const { base, promotions } = this.settings
    this.settings = defaults()
    promotions[0]!.promote(base)
  }
}

export const defaultScheduler: IdleScheduler & { dispose(): void } = /* @__PURE__ */ (() =>
  new DefaultScheduler(defaults()))()

/** True inside `withoutIdleScheduler`, where functions that are idle by themselves run at normal priority too. */
export const WithoutIdle: Context.Reference<boolean> = /* @__PURE__ */ Context.Reference("effect-idle/Exempt", {
  defaultValue: () => false
})

/** The settings for a job that a fiber starts. */
export const settingsFor = (fiber: AnyFiber, options: CheckedOptions): Settings => {
  const { scheduler } = fiber.cache
  const outer = anySchedulerOf(fiber)?.settings ?? {
    ...defaultScheduler.settings,
    // The scheduler of `runSync` has only microtasks, and a job can outlive that call.
    ...(scheduler.executionMode === "async" && { base: scheduler }),
    owner: new Owner()
  }
  const { priority = outer.priority, timeout = outer.timeout } = options
  const promotions = outer.promotions.filter((promotion) => !promotion.over)
  return { ...outer, priority, timeout, promotions, owner: timeout === outer.timeout ? outer.owner : new Owner() }
}

/** The same for a scheduler or queue. A promotion of the job around it reaches it, but the default's `dispose` does not. */
export const ownSettingsFor = (fiber: AnyFiber, options: CheckedOptions): Settings => {
  const settings = settingsFor(fiber, options)
  const promotions = settings.promotions.filter(
    (promotion) => !defaultScheduler.settings.promotions.includes(promotion)
  )
  const host = providedHost(fiber) ?? settings.host ?? hostUnderTestClock(fiber, settings.base)
  return { ...settings, promotions, host }
}

/** A scheduler with these settings, and one more way to be promoted. */
export const promotable = (settings: Settings, promotion: Promotion): IdleScheduler =>
  new IdleScheduler({ ...settings, promotions: [...settings.promotions, promotion] })

/** Runs an effect as idle work in the current fiber. With no options, it is part of the job around it. */
export const runIdle = <A, E, R>(self: Effect.Effect<A, E, R>, options: CheckedOptions): Effect.Effect<A, E, R> =>
  Effect.withFiber((fiber) => {
    if (options.priority === undefined && options.timeout === undefined && schedulerOf(fiber)) return self
    const idle = Effect.provideService(self, Scheduler, new IdleScheduler(settingsFor(fiber, options)))
    return Effect.onExitPrimitive(idle, endStep)
  })

/** Says that what runs next is not a step of idle work, and so must not be timed as one. */
export const endStep = (): undefined => void current.task?.loop.probe?.step(undefined)
