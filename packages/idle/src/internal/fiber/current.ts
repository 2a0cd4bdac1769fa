/** What is running now. Effect gives a scheduler and a dispatcher nothing but a fiber or a task, so they look here. */
import type { Loop } from "../core/loop.ts"
import type { Job } from "./job.ts"
import type { AnyFiber } from "./member.ts"

export interface Steps {
  /** Counts one step, and says whether it may run. */
  step(): boolean
}

/** A job's hold of the thread. */
export interface JobTask {
  readonly job: Job
  readonly loop: Loop
  /** Whether this is the urgent loop, in which only urgent fibers run. */
  readonly urgent?: boolean | undefined
  /** Where in the job's order the fibers go that pause now. */
  rank: number
  /** What the fibers have scheduled, each with its priority. It is missing while those tasks run. */
  readonly wakeUps?: Array<readonly [() => void, number]> | undefined
  /** Set once a fiber has been cut. The rest of the job then stands still. */
  cut?: boolean
  /** The last fiber that was in the middle of a step at the cut, and has been made to stop at its end. */
  stopped?: AnyFiber
  /** Counts the steps. It is the loop's slice, unless a first step is being protected. */
  slice: Steps
  /** Set when a fiber waits for what may be a promise that is about to settle. */
  awaitsPromise?: boolean
}

export let currentTask: JobTask | undefined

/** The fiber that the scheduler last let run, and the slice that it runs in. */
export let currentFiber: AnyFiber | undefined
export let currentSlice: Steps | undefined

/** That fiber is not asked again below this count of operations, while its slice lasts. */
let opLimit = 0

/** Its count at the last step, which tells that step's own continuation from those that run inline after it. */
let countedOp = 0

export const letRun = (fiber?: AnyFiber, slice?: Steps, limit = 0): void => {
  currentFiber = fiber
  currentSlice = slice
  opLimit = limit
}

/** For when a fact has changed that the scheduler's last answer rested on. */
export const askAgain = (): void => {
  opLimit = 0
}

/** Counts a step, and says whether the scheduler's last answer covers it. */
export const takeStep = (fiber: AnyFiber): boolean => {
  countedOp = fiber.currentOpCount
  return currentFiber === fiber && countedOp < opLimit && currentSlice!.step()
}

/** The same for a continuation. The first is part of the step that gave its value, unless another fiber ran in that step. */
export const takeInlineStep = (fiber: AnyFiber): boolean =>
  currentFiber === fiber ? opLimit > 0 && (countedOp === fiber.currentOpCount || currentSlice!.step()) : !currentTask

/**
 * Whether a fiber must stop before its next continuation, because another of its job ran inside its step and was cut.
 * It says so once, since the scheduler may yet let the fiber go on.
 */
export const stopForCut = (fiber: AnyFiber): boolean => {
  const task = currentTask
  if (!task?.cut || fiber.cache.preventYield || task.stopped === fiber) return false
  task.stopped = fiber
  return true
}

export const setTask = (task: JobTask | undefined): void => {
  currentTask = task
  letRun()
}
