import * as Context from "effect/Context"
import * as Effect from "effect/Effect"
import { Scheduler } from "effect/Scheduler"
import { defaultTimeoutMillis } from "../core/options.ts"
import { Owner } from "../core/ration.ts"
import { Gate } from "./gate.ts"
import type { AnyFiber } from "./inspect.ts"
import { Lane, laneOf, providedHost, type Settings, turnOf } from "./lane.ts"
import type { CheckedOptions } from "./options.ts"

const defaults = (): Settings => ({
  priority: 0,
  timeout: defaultTimeoutMillis,
  slice: undefined,
  host: undefined,
  base: Context.get(Context.empty(), Scheduler),
  gates: [new Gate()],
  owner: new Owner()
})

class DefaultLane extends Lane {
  dispose(): void {
    const { base, gates } = this.settings
    this.settings = defaults()
    gates[0]!.open(base)
  }
}

export const defaultLane: Lane & { dispose(): void } = /* @__PURE__ */ (() =>
  new DefaultLane(defaults(), { shared: true }))()

/** True inside `withoutIdleScheduler`, where functions that are idle by themselves run at normal priority too. */
export const Exempt: Context.Reference<boolean> = /* @__PURE__ */ Context.Reference("effect-idle/Exempt", {
  defaultValue: () => false
})

/** The settings for idle work that a fiber starts: its own lane's, or the default's, with the options on top. */
export const settingsFor = (fiber: AnyFiber, options: CheckedOptions): Settings => {
  const outer = laneOf(fiber)?.settings ?? { ...defaultLane.settings, base: fiber.cache.scheduler, owner: new Owner() }
  const { priority = outer.priority, timeout = outer.timeout } = options
  return { ...outer, priority, timeout, owner: timeout === outer.timeout ? outer.owner : new Owner() }
}

/** The same for a scheduler or queue. Urgency reaches it from surrounding idle work, but the default's `dispose` does not. */
export const ownSettingsFor = (fiber: AnyFiber, options: CheckedOptions): Settings => {
  const settings = settingsFor(fiber, options)
  const gates = settings.gates.filter((gate) => !defaultLane.settings.gates.includes(gate))
  return { ...settings, gates, host: providedHost(fiber) ?? settings.host }
}

/** Runs an effect as idle work in the current fiber. */
export const runIdle = <A, E, R>(self: Effect.Effect<A, E, R>, options: CheckedOptions): Effect.Effect<A, E, R> =>
  Effect.withFiber((fiber) => {
    if (options.priority === undefined && options.timeout === undefined && laneOf(fiber)) return self
    const lane = new Lane(settingsFor(fiber, options))
    lane.members.set(fiber, true)
    return Effect.onExitPrimitive(Effect.provideService(self, Scheduler, lane), () => {
      // Finalizers that the work left in an outer scope bring this lane's context back, and must not be held by it.
      lane.members.delete(fiber)
      const turn = turnOf(fiber)
      if (turn?.lane === lane) {
        turn.fiber = undefined
        turn.loop.probe?.step(undefined)
      }
      return undefined
    })
  })
