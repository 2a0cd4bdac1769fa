/** Overdue work gets one part in this many: enough to advance, too little for the foreground to feel. */
const parts = 20

/** A slice is charged at least this, so that work too quick for the clock cannot spin. */
const minChargeMillis = 0.05

/**
 * The longest rest after one slice, and the most time that is made up for after a late timer. Hidden tabs fire timers
 * once a second.
 */
const horizonMillis = 1000

/** Holds overdue work to its share of the thread. */
export class Ration {
  /** When the next overdue slice may start. */
  nextAt = -Infinity

  /** Opens an overdue slice for work that fell due at `dueAt`. */
  open(dueAt: number, time: number): void {
    this.nextAt = Math.max(this.nextAt, dueAt, time - horizonMillis)
  }

  /** Closes the slice. */
  charge(millis: number): void {
    this.nextAt += Math.min(Math.max(millis, minChargeMillis) * parts, millis + horizonMillis)
  }
}

/** One piece of work, whose tasks starve together: once one has waited its timeout, the next does not wait anew. */
export class Owner {
  /** Where and when it last ran starved, and the priority from which its tasks get no idle time. */
  #starved: { readonly ration: Ration; readonly time: number; readonly priority: number } | undefined

  /** Records whether a task got its turn only by being overdue. */
  record(ration: Ration, priority: number, starved: boolean, time: number): void {
    const from = this.#starved?.ration === ration ? this.#starved.priority : priority
    if (starved) this.#starved = { ration, time, priority: Math.min(from, priority) }
    else if (priority >= from) this.#starved = undefined
  }

  /** When a task that starts to wait now is overdue. */
  dueAt(ration: Ration, priority: number, timeout: number, time: number): number {
    const last = this.#starved
    return last?.ration === ration && priority >= last.priority && timeout < Infinity && time - last.time < timeout
      ? -Infinity
      : time + timeout
  }
}
