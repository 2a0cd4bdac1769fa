import * as Effect from "effect/Effect"
import type { Loop } from "../core/loop.ts"
import { SliceClock } from "../core/slice.ts"
import type { AnyFiber } from "../effect/fiber.ts"
import { Transaction } from "../effect/services.ts"
import { currentFiber } from "../effect/steps.ts"
import { currentHold } from "../fiber/hold.ts"
import { hostFor } from "../fiber/hostFor.ts"
import { schedulerOf } from "../fiber/scheduler.ts"
import { runIdle, WithoutIdle } from "../fiber/settings.ts"
import { urgentSliceMillis } from "../fiber/urgent.ts"

/** After each unit of work, a loop runs `if (!pace.slice.step()) yield`. */
export interface Pace {
  readonly slice: SliceClock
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
export const mustNotYield = (fiber: AnyFiber): boolean =>
  fiber.cache.preventYield || !!fiber.getRef(Transaction)?.journal.size

/** The loop in whose slice the fiber is running, if it may pause there. */
export const slicingLoop = (fiber: AnyFiber): Loop | undefined =>
  currentFiber === fiber && !mustNotYield(fiber) ? currentHold?.loop : undefined

/** The pace of a loop in a fiber. Normal work gets no slices from a loop, so it has its own, and still gives the thread back. */
export class FiberPace implements Pace {
  readonly now: () => number
  readonly own: SliceClock
  slice: SliceClock

  constructor(fiber: AnyFiber) {
    const { now, perRequest = false } = hostFor(schedulerOf(fiber)?.settings, fiber)
    this.now = now
    this.own = new SliceClock({ now, perRequest })
    this.slice = this.own
    this.#begin()
  }

  /** Gives the thread back if the fiber may, and then begins its own slice anew. */
  renew(fiber: AnyFiber): Effect.Effect<void> {
    return Effect.map(mustNotYield(fiber) ? Effect.void : Effect.yieldNow, () => this.#begin())
  }

  /** Runs a loop that was made with this pace, with one Effect step for each slice. */
  run<A>(work: Work<A>): Effect.Effect<A> {
    const resume: Effect.Effect<A> = Effect.withFiber((fiber) => {
      const given = slicingLoop(fiber)?.slice
      this.slice = given ?? this.own
      const result = work.next()
      if (result.done) return Effect.succeed(result.value)
      const wait = result.value ?? (given ? undefined : this.renew(fiber))
      return wait ? Effect.andThen(wait, resume) : resume
    })
    // This closes the input's iterator.
    return Effect.onInterrupt(resume, () => Effect.sync(() => work.return(undefined as never)))
  }

  #begin(): void {
    this.own.begin(this.now())
    this.own.end = this.own.time + urgentSliceMillis
  }
}

/** Runs a plain loop in the current fiber's slices. */
export const inSlices = <A>(start: (pace: Pace) => Work<A>): Effect.Effect<A> =>
  Effect.withFiber((fiber) => {
    const pace = new FiberPace(fiber)
    return pace.run(start(pace))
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
