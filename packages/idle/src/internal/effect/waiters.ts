/**
 * A `Semaphore` or `Pool` wakes its waiters in order, and reserves nothing for them. So an idle waiter that was woken
 * and has paused would be in everybody's way, unless normal waiters go first.
 */
import * as Fiber from "effect/Fiber"
import { defaultTimeoutMillis } from "../core/options.ts"
import { currentFiber, currentTask } from "../fiber/current.ts"
import { peek } from "../fiber/member.ts"
import { waitersOf, type WithWaiters } from "./patches.ts"
import { isTimeSliced, steeringOf } from "../fiber/steering.ts"
import { isUrgent } from "../fiber/urgent.ts"

/** Notes that an idle waiter is being overtaken, and says whether that has gone on for its whole timeout. A paused one never has. */
type Overtake = () => boolean

/** That function for the running fiber, if it is running as idle work. */
const idleWaiter = (): Overtake | undefined => {
  const member = peek(currentFiber)
  if (!currentTask || !member || currentFiber !== Fiber.getCurrent() || isUrgent(member)) return undefined
  const { settings } = currentTask.job
  const { timeoutMillis = defaultTimeoutMillis } = settings
  const { now } = currentTask.loop.host
  if (isTimeSliced(settings)) return undefined
  let dueAt: number | undefined
  return () => {
    dueAt ??= now() + timeoutMillis
    return dueAt <= now() && !steeringOf?.(settings)?.isPaused
  }
}

/** Once the first idle waiter has been overtaken for its whole timeout, it keeps its place. */
class NormalFirst extends Set<object> {
  readonly #resource: WithWaiters
  readonly #normal = new Set<object>()
  readonly #idle = new Map<object, Overtake>()

  /** The last of the resource's waiters is the running fiber's. */
  constructor(resource: WithWaiters) {
    super()
    this.#resource = resource
    const earlier = [...resource.waiters]
    const last = earlier.pop()
    for (const waiter of earlier) {
      super.add(waiter)
      this.#normal.add(waiter)
    }
    if (last) this.add(last)
  }

  override add(waiter: object): this {
    super.add(waiter)
    const overtake = idleWaiter()
    if (overtake) {
      this.#idle.set(waiter, overtake)
      return this
    }
    const [first] = this.#idle
    if (first?.[1]()) {
      this.#idle.delete(first[0])
      this.#normal.add(first[0])
    }
    this.#normal.add(waiter)
    // A pool's newcomer goes to sleep behind any waiter, without a look at the items. A waiter there is its own waker.
    if (first && this.#normal.size === 1 && this.#resource.availableHead) (waiter as () => void)()
    return this
  }

  override delete(waiter: object): boolean {
    this.#normal.delete(waiter)
    this.#idle.delete(waiter)
    return super.delete(waiter)
  }

  override clear(): void {
    for (const waiter of this) this.delete(waiter)
  }

  override *[Symbol.iterator](): SetIterator<object> {
    yield* this.#normal
    yield* this.#idle.keys()
  }
}

/** Call it when a fiber blocks. It acts at the first idle waiter of a `Semaphore` or `Pool`. */
export const putNormalWaitersFirst = (blockedOn: object): void => {
  const resource = waitersOf(blockedOn)
  if (resource && !(resource.waiters instanceof NormalFirst) && idleWaiter())
    resource.waiters = new NormalFirst(resource)
}
