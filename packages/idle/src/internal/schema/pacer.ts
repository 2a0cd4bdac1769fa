/** Tells one run of a parser when to pause. It travels in the parse options, which Schema hands to every node. */
import * as Effect from "effect/Effect"
import type { ParseOptions } from "effect/SchemaAST"
import type { SliceClock } from "../core/slice.ts"
import type { AnyFiber } from "../effect/fiber.ts"
import { currentHold } from "../fiber/hold.ts"
import { CurrentJob } from "../fiber/member.ts"
import type { Job } from "../fiber/model.ts"
import { FiberPace, mustNotYield } from "../work/sliced.ts"
import type { Stretch } from "./stretch.ts"
import type { Trail } from "./trail.ts"

export class Pacer {
  /** How far a recursive schema has gone down. */
  deepest = 0
  readonly #fiber: AnyFiber
  readonly #firstMillis: number | undefined
  /** With the `concurrency` option, several of its fibers parse. */
  #job: Job | undefined
  #unsplit: boolean
  #ownPace: FiberPace | undefined

  /** `firstMillis` shortens the first slice of work that is in no job. */
  constructor(fiber: AnyFiber, firstMillis?: number) {
    this.#fiber = fiber
    this.#firstMillis = firstMillis
    this.#job = fiber.getRef(CurrentJob)
    this.#unsplit = mustNotYield(fiber)
  }

  /** The slice that the parser runs in now. A transformation that waits may come back in another. */
  get slice(): SliceClock {
    return this.#jobSlice ?? this.#pace.own
  }

  /** Gives the value after a step of the fiber, which is where a job pauses. */
  pause<A>(value: A): Effect.Effect<A> {
    return Effect.withFiber((fiber) => {
      this.#job = fiber.getRef(CurrentJob)
      this.#unsplit = mustNotYield(fiber)
      return this.#jobSlice || this.#pace.own.step() ? Effect.succeed(value) : Effect.as(this.#pace.renew(fiber), value)
    })
  }

  get #jobSlice(): SliceClock | undefined {
    return currentHold && currentHold.job === this.#job && !this.#unsplit ? currentHold.loop.slice : undefined
  }

  get #pace(): FiberPace {
    if (!this.#ownPace) {
      this.#ownPace = new FiberPace(this.#fiber)
      const { own } = this.#ownPace
      if (this.#firstMillis !== undefined) own.end = own.time + this.#firstMillis
    }
    return this.#ownPace
  }
}

/** Where a parser is. The key is a string, because engines copy an object with a symbol in it slowly. */
export interface PacedOptions extends ParseOptions {
  readonly "~effect-idle"?: Place
}

export interface Place {
  readonly pacer: Pacer
  readonly trail: Trail | undefined
  readonly stretch: Stretch | undefined
}

export const atPlace = (options: ParseOptions | undefined, place: Place): PacedOptions => ({
  ...options,
  "~effect-idle": place
})

/** The place of a run that may pause. With no limit on concurrency, a pause would fork a fiber for every element left. */
export const placeOf = (options: PacedOptions): Place | undefined =>
  options.concurrency === "unbounded" || options.concurrency === Infinity ? undefined : options["~effect-idle"]
