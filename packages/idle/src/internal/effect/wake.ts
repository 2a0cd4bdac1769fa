/** Makes a `Semaphore` or `Pool` look at its waiters again, after their order has changed. */
import type { AnyFiber } from "./fiber.ts"
import type { WithWaiters } from "./waiters.ts"

interface Semaphore {
  readonly releaseUnsafe: (fiber: AnyFiber, permits: number) => void
}

/** A pool's waiter is its own waker. One that wakes and finds no item sleeps again, and keeps its place. */
export const wakeIfFree = (resource: WithWaiters, waiter: object): void => {
  if (resource.availableHead) (waiter as () => void)()
}

/** It happens in a task of the fiber's dispatcher. */
export const wakeWaiters = (resource: WithWaiters, fiber: AnyFiber): void => {
  if ("releaseUnsafe" in resource) return (resource as Semaphore).releaseUnsafe(fiber, 0)
  fiber.currentDispatcher.scheduleTask(() => {
    for (const waiter of Array.from(resource.waiters)) wakeIfFree(resource, waiter)
  }, 0)
}
