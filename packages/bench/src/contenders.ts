/** The same job under each scheduler, written as that scheduler's docs advise. */
import { type IdleOptions, withIdleScheduler } from "effect-idle"
import * as Effect from "effect/Effect"
import * as Semaphore from "effect/Semaphore"
import * as HtmlScheduler from "effect/ui/html/HtmlScheduler"
import * as React from "scheduler"
import type { Name, ServerName } from "./names.ts"
import { noJob } from "./sleep.ts"

export interface Shape {
  /** How many steps there are in all. */
  readonly steps: number
  /** How many fibers or tasks share them. */
  readonly fibers?: number
  /** Whether each step is followed by a wait for a promise. */
  readonly awaits?: boolean
  /** Whether Effect runs the steps in its tightest loop, rather than in a generator. */
  readonly tight?: boolean
}

export interface Job extends Shape {
  readonly step: () => void
}

export type Contender = (job: Job) => Promise<unknown>

/** Runs a loop once for each of the job's fibers, with its share of the steps. */
export const each =
  (loop: (job: Job, count: number) => Promise<unknown>): Contender =>
  (job) => {
    const { fibers = 1, steps } = job
    return Promise.all(Array.from({ length: fibers }, () => loop(job, steps / fibers)))
  }

/** `enter` runs as a fiber starts and after each wait. */
const program = ({ awaits, fibers = 1, step, steps, tight }: Job, enter?: Effect.Effect<void>): Effect.Effect<void> => {
  const loop = tight
    ? Effect.suspend(() => {
        const body = Effect.sync(step)
        let left = steps / fibers
        return Effect.whileLoop({ while: () => left-- > 0, body: () => body, step: () => {} })
      })
    : Effect.gen(function* () {
        for (let left = steps / fibers; left > 0; left--) {
          yield* Effect.sync(step)
          if (awaits) yield* Effect.promise(() => Promise.resolve())
          if (awaits && enter) yield* enter
        }
      })
  const fiber = enter ? Effect.andThen(enter, loop) : loop
  return fibers === 1 ? fiber : Effect.replicateEffect(fiber, fibers, { concurrency: "unbounded", discard: true })
}

/** It has a loop of its own, so that the other contenders' steps pay for no test of whether to yield. */
const yieldingByHand = each(({ step }, count) =>
  Effect.runPromise(
    Effect.gen(function* () {
      for (; count > 0; count--) {
        yield* Effect.sync(step)
        yield* Effect.yieldNow
      }
    })
  )
)

const turn = Semaphore.makeUnsafe(1)

/** The best that yields by hand can do for many jobs: all of them share a permit, so a turn of the event loop has one step. */
const takingTurns = each(({ step }, count) => {
  const stepInTurn = turn.withPermit(Effect.andThen(Effect.sync(step), Effect.yieldNow))
  return Effect.runPromise(
    Effect.gen(function* () {
      for (; count > 0; count--) yield* stepInTurn
    })
  )
})

const react = each(
  ({ awaits, step }, count) =>
    new Promise<void>((resolve) => {
      const schedule = (): void => void React.unstable_scheduleCallback(React.unstable_IdlePriority, slice)
      const slice = (): React.FrameCallbackType | void => {
        while (count > 0) {
          count--
          step()
          if (awaits) return void Promise.resolve().then(schedule)
          if (React.unstable_shouldYield()) return slice
        }
        resolve()
      }
      schedule()
    })
)

export const idleWith =
  (options: IdleOptions): Contender =>
  (job) =>
    Effect.runPromise(withIdleScheduler(options)(program(job)))

/** The contenders that run in every runtime. */
export const contenders = {
  "no job": noJob,
  "blocking loop": async ({ step, steps }) => {
    for (let left = steps; left > 0; left--) step()
  },
  "Effect's default": (job) => Effect.runPromise(program(job)),
  "Effect.yieldNow by hand": yieldingByHand,
  "Effect.yieldNow under one Semaphore": takingTurns,
  HtmlScheduler: (job) =>
    Effect.runPromise(Effect.provide(program(job, Effect.yieldNowWith(1)), HtmlScheduler.layer())),
  "React's scheduler": react,
  "effect-idle": (job) => Effect.runPromise(withIdleScheduler(program(job)))
} satisfies Partial<Record<Name | ServerName, Contender>>
