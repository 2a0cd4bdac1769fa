/**
 * Priority inheritance. A lender's wait for fibers makes them urgent. A wait for anything else, such as a `Deferred`,
 * could be ended by any job that has begun, so it is an open loan to all of them, and that has a bound.
 */
import * as Effect from "effect/Effect"
import { maxPeriodMillis } from "../core/deadline.ts"
import type { LoopHost } from "../core/host.ts"
import type { Loop } from "../core/loop.ts"
import { memoize } from "../core/memoize.ts"
import { type AnyFiber, childrenOf, fibersIn, mayWaitForFibers } from "../effect/fiber.ts"
import { askAgain } from "../effect/steps.ts"
import { waitersOf } from "../effect/waiters.ts"
import { hostFor } from "./hostFor.ts"
import { addWatcher, allWaiters, CurrentJob, peek } from "./member.ts"
import { modeOfJob } from "./mode.ts"
import type { Member, Waiter } from "./model.ts"
import { makeNeeds } from "./needs.ts"
import { defaultSettings } from "./settings.ts"
import { adopt, memberOf, supervised } from "./supervisor.ts"
import { addUrgentTask, setOpenLoan, urgentLoopOf } from "./urgent.ts"

/** The thread time that open loans may lend in one go. A signal that never comes costs this once. */
const boundMillis = 1000

/** It comes back at the rate of overdue work's share, so consumers that wait again and again lend no more than that. */
const refillRate = 0.05

/** A slice with this many steps was used up, whatever the clock says. */
const manySteps = 128

/** How to charge each one that is lending now. */
const openLoans = new Set<(loop: Loop, start: number) => void>()

/** What all such waits on one host may still lend. */
const openLoanOf = /* @__PURE__ */ memoize((host: LoopHost) => {
  /** The jobs that it has yet to reach, since it was last opened. */
  let unreached: SetIterator<Waiter> | undefined
  let left = boundMillis
  let refilledAt = host.now()
  let signals = 0
  let permits = 0
  /** A permit or a pool item does come back, so a wait for one may run up a debt, down to here. */
  let floor = 0

  /** Charges a task of urgent work. A clock may stand still, or jump. */
  const charge = (loop: Loop, start: number): void => {
    const { slice } = loop
    const millis = loop.host.now() - start
    const isUsedUp = slice.steps >= manySteps && slice.check() === 0
    left -= Math.min(isUsedUp ? Math.max(millis, slice.end - start) : millis, maxPeriodMillis)
    update()
  }

  const update = (): void => {
    const open = (signals > 0 && left > 0) || (permits > 0 && left > floor)
    if (open === openLoans.has(charge)) return
    if (open) openLoans.add(charge)
    else openLoans.delete(charge)
    setOpenLoan([...openLoans][0])
    if (!open) return askAgain()
    const isReaching = unreached !== undefined
    unreached = allWaiters.values()
    if (!isReaching) reachNext()
  }

  /** Jobs are reached one by one, between their urgent tasks, so that a short wait costs little however many there are. */
  const reachNext = (): void => {
    for (const next of openLoans.has(charge) ? unreached! : []) {
      if (!next.begun) continue
      next.hurry()
      return addUrgentTask(urgentLoopOf(host, defaultSettings().base), undefined, reachNext)
    }
    unreached = undefined
  }

  /** Adds a wait, and returns how to end it. */
  return (forPermit: boolean): (() => void) => {
    const time = host.now()
    left = Math.min(boundMillis, left + Math.max(0, time - refilledAt) * refillRate)
    refilledAt = time
    if (forPermit) floor = Math.max(left, 0) - boundMillis
    const count = (change: number): void => {
      if (forPermit) permits += change
      else signals += change
      update()
    }
    count(1)
    return () => count(-1)
  }
})

/** Such a fiber has no priority to lend. One that is time-sliced or has been promoted does. */
export const isIdleWork = (fiber: AnyFiber): boolean => modeOfJob(fiber.getRef(CurrentJob)) === "idle"

/** Follows a fiber that lends, or that a loan has reached. */
class Account {
  readonly #member: Member
  /** How many calls of `lendPriority` the fiber is inside. */
  calls = 0
  /** Whether it was forked under `lendPriority`. */
  #forked = false
  #blockedOn: Member["blockedOn"]
  #endLoan: (() => void) | undefined
  #endOpenLoan: (() => void) | undefined

  constructor(member: Member) {
    this.#member = member
    addWatcher(member, (_, child) => (child ? this.#onFork(child) : this.#onChange()))
  }

  get #lends(): boolean {
    return this.calls > 0 || (this.#forked && !isIdleWork(this.#member.fiber))
  }

  #onFork(child: Member): void {
    if (this.calls > 0 || this.#forked) accountOf(child).#forked = true
  }

  #onChange(): void {
    const member = this.#member
    const { blockedOn, fiber } = member
    const before = this.#blockedOn
    // Most requests end without a wait that could lend.
    if (!blockedOn && !before) return
    if (blockedOn !== before) {
      this.#blockedOn = blockedOn
      this.#endLoan?.()
      this.#endLoan = this.#lends && fibersIn(blockedOn) ? lendFrom(member) : undefined
    }
    if (blockedOn && !fibersIn(blockedOn) && blockedOn !== Effect.never && (this.#lends || member.needed > 0)) {
      this.#endOpenLoan ??= openLoanOf(hostFor(undefined, fiber))(waitersOf(blockedOn) !== undefined)
    } else {
      this.#endOpenLoan?.()
      this.#endOpenLoan = undefined
    }
  }
}

/** It is kept on the member, because every request makes one, and a `WeakMap` takes several times as long. */
const accountOf = (member: Member & { account?: Account }): Account => {
  member.account ??= new Account(member)
  return member.account
}

/** A loan can reach a normal fiber that the library has never seen. */
const reach = (fiber: AnyFiber): Member => {
  if (peek(fiber)) return memberOf(fiber)
  const member = memberOf(fiber)
  fiber.setContext(supervised(fiber.context))
  // Any object that is no fiber stands for a wait that any job could end.
  if (mayWaitForFibers(fiber)) member.blockedOn = member
  return member
}

const lendFrom = /* @__PURE__ */ makeNeeds(
  (member) => fibersIn(member.blockedOn)?.map(reach) ?? [],
  (member) => {
    accountOf(member)
    for (const fiber of childrenOf(member.fiber)) {
      const child = reach(fiber)
      if (!child.parent) adopt(member, child)
    }
  }
)

/** Makes the fiber a lender, and returns how to undo that. */
export const startLending = (fiber: AnyFiber): (() => undefined) => {
  const account = accountOf(memberOf(fiber))
  account.calls++
  return () => void account.calls--
}
