/** Tells one run of a parser when to pause. It travels in the parse options, which Schema hands to every node. */
import * as Effect from "effect/Effect"
import type { ParseOptions } from "effect/SchemaAST"
import type { Slice } from "../core/slice.ts"
import { currentTask } from "../fiber/current.ts"
import type { Job } from "../fiber/job.ts"
import type { AnyFiber } from "../fiber/member.ts"
import { CurrentJob } from "../fiber/supervisor.ts"
import { FiberPace, mustNotYield } from "../sliced.ts"

/**
 * A checkpoint adds to the call stack, so a value that Schema can just parse would overflow it. A pause empties the
 * stack. This many levels of a recursive schema fit in it easily, and a pause this seldom costs a few percent.
 */
const maxDescents = 128

export class Pacer {
  /** With the `concurrency` option, several of its fibers parse. */
  readonly #job: Job | undefined
  readonly #pace: FiberPace
  #unsplit: boolean
  #descents = 0

  constructor(fiber: AnyFiber) {
    this.#job = fiber.getRef(CurrentJob)
    this.#pace = new FiberPace(fiber)
    this.#unsplit = mustNotYield(fiber)
  }

  /** The slice that the parser runs in now. A transformation that waits may come back in another. */
  get slice(): Slice {
    return currentTask && currentTask.job === this.#job && !this.#unsplit ? currentTask.loop.slice : this.#pace.own
  }

  /** Counts one entry into a recursive schema, and says whether the call stack has room for it. */
  descend(): boolean {
    this.#descents++
    return this.#descents % maxDescents !== 0
  }

  /** Gives the value after a step of the fiber, which is where a job pauses. */
  pause<A>(value: A): Effect.Effect<A> {
    return Effect.withFiber((fiber) => {
      this.#unsplit = mustNotYield(fiber)
      const { slice } = this
      return slice !== this.#pace.own || slice.step()
        ? Effect.succeed(value)
        : Effect.as(this.#pace.renew(fiber), value)
    })
  }
}

const pacerKey = Symbol("effect-idle/Pacer")

interface PacedOptions extends ParseOptions {
  readonly [pacerKey]?: Pacer
}

export const withPacer = (options: ParseOptions, fiber: AnyFiber): PacedOptions => ({
  ...options,
  [pacerKey]: new Pacer(fiber)
})

/** The run's pacer, if it may pause. With no limit on concurrency, a pause would fork a fiber for every element left. */
export const pacerOf = (options: PacedOptions): Pacer | undefined =>
  options.concurrency === "unbounded" || options.concurrency === Infinity ? undefined : options[pacerKey]
