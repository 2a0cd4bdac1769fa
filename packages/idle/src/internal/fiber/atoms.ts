/**
 * Atom starts an atom's fiber with the registry's scheduler in place of its runtime's, and closes the atom's scope on
 * the runtime's. Both are the wrong way round for a lane. The runtime's supervisor sees each start, and turns them.
 */
import * as Context from "effect/Context"
import * as Effect from "effect/Effect"
import * as Layer from "effect/Layer"
import { Scheduler } from "effect/Scheduler"
import { Scope } from "effect/Scope"
import * as Supervisor from "effect/Supervisor"
import { beforeStart, mayCloseScope, registrySchedulerIn, watchingForks } from "./adapter.ts"
import { type Lane, normalContext } from "./lane.ts"
import type { AnyFiber } from "./record.ts"
import { CurrentWork } from "./work.ts"

/** The work lasts as long as the atom, because a pull atom runs each later pull in the context of its first. */
const makeIdle = (fiber: AnyFiber, lane: Lane): void => {
  const scope = Context.getOrUndefined(fiber.context, Scope)
  const isRunning = (): boolean => !fiber.pollUnsafe() || (scope !== undefined && scope.state._tag !== "Closed")
  const context = Context.add(watchingForks(fiber.context), Scheduler, lane)
  fiber.setContext(Context.add(context, CurrentWork, { lane, maker: fiber, isRunning }))
}

const ignore = (): void => {}

const supervisorFor = (lane: Lane): Supervisor.Supervisor => ({
  onStart: (fiber, forker) => {
    if (forker) return
    beforeStart(fiber, (effect) => {
      // This context was captured from a fiber that had met a lane, so it is not straight from the runtime.
      if (fiber.context.mapUnsafe.has(CurrentWork.key)) return
      const { scheduler } = fiber.cache
      if (scheduler === registrySchedulerIn(fiber.context)) makeIdle(fiber, lane)
      else if (scheduler === lane && mayCloseScope(effect)) fiber.setContext(normalContext(fiber, lane.settings.base))
    })
  },
  onEnd: ignore,
  onBlock: ignore,
  onUnblock: ignore
})

/** A Layer that provides a lane, made to work in `Atom.runtime` too. Built outside an atom, it is the same. */
export const reachingAtoms = (self: Layer.Layer<never>): Layer.Layer<never> =>
  Layer.flatMap(self, (context) =>
    // Not memoized, as a memo map may be shared with a runtime of another kind.
    Layer.fromBuild(() =>
      Effect.withFiber((fiber) => {
        if (!registrySchedulerIn(fiber.context)) return Effect.succeed(context)
        const own = supervisorFor(Context.get(context, Scheduler) as Lane)
        const outer = fiber.getRef(Supervisor.Supervisor)
        return Effect.succeed(Context.add(context, Supervisor.Supervisor, outer ? Supervisor.combine(outer, own) : own))
      })
    )
  )
