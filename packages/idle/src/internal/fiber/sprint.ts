/**
 * Finalizers and work that was lent priority wait for no idle time. They run in sprints, which they share, and between
 * which the thread is given back.
 */
import type { Scheduler } from "effect/Scheduler"
import { Budget } from "../core/budget.ts"
import { maxPeriodMillis } from "../core/deadline.ts"
import type { Loop } from "../core/loop.ts"
import { memoize, thread } from "./adapter.ts"
import { mustNotWait } from "./policy.ts"
import type { FiberRecord } from "./record.ts"

/** A budget may be overrun by an eighth, and this keeps the whole to 8 ms: half a frame. */
export const sprintMillis = 7

export class Sprints {
  readonly budget: Budget
  readonly #now: () => number
  readonly #waiting = new Set<FiberRecord>()
  #current: { readonly start: number; usedUp: boolean } | undefined

  constructor(now: () => number) {
    this.#now = now
    this.budget = new Budget(now)
  }

  /** Counts one step, and says whether it may run. */
  step(base: Scheduler): boolean {
    const sprint = this.#current ?? this.#begin(base)
    return !(sprint.usedUp ||= !this.budget.step())
  }

  /** Resumes a parked fiber in a later sprint, if it then still must not wait. */
  add(record: FiberRecord, base: Scheduler): void {
    if (this.#waiting.has(record)) return
    this.#waiting.add(record)
    if (this.#current === undefined) this.#begin(base)
    // Its own post, so that no fiber depends on one that was lost.
    else if (record.fiber === thread.fiber || this.#waiting.size === 1) this.#post(base)
  }

  #begin(base: Scheduler): { readonly start: number; usedUp: boolean } {
    const start = this.#now()
    this.budget.begin(start)
    this.budget.end = start + sprintMillis
    this.#current = { start, usedUp: false }
    this.#post(base)
    return this.#current
  }

  /** Ends the sprint once other work has had its turn, and starts the next. */
  #post(base: Scheduler): void {
    const sprint = this.#current!
    base.makeDispatcher().scheduleTask(() => {
      if (this.#current !== sprint) return
      this.#current = thread.fiber = undefined
      // A clock may stand still, or jump.
      const spent = Math.min(
        Math.max(this.budget.time - sprint.start, sprint.usedUp ? sprintMillis : 0),
        maxPeriodMillis
      )
      for (const loan of thread.openLoans) if ((loan.left -= spent) <= 0) thread.openLoans.delete(loan)
      for (const record of this.#waiting) {
        const runs = record.parked !== undefined && mustNotWait(record)
        if (runs && !(this.step(base) && this.budget.check() > 0)) break
        this.#waiting.delete(record)
        if (runs) record.parked!.resume()
      }
    }, 0)
  }
}

export const sprintsOf: (loop: Loop) => Sprints = /* @__PURE__ */ memoize((loop: Loop) => new Sprints(loop.host.now))
