/**
 * A fiber gets its dispatcher from its scheduler, at its first use and after each change of scheduler. That call has no
 * argument, and may come through a wrapper such as `TestClock`'s. So who asks and who answers is kept here, meanwhile.
 */
import type { Scheduler } from "effect/Scheduler"
import type { AnyFiber } from "./fiber.ts"

let call: { readonly fiber: AnyFiber; scheduler?: Scheduler } | undefined

const callFor = (fiber: AnyFiber, make: () => unknown): Scheduler | undefined => {
  call = { fiber }
  try {
    make()
    return call.scheduler
  } finally {
    call = undefined
  }
}

/** Call it in `makeDispatcher`. It gives the fiber that the dispatcher is for, or nothing if a user has asked. */
export const answerAs = (scheduler: Scheduler): AnyFiber | undefined => {
  if (call) call.scheduler = scheduler
  return call?.fiber
}

export const ensureDispatcher = (fiber: AnyFiber): unknown => callFor(fiber, () => fiber.currentDispatcher)

/** The scheduler that calls `answerAs` when the fiber's own is asked, if any does. */
export const schedulerBehind = (fiber: AnyFiber): Scheduler | undefined =>
  callFor(fiber, () => fiber.cache.scheduler.makeDispatcher())

/** Flushes each dispatcher that the fiber has, until it ends or keeps the same. */
export const flushAll = (fiber: AnyFiber): void => {
  for (let last: unknown; !fiber.pollUnsafe() && fiber.currentDispatcher !== last;) {
    last = fiber.currentDispatcher
    fiber.currentDispatcher.flush()
  }
}
