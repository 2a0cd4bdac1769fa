import * as Context from "effect/Context"
import * as Effect from "effect/Effect"
import { Scheduler } from "effect/Scheduler"
import { defaultTimeoutMillis } from "../core/options.ts"
import { Owner } from "../core/ration.ts"
import { Gate } from "./gate.ts"
import { anyLaneOf, Lane, laneOf, providedHost } from "./lane.ts"
import type { CheckedOptions } from "./options.ts"
import type { AnyFiber, Settings } from "./record.ts"
import { hostUnderTestClock } from "./testClock.ts"
import { turnOf } from "./turn.ts"

const defaults = (): Settings => ({
  priority: 0,
  timeout: defaultTimeoutMillis,
  slice: undefined,
  host: undefined,
  base: Context.get(Context.empty(), Scheduler),
  gates: [Object.assign(new Gate(), { lasting: true })],
  owner: new Owner()
})

class DefaultLane extends Lane {
  dispose(): void {
    const { base, gates } = this.settings
    this.settings = defaults()
    gates[0]!.open(base)
  }
}

export const defaultLane: Lane & { dispose(): void } = /* @__PURE__ */ (() => new DefaultLane(defaults()))()

/** True inside `withoutIdleScheduler`, where functions that are idle by themselves run at normal priority too. */
export const Exempt: Context.Reference<boolean> = /* @__PURE__ */ Context.Reference("effect-idle/Exempt", {
  defaultValue: () => false
})

/** The settings for idle work that a fiber starts: its own lane's, or the default's, with the options on top. */
export const settingsFor = (fiber: AnyFiber, options: CheckedOptions): Settings => {
  const outer = anyLaneOf(fiber)?.settings ?? {
    ...defaultLane.settings,
    base: fiber.cache.scheduler,
    owner: new Owner()
  }
  const { priority = outer.priority, timeout = outer.timeout } = options
  return { ...outer, priority, timeout, owner: timeout === outer.timeout ? outer.owner : new Owner() }
}

/** The same for a scheduler or queue. Urgency reaches it from surrounding idle work, but the default's `dispose` does not. */
export const ownSettingsFor = (fiber: AnyFiber, options: CheckedOptions): Settings => {
  const settings = settingsFor(fiber, options)
  const gates = settings.gates.filter((gate) => !defaultLane.settings.gates.includes(gate))
  return { ...settings, gates, host: providedHost(fiber) ?? settings.host ?? hostUnderTestClock(fiber, settings.base) }
}

/** Runs an effect as idle work in the current fiber. */
export const runIdle = <A, E, R>(self: Effect.Effect<A, E, R>, options: CheckedOptions): Effect.Effect<A, E, R> =>
  Effect.withFiber((fiber) => {
    if (options.priority === undefined && options.timeout === undefined && laneOf(fiber)) return self
    const idle = Effect.provideService(self, Scheduler, new Lane(settingsFor(fiber, options)))
    return Effect.onExitPrimitive(idle, () => endStep(fiber))
  })

/** Says that what the fiber does next is not a step of idle work, and so must not be timed as one. */
export const endStep = (fiber: AnyFiber): undefined => void turnOf(fiber)?.loop.probe?.step(undefined)
