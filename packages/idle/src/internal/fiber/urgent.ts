/** Urgent fibers wait for no idle time. They share slices of their own, between which the thread is given back. */
import type { Scheduler } from "effect/Scheduler"
import { Budget } from "../core/budget.ts"
import { maxPeriodMillis } from "../core/deadline.ts"
import type { Loop } from "../core/loop.ts"
import { letRun } from "./current.ts"
import type { Member } from "./member.ts"
import { byPlace } from "./order.ts"

/** A slice may be overrun by an eighth, and this keeps the whole to 8 ms: half a frame. */
export const urgentSliceMillis = 7

/** While there is one of these, all jobs that have begun are urgent. Each is told the length of their slices. */
export const openLoans: Set<(millis: number) => void> = new Set()

/** A transaction that waits in its body pauses there like other work, until it has had to start again this often. */
const patientAttempts = 2

export const isUrgent = (member: Member): boolean =>
  member.finalizerDepth >= 0 ||
  !!member.neededBy?.size ||
  (!!member.transaction?.journal.size && member.transaction.attempt > patientAttempts) ||
  (member.begun && openLoans.size > 0)

export class UrgentSlices {
  readonly budget: Budget
  readonly #now: () => number
  readonly #waiting = new Set<Member>()
  /** The slice that lasts until other work has next had the thread. */
  #slice: { readonly start: number; usedUp: boolean } | undefined
  #resuming = false

  constructor(now: () => number) {
    this.#now = now
    this.budget = new Budget(now)
  }

  /** Counts one step, and says whether it may run. It overtakes no fiber that waits here. */
  step(base: Scheduler): boolean {
    const slice = this.#slice ?? this.#open(base)
    slice.usedUp ||= !this.budget.step()
    return !slice.usedUp && (this.#resuming || this.#waiting.size === 0)
  }

  /** Resumes a paused fiber in the next slice, if it is then still urgent. */
  add(member: Member, base: Scheduler): void {
    this.#waiting.add(member)
    if (!this.#slice) this.#open(base)
    // A second request, so that no fiber depends on one that was lost with a test's timers or a Cloudflare request.
    else if (this.#waiting.size === 1) this.#requestNext(base)
  }

  #open(base: Scheduler): { readonly start: number; usedUp: boolean } {
    const start = this.#now()
    this.budget.begin(start)
    this.budget.end = start + urgentSliceMillis
    this.#slice = { start, usedUp: false }
    this.#requestNext(base)
    return this.#slice
  }

  #requestNext(base: Scheduler): void {
    const slice = this.#slice!
    base.makeDispatcher().scheduleTask(() => {
      if (this.#slice !== slice) return
      this.#slice = undefined
      letRun(undefined)
      // A clock may stand still, or jump.
      const spent = Math.max(this.budget.time - slice.start, slice.usedUp ? urgentSliceMillis : 0)
      for (const charge of openLoans) charge(Math.min(spent, maxPeriodMillis))
      this.#resumeWaiting(base)
    }, 0)
  }

  #resumeWaiting(base: Scheduler): void {
    const members = [...this.#waiting].filter((member) => member.pause).sort((a, b) => byPlace(a.pause!, b.pause!))
    this.#waiting.clear()
    this.#resuming = true
    for (const member of members) {
      if (!isUrgent(member)) continue
      if (this.step(base)) member.pause?.resume()
      else this.#waiting.add(member)
      this.budget.doubt()
    }
    this.#resuming = false
  }
}

const slices = new WeakMap<Loop, UrgentSlices>()

export const urgentSlicesOf = (loop: Loop): UrgentSlices =>
  slices.get(loop) ?? slices.set(loop, new UrgentSlices(loop.host.now)).get(loop)!

/** Sees to it that a fiber which is paused and urgent runs soon. */
export const resumeIfUrgent = (member: Member): void => {
  const { pause } = member
  if (pause && isUrgent(member)) urgentSlicesOf(pause.loop).add(member, pause.base)
}
