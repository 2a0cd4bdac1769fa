import * as Effect from "effect/Effect"
import { Budget } from "./core/budget.ts"
import { laneOf, loopFor } from "./fiber/lane.ts"
import { Exempt, runIdle } from "./fiber/settings.ts"
import { sprintMillis } from "./fiber/sprint.ts"
import { budgetOf } from "./fiber/turn.ts"

/** After each unit of work, a loop runs `if (!pace.budget.step()) yield`. */
export interface Pace {
  readonly budget: Budget
}

export type Work<A> = Generator<void, A, void>

/** Runs a plain loop as idle work, with one Effect step for each slice. */
export const sliced = <A>(start: (pace: Pace) => Work<A>): Effect.Effect<A> => {
  const run = Effect.withFiber((fiber) => {
    const lane = laneOf(fiber)
    const { now } = loopFor(lane?.settings, fiber).host
    const own = new Budget(now)
    const pace = { budget: own }
    const work = start(pace)
    const resume: Effect.Effect<A> = Effect.suspend(() => {
      const given = budgetOf(fiber)
      pace.budget = given ?? own
      // Normal work has no slice, and still gives the thread back.
      if (!given) {
        own.begin(now())
        own.end = own.time + sprintMillis
      }
      const result = work.next()
      return result.done ? Effect.succeed(result.value) : given ? resume : Effect.andThen(Effect.yieldNow, resume)
    })
    // This closes the input's iterator.
    return Effect.onInterrupt(resume, () => Effect.sync(() => work.return(undefined as never)))
  })
  return Effect.withFiber((fiber) => (fiber.getRef(Exempt) ? run : runIdle(run, {})))
}

/** Visits each element, holes included, until `visit` returns true. Gives that element's index, or -1. */
export function* walk<A>(pace: Pace, self: Iterable<A>, visit: (a: A, index: number) => boolean | void): Work<number> {
  let index = 0
  if (Array.isArray(self)) {
    for (const end = self.length; index < end && index < self.length; index++) {
      if (visit(self[index] as A, index)) return index
      if (!pace.budget.step()) yield
    }
  } else {
    for (const a of self) {
      if (visit(a, index)) return index
      index++
      if (!pace.budget.step()) yield
    }
  }
  return -1
}
