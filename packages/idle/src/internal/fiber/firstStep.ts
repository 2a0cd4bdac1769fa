import * as Fiber from "effect/Fiber"
import { type AnyFiber, stackDepth } from "../effect/fiber.ts"
import { askAgain, currentFiber, type Steps } from "../effect/steps.ts"
import { currentHold } from "./hold.ts"
import type { Hold } from "./model.ts"
import { memberOf } from "./supervisor.ts"

/**
 * An effect reaches its first line of user code through wrappers. Most only push a frame; these many may do something
 * else, which is enough for `Effect.fn` with a span around a generator.
 */
const maxFlatSteps = 4

/** Bounds a recursion that pushes a frame at every step. */
const maxSteps = 32

/** A job's slice, which lasts a little longer for an effect that is starting. */
class FirstStep implements Steps {
  readonly #slice: Steps
  #steps = 0
  #flatSteps = 0
  #depth = -1
  isStarting = true

  constructor(slice: Steps) {
    this.#slice = slice
  }

  start(): void {
    this.#steps = 0
    this.#flatSteps = 0
    this.#depth = -1
    this.isStarting = true
  }

  step(): boolean {
    const mayRun = this.#slice.step()
    const fiber = this.isStarting ? Fiber.getCurrent() : undefined
    if (!fiber) return mayRun
    const depth = stackDepth(fiber)
    if (depth <= this.#depth) this.#flatSteps++
    this.#depth = depth
    this.#steps++
    this.isStarting = this.#flatSteps <= maxFlatSteps && this.#steps <= maxSteps
    return mayRun || this.isStarting
  }
}

/**
 * Keeps the fiber that runs next in this hold from pausing until its effect has really started. Effect does not mark
 * where users' code begins, so this is a guess. If it is wrong, a slice ends a few steps late or the fiber pauses.
 */
export const protectFirstStep = (hold: Hold): void => {
  if (hold.slice instanceof FirstStep) return hold.slice.start()
  hold.slice = new FirstStep(hold.slice)
  askAgain()
}

/** The same for the effect that a fiber runs next. Call it inside the step that produced that effect's input. */
export const startFirstStep = (fiber: AnyFiber): void => {
  if (currentHold && currentFiber === fiber) protectFirstStep(currentHold)
}

/** Call it when that effect has ended, so that what is left of its protection does not pass to the next. */
export const endFirstStep = (): void => {
  if (currentHold?.slice instanceof FirstStep) currentHold.slice.isStarting = false
}

/** The operations that a fiber has run since it last waited or yielded, across its pauses. */
export const countOf = (fiber: AnyFiber): number => memberOf(fiber).ops + fiber.currentOpCount

export const setCount = (fiber: AnyFiber, count: number): void => {
  memberOf(fiber).ops = count - fiber.currentOpCount
  askAgain()
}

/** Whether Effect's limit of operations could pause the fiber before such an effect has started. Nothing protects from that. */
export const isNearOpLimit = (fiber: AnyFiber): boolean =>
  countOf(fiber) + 2 * maxSteps >= fiber.cache.maxOpsBeforeYield
