/**
 * Priority inheritance. A lender's wait for fibers is a loan, which spreads to their descendants and along their own
 * waits. A wait for anything else has no known owner, and is an open loan to all idle work that has started.
 */
import * as Effect from "effect/Effect"
import * as Fiber from "effect/Fiber"
import { childrenOf, mayWaitForFibers, memoize, peek, recordOf, thread, waitersOf, watchingForks } from "./adapter.ts"
import { loopFor } from "./lane.ts"
import type { Allowance, AnyFiber, Credit, FiberRecord } from "./record.ts"
import { CurrentWork } from "./work.ts"

/** The thread time that waits for one thing may lend to all started work. A signal that never comes costs this once. */
const allowanceMillis = 1000

/** An allowance comes back at the rate of overdue work's share, so a consumer that waits again and again lends no more. */
const refillRate = 0.05

class OpenLoan implements Allowance {
  left = allowanceMillis
  #waits = 0
  #refilledAt: number | undefined

  /** Returns how to end the wait. */
  join(time: number): () => void {
    this.left = Math.min(allowanceMillis, this.left + Math.max(0, time - (this.#refilledAt ?? time)) * refillRate)
    this.#refilledAt = time
    this.#waits++
    if (this.left > 0) {
      const first = thread.openLoans.size === 0
      thread.openLoans.add(this)
      if (first) for (const record of thread.parked) record.parked!.hurry()
    }
    return () => {
      if (--this.#waits === 0) thread.openLoans.delete(this)
      thread.unasked = false
    }
  }
}

const openLoanFor = /* @__PURE__ */ memoize((_resource: object) => new OpenLoan())

/** The fibers in what a fiber is blocked on: one, or the members of a race or a join of many. */
const fibersIn = (blockedOn: object | undefined): ReadonlyArray<AnyFiber> | undefined => {
  if (Fiber.isFiber(blockedOn)) return [blockedOn]
  const members =
    blockedOn instanceof Set || Array.isArray(blockedOn) ? [...(blockedOn as Iterable<unknown>)] : undefined
  return members?.every(Fiber.isFiber) ? members : undefined
}

class Loan {
  readonly #borrowers = new Set<Account>()
  readonly #targets: () => Iterable<AnyFiber>

  constructor(targets: () => Iterable<AnyFiber>) {
    this.#targets = targets
    this.spread(targets())
  }

  spread(fibers: Iterable<AnyFiber>): void {
    // A list that grows, because a chain of waits can be deeper than the call stack.
    const reached = [...fibers]
    for (const fiber of reached) {
      if (fiber.pollUnsafe()) continue
      const account = accountOf(fiber)
      if (this.#borrowers.has(account)) continue
      const { blockedOn, children, parked } = account.record
      this.#borrowers.add(account)
      ;(account.loans ??= new Set()).add(this)
      account.updateOpenLoan()
      parked?.hurry()
      for (const child of children ?? []) reached.push(child.fiber)
      for (const child of childrenOf(fiber)) reached.push(child)
      for (const awaited of fibersIn(blockedOn) ?? []) reached.push(awaited)
    }
  }

  drop(account: Account): void {
    this.#borrowers.delete(account)
    account.loans!.delete(this)
    account.updateOpenLoan()
  }

  end(): void {
    for (const account of this.#borrowers) this.drop(account)
    thread.unasked = false
  }

  /** For when a wait in the middle of a chain was given up. */
  renew(): void {
    this.end()
    this.spread(this.#targets())
  }
}

class Account implements Credit {
  readonly record: FiberRecord
  /** The loans that reach it. Most lenders never get one. */
  loans: Set<Loan> | undefined
  /** How many calls of `lendPriority` the fiber is inside. */
  calls = 0
  /** Whether it was forked under one. */
  #forked = false
  /** The fibers that it waits for, and its own loan to them. */
  #awaited: ReadonlyArray<AnyFiber> | undefined
  #loan: Loan | undefined
  #endOpenLoan: (() => void) | undefined

  constructor(record: FiberRecord) {
    this.record = record
    this.#awaited = fibersIn(record.blockedOn)
  }

  get lent(): boolean {
    return this.calls > 0 || !!this.loans?.size
  }

  /** A fork that has gone on to be idle work has no priority to lend. */
  get #lends(): boolean {
    return this.calls > 0 || (this.#forked && this.record.fiber.getRef(CurrentWork) === undefined)
  }

  onFork({ fiber }: FiberRecord): void {
    if (this.calls > 0 || this.#forked) accountOf(fiber).#forked = true
    for (const loan of this.loans ?? []) loan.spread([fiber])
    // A concurrent `forEach` goes on forking while it is blocked.
    this.#loan?.spread([fiber])
  }

  onChange(): void {
    const { record } = this
    // Most requests end without a wait that could lend.
    if (!(record.blockedOn ?? this.#awaited ?? this.#endOpenLoan ?? this.loans)) return
    const gaveUp = this.#awaited?.some((fiber) => !fiber.pollUnsafe() && peek(fiber)?.parent !== record)
    const awaited = (this.#awaited = fibersIn(record.blockedOn))
    this.#loan?.end()
    this.#loan = awaited && this.#lends ? new Loan(() => fibersIn(record.blockedOn) ?? []) : undefined
    for (const loan of Array.from(this.loans ?? [])) {
      if (record.fiber.pollUnsafe()) loan.drop(this)
      else if (awaited) loan.spread(awaited)
      else if (gaveUp) loan.renew()
    }
    this.updateOpenLoan()
  }

  updateOpenLoan(): void {
    const { blockedOn, fiber } = this.record
    if (blockedOn && !this.#awaited && blockedOn !== Effect.never && (!!this.loans?.size || this.#lends)) {
      // A permit or a pool item does come back, so each wait for one has an allowance of its own.
      this.#endOpenLoan ??= (waitersOf(blockedOn) ? new OpenLoan() : openLoanFor(blockedOn)).join(
        loopFor(undefined, fiber).host.now()
      )
    } else {
      this.#endOpenLoan?.()
      this.#endOpenLoan = undefined
    }
  }
}

const accountOf = (fiber: AnyFiber): Account => {
  const unseen = peek(fiber) === undefined
  const record = recordOf(fiber)
  if (unseen) {
    fiber.setContext(watchingForks(fiber.context))
    // Any object that is no fiber stands for a wait with no known owner.
    if (mayWaitForFibers(fiber)) record.blockedOn = record
  }
  return (record.credit ??= new Account(record)) as Account
}

/** Makes the fiber a lender, and returns how to undo that. */
export const startLending = (fiber: AnyFiber): (() => undefined) => {
  const record = recordOf(fiber)
  const account = (record.credit ??= new Account(record)) as Account
  account.calls++
  return () => void account.calls--
}
