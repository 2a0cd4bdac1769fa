/** How long an idle waiter lets others go first. */
export interface Patience {
  readonly now: () => number
  readonly timeout: number
  readonly onOverdue: () => void
}

/**
 * The waiters of a `Semaphore` or `Pool`, with normal work ahead of idle work. An idle waiter that was woken and has
 * parked is thus in nobody's way. Once the first of them has been overtaken for its whole timeout, it keeps its place.
 */
export class Line extends Set<object> {
  readonly #normal = new Set<object>()
  readonly #idle = new Map<object, Patience>()
  readonly #patience: () => Patience | undefined
  readonly #onFirst: (waiter: object) => void
  #overtakenAt: number | undefined

  /**
   * The last of `waiters` is the caller's. `patience` describes whoever is adding a waiter, or gives nothing for normal
   * work. `onFirst` gets a normal waiter that goes straight to the front.
   */
  constructor(waiters: Set<object>, patience: () => Patience | undefined, onFirst: (waiter: object) => void) {
    super()
    this.#patience = patience
    this.#onFirst = onFirst
    for (const waiter of waiters) {
      if (this.size === waiters.size - 1) this.add(waiter)
      else this.#normal.add((super.add(waiter), waiter))
    }
  }

  override add(waiter: object): this {
    if (this.has(waiter)) return this
    super.add(waiter)
    const patience = this.#patience()
    if (patience) this.#idle.set(waiter, patience)
    else this.#overtake(waiter)
    return this
  }

  #overtake(waiter: object): void {
    const [first] = this.#idle
    if (first) {
      const [overtaken, { now, onOverdue, timeout }] = first
      if (now() - (this.#overtakenAt ??= now()) >= timeout) {
        this.#leaveIdle(overtaken)
        this.#normal.add(overtaken)
        onOverdue()
      }
    }
    if (this.#normal.add(waiter).size === 1 && first) this.#onFirst(waiter)
  }

  #leaveIdle(waiter: object): void {
    if (this.#idle.delete(waiter)) this.#overtakenAt = undefined
  }

  override delete(waiter: object): boolean {
    this.#normal.delete(waiter)
    this.#leaveIdle(waiter)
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
