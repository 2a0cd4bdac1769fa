import type { AnyFiber } from "./inspect.ts"

/** A finalizer never waits for idle time, but a long one gives the thread back after half a frame. */
export const maxBlockMillis = 8

let lastId = 0
let lastCount = 0
let since = 0

/** Whether a finalizer that is running outside a slice should yield, to be resumed promptly. */
export const finalizerShouldYield = (fiber: AnyFiber, time: number): boolean => {
  // The count starts again each time that a fiber resumes.
  if (fiber.id !== lastId || fiber.currentOpCount <= lastCount) since = time
  lastId = fiber.id
  lastCount = fiber.currentOpCount
  return time - since >= maxBlockMillis || lastCount >= fiber.cache.maxOpsBeforeYield
}
