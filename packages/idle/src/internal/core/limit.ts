/** Holds work to its `maxShare`: after it has run, its tasks wait outside the loop until it has rested for long enough. */
import type { Cancel, LoopHost } from "./host.ts"
import type { Loop } from "./loop.ts"
import { type TaskOptions, Tasks } from "./tasks.ts"

/** Waking up takes time that no slice is charged for, so work rests for this long at least, and then runs several. */
const shortestRestMillis = 12

/** A rest that ends up to this late is made up for: the shortest rest, and the 4 ms that browsers may add to a timer. */
const lateMillis = 16

/** Two slices that are closer than this had only an empty turn of the event loop between them. */
const turnMillis = 0.2

export class Limit {
  maxShare: number
  restUntil = -Infinity
  /** When its last slice ended. */
  chargedTo = -Infinity
  /** The tasks that it keeps out of the loop. They come back a few at a time, so a rest costs the same for many. */
  readonly #resting = new Tasks()
  #cancelTimer: Cancel

  constructor(maxShare: number) {
    this.maxShare = maxShare
  }

  restLeft(host: LoopHost): number {
    return this.restUntil - host.now()
  }

  /** Counts the time since `start` as used, and the turn before that if it was the work's own. */
  charge(host: LoopHost, start: number): void {
    const from = start - this.chargedTo < turnMillis ? this.chargedTo : start
    this.chargedTo = host.now()
    this.restUntil = Math.max(this.restUntil, from - lateMillis) + (this.chargedTo - from) / this.maxShare
    this.#release(host)
  }

  /** Calls `options.run` when the task may come back, and never before it has returned how to withdraw it. */
  keep(host: LoopHost, options: TaskOptions): Cancel {
    // A Cloudflare request must call itself back.
    if (host.perRequest) return host.setTimer(options.run as () => void, this.restLeft(host))
    const task = this.#resting.add(options, 0, options.dueAt)
    this.#setTimer(host)
    return () => {
      this.#resting.remove(task)
      this.#release(host)
    }
  }

  /** After a rest, lets the first task come back, and the oldest, which may be overdue. Each that runs releases the next. */
  #release(host: LoopHost): void {
    const resting = this.#resting
    for (const { first } of this.restLeft(host) > 0 ? [] : [resting.ready, resting.timeouts]) {
      if (first && resting.remove(first)) first.options.run(false)
    }
    this.#setTimer(host)
  }

  #setTimer(host: LoopHost): void {
    const millis = Math.max(this.restLeft(host), shortestRestMillis)
    this.#cancelTimer?.()
    this.#cancelTimer = this.#resting.size > 0 ? host.setTimer(() => this.#release(host), millis) : undefined
  }
}

/** Adds a task to the loop, to run when none of the limits rests. Returns how to withdraw it. */
export const addWithin = (
  loop: Pick<Loop, "host" | "add">,
  options: TaskOptions,
  limits: ReadonlyArray<Limit>
): (() => void) => {
  const { host } = loop
  let { dueAt } = options
  let withdraw: Cancel
  const rests = (): boolean => {
    const limit = limits.find((each) => each.restLeft(host) > 0)
    if (!limit) return false
    // A rest is no lack of idle time.
    dueAt += limit.restLeft(host)
    withdraw = limit.keep(host, { run: enter, priority: options.priority, dueAt })
    return true
  }
  const enter = (): void => {
    if (rests()) return
    withdraw = loop.add({ ...options, dueAt, run: (overdue) => rests() || options.run(overdue) })
  }
  enter()
  return () => withdraw?.()
}
