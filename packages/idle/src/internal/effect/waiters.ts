/**
 * A `Semaphore` or `Pool` wakes its waiters in order, and reserves nothing for them. So an idle waiter that was woken
 * and has paused would be in everybody's way, unless normal waiters go first.
 */
import { warnOfChange } from "./check.ts"

export interface WithWaiters {
  waiters: Set<object>
  /** In a pool, a free item. */
  readonly availableHead?: unknown
}

/** The part of a `Semaphore` or `Pool` that holds its waiters. */
export const waitersOf = (resource: object): WithWaiters | undefined => {
  const isPool = "~effect/Pool" in resource
  if (!isPool && !("~effect/Semaphore" in resource)) return undefined
  const state = (isPool ? (resource as { state?: object }).state : resource) as WithWaiters | undefined
  return state?.waiters instanceof Set ? state : warnOfChange()
}

/** Notes that an idle waiter is being overtaken, and says whether that has gone on for long enough. */
export type Overtake = () => boolean

/** Gives that function for the running fiber, if it is running as idle work. */
type IdleWaiter = () => Overtake | undefined

/** Has a say in the order of idle waiters. Groups set it, so a program with none pays nothing. */
interface IdleOrder {
  /** The running fiber has begun to wait. */
  readonly add: (waiter: object, resource: WithWaiters) => void
  readonly delete: (waiter: object) => void
  readonly sort: (waiters: Iterable<object>) => Iterable<object>
}

let idleOrder: IdleOrder | undefined

export const setIdleOrder = (order: IdleOrder): void => {
  idleOrder = order
}

/** Once the first idle waiter has been overtaken for long enough, it keeps its place. */
class NormalFirst extends Set<object> {
  readonly #resource: WithWaiters
  readonly #idleWaiter: IdleWaiter
  readonly #normal = new Set<object>()
  readonly #idle = new Map<object, Overtake>()

  /** The last of the resource's waiters is the running fiber's. */
  constructor(resource: WithWaiters, idleWaiter: IdleWaiter) {
    super()
    this.#resource = resource
    this.#idleWaiter = idleWaiter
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
    const overtake = this.#idleWaiter()
    if (overtake) {
      this.#idle.set(waiter, overtake)
      idleOrder?.add(waiter, this.#resource)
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
    idleOrder?.delete(waiter)
    return super.delete(waiter)
  }

  override clear(): void {
    for (const waiter of this) this.delete(waiter)
  }

  override *[Symbol.iterator](): SetIterator<object> {
    yield* this.#normal
    yield* idleOrder?.sort(this.#idle.keys()) ?? this.#idle.keys()
  }
}

/** Call it when a fiber blocks. It acts at the first idle waiter of a `Semaphore` or `Pool`. */
export const putNormalWaitersFirst = (blockedOn: object, idleWaiter: IdleWaiter): void => {
  const resource = waitersOf(blockedOn)
  if (resource && !(resource.waiters instanceof NormalFirst) && idleWaiter())
    resource.waiters = new NormalFirst(resource, idleWaiter)
}
