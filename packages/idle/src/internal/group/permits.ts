/** At a `Semaphore` or `Pool`, a paused group's waiters go last. They would keep all other jobs from a free permit. */
import type { AnyFiber } from "../effect/fiber.ts"
import { currentFiber } from "../effect/steps.ts"
import { setIdleOrder, type WithWaiters } from "../effect/waiters.ts"
import { wakeIfFree, wakeWaiters } from "../effect/wake.ts"
import { currentHold } from "../fiber/hold.ts"
import type { Steering } from "../fiber/model.ts"

export interface PermitWait {
  readonly resource: WithWaiters
  readonly fiber: AnyFiber
}

/** A steering that keeps track of its work's waits. `addWait` returns how to take one out. */
export interface WithWaits extends Steering {
  readonly addWait: (wait: PermitWait) => () => void
}

/** By the resource's own entry for the waiter. */
const waits = new WeakMap<object, { readonly steering: Steering; readonly end: () => void }>()

const isPaused = (waiter: object): boolean => waits.get(waiter)?.steering.isPaused === true

function* sort(waiters: Iterable<object>): Iterable<object> {
  const paused: Array<object> = []
  for (const waiter of waiters) {
    if (isPaused(waiter)) paused.push(waiter)
    else yield waiter
  }
  yield* paused
}

const add = (waiter: object, resource: WithWaiters): void => {
  const { steering } = currentHold!.job.settings
  if (steering && "addWait" in steering && !waits.has(waiter)) {
    waits.set(waiter, { steering, end: (steering as WithWaits).addWait({ resource, fiber: currentFiber! }) })
  }
  // A pool's newcomer goes to sleep behind any waiter, without a look at the items.
  if (resource.availableHead && [...resource.waiters].some(isPaused)) wakeIfFree(resource, waiter)
}

const remove = (waiter: object): void => {
  waits.get(waiter)?.end()
  waits.delete(waiter)
}

export const putPausedWaitersLast = (): void => setIdleOrder({ add, delete: remove, sort })

/** Call it when the group that has these waits is paused or resumed. */
export const reorder = (groupWaits: Iterable<PermitWait>): void => {
  const fibers = new Map(Array.from(groupWaits, ({ fiber, resource }) => [resource, fiber]))
  for (const [resource, fiber] of fibers) wakeWaiters(resource, fiber)
}
