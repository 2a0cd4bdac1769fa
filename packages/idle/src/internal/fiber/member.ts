/** What the library knows of a fiber: one that is in a job, was in one, or waits for one. */
import type { TransactionMeta } from "effect/Effect"
import type * as Fiber from "effect/Fiber"
import type { Scheduler } from "effect/Scheduler"
import type { Loop } from "../core/loop.ts"
import type { Job } from "./job.ts"
import type { Need } from "./needs.ts"
import type { InOrder } from "./order.ts"

export type AnyFiber = Fiber.Fiber<unknown, unknown>

/** A fiber's wait for idle time. */
export interface Pause extends InOrder {
  readonly member: Member
  readonly loop: Loop
  /** The scheduler for normal work. */
  readonly base: Scheduler
  readonly cancel: () => void
  /** Ends the wait with no idle time, and runs the fiber now. */
  readonly resume: () => void
}

/** How a feature that only some programs import follows a fiber. */
export interface Watcher {
  readonly onFork?: (child: Member) => void
  /** The fiber has blocked, paused, gone on or ended, or what needs it has changed. */
  readonly onChange: () => void
}

export class Member {
  readonly fiber: AnyFiber
  watchers: Array<Watcher> | undefined
  pause: Pause | undefined

  // From the supervisor.
  parent: Member | undefined
  /** The live fibers that it started, in any way. */
  children: Set<Member> | undefined
  /** The job that forked it. */
  bornIn: Job | undefined
  blocked = false
  /** What it is blocked on, unless that is I/O or a timer. */
  blockedOn: object | undefined
  /** Whether its last wait was for I/O or a timer. */
  waitedForTimer = false

  // From the patches.
  patched = false
  /** The depth of its stack at which the running finalizer began, or -1. */
  finalizerDepth = -1
  /** The depth of its stack when it last produced a value or paused. Frames above that are new. */
  settledDepth = 0

  // From the scheduler.
  /** The job that it last ran in. */
  job: Job | undefined
  /** Whether it has yet to take a step in a job. */
  isNew = true
  /** Its latest fork that stopped before its first step. */
  lastChild: Member | undefined
  /** Whether it, or the fiber that forked it, has run as idle work. Only such a fiber can hold anything. */
  begun = false
  /** The operations that it ran before its pauses, since it last waited or yielded. */
  ops = 0
  /** The steps that it has run past the end of its slice. */
  overrun = 0
  /** Its transaction, whose journal is empty again at the commit. */
  transaction: TransactionMeta | undefined

  /** Set when it has waited its timeout for a permit or a pool item, so that it does not wait it again. */
  overdue = false
  /** The waits that cannot end until it has run, and its own if it is clean-up. */
  neededBy: Set<Need> | undefined
  need: Need | undefined

  constructor(fiber: AnyFiber) {
    this.fiber = fiber
  }

  start(): void {
    this.isNew = false
    this.begun = true
  }

  notify(): void {
    if (this.watchers) for (const watcher of this.watchers) watcher.onChange()
  }

  setPause(pause: Pause | undefined): void {
    this.pause = pause
    // A request may be abandoned with its fibers, and has idle time anyway.
    if (pause && this.begun && !pause.loop.host.perRequest) pausedAfterBeginning.add(this)
    else pausedAfterBeginning.delete(this)
    this.notify()
  }
}

export const pausedAfterBeginning: Set<Member> = new Set()

export const memberKey: unique symbol = /* @__PURE__ */ Symbol()

/** The fiber's member, if it has one. */
export const peek = (fiber: AnyFiber | undefined): Member | undefined =>
  (fiber as { [memberKey]?: Member } | undefined)?.[memberKey]

/** Whether a fiber is part of a job. A job in its context does not say, because contexts get captured. */
export const belongsTo = (member: Member, job: Job): boolean =>
  job.makerId === member.fiber.id ? job.isRunning() : member.bornIn === job

/** The member, and all the live fibers that descend from it. */
export const familyOf = (member: Member): Array<Member> => {
  const family = [member]
  for (const { children } of family) for (const child of children ?? []) family.push(child)
  return family
}
