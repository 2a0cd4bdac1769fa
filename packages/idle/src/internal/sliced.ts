import * as Effect from "effect/Effect"
import { Slice } from "./core/slice.ts"
import { currentFiber, currentTask } from "./fiber/current.ts"
import type { AnyFiber } from "./fiber/member.ts"
import { Transaction } from "./fiber/patches.ts"
import { hostFor, schedulerOf } from "./fiber/scheduler.ts"
import { runIdle, WithoutIdle } from "./fiber/settings.ts"
import { urgentSliceMillis } from "./fiber/urgent.ts"

/** After each unit of work, a loop runs `if (!pace.slice.step()) yield`. */
export interface Pace {
  readonly slice: Slice
  /** The host's clock. */
  readonly now: () => number
}

/** A loop that may also yield an effect to wait for. */
export type Work<A> = Generator<Effect.Effect<void> | void, A, void>

/** Runs an effect as idle work, unless it is inside `withoutIdleScheduler`. */
export const idleByItself = <A, E, R>(self: Effect.Effect<A, E, R>): Effect.Effect<A, E, R> =>
  Effect.withFiber((fiber) => (fiber.getRef(WithoutIdle) ? self : runIdle(self, {})))

/** Runs a plain loop as idle work. */
export const sliced = <A>(start: (pace: Pace) => Work<A>): Effect.Effect<A> => idleByItself(inSlices(start))

/** Whether Effect has asked for what the fiber does now not to be split. */
const mustNotYield = (fiber: AnyFiber): boolean => fiber.cache.preventYield || !!fiber.getRef(Transaction)?.journal.size

/** Runs a plain loop with one Effect step for each slice. */
export const inSlices = <A>(start: (pace: Pace) => Work<A>): Effect.Effect<A> =>
  Effect.withFiber((fiber) => {
    const { now, perRequest = false } = hostFor(schedulerOf(fiber)?.settings, fiber)
    const own = new Slice({ now, perRequest })
    const pace = { slice: own, now }
    const work = start(pace)
    const resume: Effect.Effect<A> = Effect.suspend(() => {
      const given = currentFiber === fiber && !mustNotYield(fiber) ? currentTask?.loop.slice : undefined
      pace.slice = given ?? own
      // Normal work has no slice, and still gives the thread back.
      if (!given) {
        own.begin(now())
        own.end = own.time + urgentSliceMillis
      }
      const result = work.next()
      if (result.done) return Effect.succeed(result.value)
      const wait = result.value ?? (given || mustNotYield(fiber) ? undefined : Effect.yieldNow)
      return wait ? Effect.andThen(wait, resume) : resume
    })
    // This closes the input's iterator.
    return Effect.onInterrupt(resume, () => Effect.sync(() => work.return(undefined as never)))
  })

/** Visits each element, holes included, until `visit` returns true. Gives that element's index, or -1. */
export function* walk<A>(pace: Pace, self: Iterable<A>, visit: (a: A, index: number) => boolean | void): Work<number> {
  let index = 0
  if (Array.isArray(self)) {
    for (const end = self.length; index < end && index < self.length; index++) {
      if (visit(self[index] as A, index)) return index
      if (!pace.slice.step()) yield
    }
  } else {
    for (const a of self) {
      if (visit(a, index)) return index
      index++
      if (!pace.slice.step()) yield
    }
  }
  return -1
}
