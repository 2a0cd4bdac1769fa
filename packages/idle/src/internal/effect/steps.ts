/**
 * Effect asks a scheduler before each step of a fiber, and one step may run many continuations inline. A full answer
 * costs far more than a trivial step, so it is a permit: one fiber may go on unasked while its slice lasts.
 */
import type { AnyFiber } from "./fiber.ts"

export interface Steps {
  /** Counts one step, and says whether it may run. */
  step(): boolean
}

/** What a yield adds to a fiber's count of operations: one for the step that is put off, and one to resume it. */
export const opsOfAPause = 2

/** Whether the fiber has taken a step since it started or was last resumed. Effect counts each before it asks. */
export const hasRun = (fiber: AnyFiber): boolean => fiber.currentOpCount > 1

/** The fiber that has the permit, and the slice that it runs in. */
export let currentFiber: AnyFiber | undefined
let currentSlice: Steps | undefined

/** The permit ends when the fiber's count of operations gets here. */
let opLimit = 0

/** Its count at the last step, which tells that step's own continuation from those that run inline after it. */
let countedOp = 0

/** Gives the permit to a fiber, or with no arguments takes it back. */
export const letRun = (fiber?: AnyFiber, slice?: Steps, limit = 0): void => {
  currentFiber = fiber
  currentSlice = slice
  opLimit = limit
}

/** For when a fact has changed that the scheduler's last answer rested on. */
export const askAgain = (): void => {
  opLimit = 0
}

/** Counts a step, and says whether the permit covers it. */
export const takeStep = (fiber: AnyFiber): boolean => {
  countedOp = fiber.currentOpCount
  return currentFiber === fiber && countedOp < opLimit && currentSlice!.step()
}

/** The same for a continuation of the fiber that has the permit. The first is part of the step that gave its value. */
export const takeInlineStep = (fiber: AnyFiber): boolean =>
  opLimit > 0 && (countedOp === fiber.currentOpCount || currentSlice!.step())
