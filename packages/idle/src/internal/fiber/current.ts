/** What is running now. Effect gives a scheduler and a dispatcher nothing but a fiber or a task, so they look here. */
import type { Budget } from "../core/budget.ts"
import type { Loop } from "../core/loop.ts"
import type { Job } from "./job.ts"
import type { AnyFiber } from "./member.ts"
import type { Place } from "./order.ts"

/** A job's hold of the thread. */
export interface JobTask {
  readonly job: Job
  readonly loop: Loop
  /** Which of the job's fibers may run: all while the slice lasts, only urgent ones, or none. */
  readonly admits: "all" | "urgent" | "none"
  /** Where the fibers go that pause now. */
  place: Place
  /** What the fibers have scheduled, each with the place for the fibers that it wakes. */
  readonly wakeUps: Array<readonly [() => void, Place]>
  /** Set once a fiber has been cut. The rest of the job then stands still. */
  cut?: boolean
  /** Set when a fiber waits for what may be a promise that is about to settle. */
  awaitsPromise?: boolean
  /** Asked before each step. While it returns true, the step runs although the slice is over. */
  mustGoOn?: ((fiber: AnyFiber) => boolean) | undefined
}

interface Current {
  task?: JobTask | undefined
  /** The fiber that the scheduler last let run, and the slice that it runs in. */
  fiber?: AnyFiber | undefined
  budget?: Budget | undefined
  /** It is not asked again below this count of operations, while its slice lasts. */
  opLimit: number
  /** Its count at the last step, which tells that step's own continuation from those that run inline after it. */
  countedOp: number
}

const state: Current = { task: undefined, fiber: undefined, budget: undefined, opLimit: 0, countedOp: 0 }

export const current: Readonly<Current> = state

export const letRun = (fiber: AnyFiber | undefined, budget?: Budget, opLimit = 0): void => {
  state.fiber = fiber
  state.budget = budget
  state.opLimit = opLimit
}

/** For when a fact has changed that the scheduler's last answer rested on. */
export const askAgain = (): void => {
  state.opLimit = 0
}

/** Counts a step, and says whether the scheduler's last answer covers it. */
export const takeStep = (fiber: AnyFiber): boolean => {
  state.countedOp = fiber.currentOpCount
  return state.fiber === fiber && fiber.currentOpCount < state.opLimit && state.budget!.step()
}

export const setTask = (task: JobTask | undefined): void => {
  state.task = task
  letRun(undefined)
}
