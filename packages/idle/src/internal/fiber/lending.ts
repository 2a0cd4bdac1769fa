/**
 * Priority inheritance. A lender's wait for fibers makes them urgent. A wait for anything else, such as a `Deferred`,
 * could be ended by any job that has begun, so it is an open loan to all of them, and that has a bound.
 */
import * as Effect from "effect/Effect"
import type { Host } from "../core/host.ts"
import { askAgain } from "./current.ts"
import { type AnyFiber, type Member, pausedAfterBeginning, peek, type Watcher } from "./member.ts"
import { fibersIn, type Follow, Need } from "./needs.ts"
import { childrenOf, mayWaitForFibers, waitersOf } from "./patches.ts"
import { loopFor } from "./scheduler.ts"
import { CurrentJob, memberOf, supervised } from "./supervisor.ts"
import { openLoans, resumeIfUrgent } from "./urgent.ts"

/** The thread time that open loans may lend in one go. A signal that never comes costs this once. */
const boundMillis = 1000

/** It comes back at the rate of overdue work's share, so consumers that wait again and again lend no more than that. */
const refillRate = 0.05

/** What all such waits on one host may still lend. */
class OpenLoan {
  readonly #now: () => number
  #left = boundMillis
  #refilledAt: number
  #signals = 0
  #permits = 0
  /** A permit or a pool item does come back, so a wait for one may run up a debt, down to here. */
  #floor = 0

  constructor({ now }: Host) {
    this.#now = now
    this.#refilledAt = now()
  }

  /** Adds a wait, and returns how to end it. */
  join(forPermit: boolean): () => void {
    const time = this.#now()
    this.#left = Math.min(boundMillis, this.#left + Math.max(0, time - this.#refilledAt) * refillRate)
    this.#refilledAt = time
    if (forPermit) this.#floor = Math.max(this.#left, 0) - boundMillis
    const count = (change: number): void => {
      if (forPermit) this.#permits += change
      else this.#signals += change
      this.#charge(0)
    }
    count(1)
    return () => count(-1)
  }

  readonly #charge = (millis: number): void => {
    this.#left -= millis
    const open = (this.#signals > 0 && this.#left > 0) || (this.#permits > 0 && this.#left > this.#floor)
    if (open === openLoans.has(this.#charge)) return
    if (open) {
      openLoans.add(this.#charge)
      pausedAfterBeginning.forEach(resumeIfUrgent)
    } else {
      openLoans.delete(this.#charge)
      askAgain()
    }
  }
}

const loans = new WeakMap<Host, OpenLoan>()

const openLoanFor = (fiber: AnyFiber): OpenLoan => {
  const { host } = loopFor(undefined, fiber)
  return loans.get(host) ?? loans.set(host, new OpenLoan(host)).get(host)!
}

/** Follows a fiber that lends, or that a loan has reached. */
class Account implements Watcher {
  readonly #member: Member
  /** How many calls of `lendPriority` the fiber is inside. */
  calls = 0
  /** Whether it was forked under one. */
  #forked = false
  #blockedOn: object | undefined
  #need: Need | undefined
  #endOpenLoan: (() => void) | undefined

  constructor(member: Member) {
    this.#member = member
  }

  /** A fork that has gone on to be idle work has no priority to lend. */
  get #lends(): boolean {
    return this.calls > 0 || (this.#forked && this.#member.fiber.getRef(CurrentJob) === undefined)
  }

  onFork(child: Member): void {
    if (this.calls > 0 || this.#forked) accountOf(child).#forked = true
    // A concurrent `forEach` goes on forking while it is blocked.
    this.#need?.spread([child])
  }

  onChange(): void {
    const { blockedOn, fiber, neededBy } = this.#member
    // Most requests end without a wait that could lend.
    if (!blockedOn && !this.#blockedOn) return
    const isForFibers = fibersIn(blockedOn) !== undefined
    if (blockedOn !== this.#blockedOn) {
      this.#blockedOn = blockedOn
      this.#need?.end()
      this.#need = isForFibers && this.#lends ? new Need(this.#member, follow) : undefined
    }
    if (blockedOn && !isForFibers && blockedOn !== Effect.never && (this.#lends || neededBy?.size)) {
      this.#endOpenLoan ??= openLoanFor(fiber).join(waitersOf(blockedOn) !== undefined)
    } else {
      this.#endOpenLoan?.()
      this.#endOpenLoan = undefined
    }
  }
}

const accountOf = (member: Member): Account => {
  member.watchers ??= []
  let account = member.watchers.find((watcher) => watcher instanceof Account)
  if (!account) {
    account = new Account(member)
    member.watchers.push(account)
  }
  return account
}

/** A loan can reach a normal fiber that the library has never seen. */
const reach = (fiber: AnyFiber): Member | undefined => {
  if (peek(fiber) || fiber.pollUnsafe()) return peek(fiber)
  const member = memberOf(fiber)
  fiber.setContext(supervised(fiber.context))
  // Any object that is no fiber stands for a wait that any job could end.
  if (mayWaitForFibers(fiber)) member.blockedOn = member
  return member
}

const follow: Follow = (member) => {
  const { blockedOn, fiber, neededBy } = member
  accountOf(member)
  // The lender's own children are no part of its wait.
  return [...(fibersIn(blockedOn) ?? []), ...(neededBy?.size ? childrenOf(fiber) : [])].map(reach)
}

/** Makes the fiber a lender, and returns how to undo that. */
export const startLending = (fiber: AnyFiber): (() => undefined) => {
  const account = accountOf(memberOf(fiber))
  account.calls++
  return () => void account.calls--
}
