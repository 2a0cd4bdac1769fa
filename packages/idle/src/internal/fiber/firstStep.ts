import * as Effect from "effect/Effect"
import * as Fiber from "effect/Fiber"
import { askAgain, currentFiber, currentTask, type JobTask } from "./current.ts"
import { stackDepth } from "./patches.ts"

/**
 * An effect reaches its first line of user code through wrappers. Most only push a frame; these many may do something
 * else, which is enough for `Effect.fn` with a span around a generator.
 */
const maxFlatSteps = 4

/** Bounds a recursion that pushes a frame at every step. */
const maxSteps = 32

/**
 * Keeps the fiber that runs next in this task from pausing until its effect has really started. Effect does not mark
 * where users' code begins, so this is a guess. If it is wrong, a slice ends a few steps late or the fiber pauses.
 */
export const protectFirstStep = (task: JobTask): void => {
  let steps = 0
  let flatSteps = 0
  let depth = -1
  askAgain()
  const step = (): boolean => {
    const fiber = Fiber.getCurrent()
    if (!fiber) return task.loop.slice.step()
    const previous = depth
    depth = stackDepth(fiber)
    if (depth <= previous) flatSteps++
    const isStarting = flatSteps <= maxFlatSteps && ++steps <= maxSteps
    return task.loop.slice.step() || isStarting
  }
  task.slice = { step }
}

/** Calls `f`, and protects the first step of its effect. Call it inside the step that produced `f`'s input. */
export const withFirstStep = <A, E, R>(f: () => Effect.Effect<A, E, R>): Effect.Effect<A, E, R> => {
  const task = currentTask
  if (!task || currentFiber !== Fiber.getCurrent()) return f()
  protectFirstStep(task)
  return Effect.map(f(), (value) => {
    task.slice = task.loop.slice
    askAgain()
    return value
  })
}
