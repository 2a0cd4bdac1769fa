/**
 * Atom starts an atom's fiber with the registry's scheduler in place of its runtime's, and closes the atom's scope on
 * the runtime's. Both are the wrong way round for idle work. The runtime's supervisor sees each start, and turns them.
 */
import * as Context from "effect/Context"
import * as Effect from "effect/Effect"
import { constVoid } from "effect/Function"
import * as Layer from "effect/Layer"
import { Scheduler } from "effect/Scheduler"
import { Scope } from "effect/Scope"
import * as Supervisor from "effect/Supervisor"
import { type AnyFiber, beforeStart, isSupported, mayCloseScope } from "../effect/fiber.ts"
import { AtomRegistry } from "../effect/services.ts"
import { JobImpl } from "./job.ts"
import { CurrentJob } from "./member.ts"
import type { JobScheduler } from "./model.ts"
import { contextFor } from "./scheduler.ts"
import { supervised } from "./supervisor.ts"

/** The job lasts as long as the atom, because a pull atom runs each later pull in the context of its first. */
const makeIdle = (fiber: AnyFiber, scheduler: JobScheduler): void => {
  const scope = Context.getOrUndefined(fiber.context, Scope)
  const isRunning = (): boolean => !fiber.pollUnsafe() || (scope !== undefined && scope.state._tag !== "Closed")
  fiber.setContext(supervised(contextFor(fiber, new JobImpl(scheduler, fiber.id, isRunning), scheduler)))
}

const supervisorFor = (idle: JobScheduler): Supervisor.Supervisor => ({
  onStart: (fiber, forker) => {
    if (forker || !isSupported(fiber)) return
    beforeStart(fiber, (effect) => {
      // This context was captured from a fiber that had been in a job, so it is not straight from the runtime.
      if (fiber.context.mapUnsafe.has(CurrentJob.key)) return
      const { scheduler } = fiber.cache
      if (scheduler === fiber.getRef(AtomRegistry)?.scheduler) makeIdle(fiber, idle)
      else if (scheduler === idle && mayCloseScope(effect))
        fiber.setContext(contextFor(fiber, undefined, idle.settings.base))
    })
  },
  onEnd: constVoid,
  onBlock: constVoid,
  onUnblock: constVoid
})

/** A Layer that provides an idle scheduler, made to work in `Atom.runtime` too. Built outside an atom, it is the same. */
export const reachingAtoms = (self: Layer.Layer<never>): Layer.Layer<never> =>
  Layer.flatMap(self, (context) =>
    // Not memoized, as a memo map may be shared with a runtime of another kind.
    Layer.fromBuild(() =>
      Effect.withFiber((fiber) => {
        if (!fiber.getRef(AtomRegistry)) return Effect.succeed(context)
        const own = supervisorFor(Context.get(context, Scheduler) as JobScheduler)
        const outer = fiber.getRef(Supervisor.Supervisor)
        return Effect.succeed(Context.add(context, Supervisor.Supervisor, outer ? Supervisor.combine(outer, own) : own))
      })
    )
  )
