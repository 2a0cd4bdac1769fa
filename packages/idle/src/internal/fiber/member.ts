/** What the library knows of a fiber: one that is in a job, was in one, or waits for one. */
import type { TransactionMeta } from "effect/Effect"
import * as Fiber from "effect/Fiber"
import type { Loop } from "../core/loop.ts"
import type { Job, Settings } from "./job.ts"

export type AnyFiber = Fiber.Fiber<unknown, unknown>

/** A fiber's wait for idle time. */
export interface Pause {
  readonly waiter: Waiter
  readonly member: Member
  /** Its place in its job's order. `scheduler.ts` has the table of ranks. */
  readonly rank: number
  readonly arrival: number
  /** Effect's own task that resumes the fiber. It is `null` for a moment, until the fiber's dispatcher is given it. */
  proceed?: (() => void) | null
}

export const compareRank = (a: Pause, b: Pause): number => a.rank - b.rank || a.arrival - b.arrival

/** What waits in a loop for paused fibers: a job, or a call of `whenIdle`. */
export interface Waiter {
  readonly settings: Settings
  /** Whether the job has taken a step. Only then can it hold anything. */
  readonly begun: boolean
  readonly paused: { readonly items: ReadonlyArray<Pause> }
  cancel(pause: Pause): void
  /** Ends the pause, and runs its fiber now. */
  resume(pause: Pause): void
  /** Sees to it that its urgent fibers run soon, this one among them, if they are then still urgent. */
  hurry(pause?: Pause): void
}

/** Is called when a fiber forks or inherits a `child`, and when it blocks, pauses, goes on or ends. */
export type Watcher = (member: Member, child?: Member) => void

/** Every field has a value from the start, so that all members have one shape and are quick to read. */
export class Member {
  readonly fiber: AnyFiber
  watchers: Set<Watcher> | undefined = undefined
  pause: Pause | undefined = undefined

  // From the supervisor.
  parent: Member | undefined = undefined
  /** The live fibers that it started, in any way. */
  children: Set<Member> | undefined = undefined
  /** The job that forked it. */
  bornIn: Job | undefined = undefined
  /** What it is blocked on: `null` for I/O or a timer. */
  blockedOn: object | null | undefined = undefined
  /** Whether its last wait was for I/O or a timer. */
  byTimer = false
  /** How to end its `Need`, while it is blocked in clean-up. */
  endNeed: (() => void) | undefined = undefined

  // From the patches.
  patched = false
  /** The depth of its stack at which the running finalizer began, or -1. */
  finalizerDepth = -1

  // From the scheduler.
  /** The job that it last ran in. */
  job: Job | undefined = undefined
  /** Whether it has yet to take a step in a job. */
  isNew = true
  /** Its latest fork that stopped before its first step, until that takes it. */
  waitingChild: Member | undefined = undefined
  /** The operations that it ran before its pauses, since it last waited or yielded. */
  ops = 0
  /** Its job's `goes`, if it blocked in a step in which another fiber was cut, as in a race. */
  blockedInGo: number | undefined = undefined
  /** Its transaction, whose journal is empty again at the commit. */
  transaction: TransactionMeta | undefined = undefined

  /** For how many reasons others cannot go on until it has run. */
  needed = 0

  constructor(fiber: AnyFiber) {
    this.fiber = fiber
  }
}

export const memberKey: unique symbol = /* @__PURE__ */ Symbol()

/** The fiber's member, if it has one. */
export const peek = (fiber: AnyFiber | undefined): Member | undefined =>
  (fiber as { [memberKey]?: Member } | undefined)?.[memberKey]

/** The fibers in what a fiber is blocked on: one, or those of a race or a join of many. */
export const fibersIn = (blockedOn: unknown): Array<AnyFiber> | undefined => {
  const all = blockedOn instanceof Set || Array.isArray(blockedOn) ? [...(blockedOn as Set<unknown>)] : [blockedOn]
  return all.every(Fiber.isFiber) ? all : undefined
}

/** Whether a fiber is part of a job. A job in its context does not say, because contexts get captured. */
export const belongsTo = (member: Member, job: Job): boolean =>
  job.makerId === member.fiber.id ? job.isRunning() : member.bornIn === job

export const addWatcher = (member: Member, watcher: Watcher): void => {
  member.watchers ??= new Set()
  member.watchers.add(watcher)
}

export const notify = (member: Member, child?: Member): void =>
  member.watchers?.forEach((watcher) => watcher(member, child))

export const setPause = (member: Member, pause: Pause | undefined): void => {
  member.pause = pause
  notify(member)
}

export const resumeIfPaused = ({ pause }: Member): void => pause?.waiter.resume(pause)

export const hurryIfPaused = ({ pause }: Member): void => pause?.waiter.hurry(pause)

/** Those that have paused fibers, oldest first. A Cloudflare request's are left out, as it may be abandoned. */
export const allWaiters: Set<Waiter> = new Set()

export const listWaiter = (waiter: Waiter, loop: Loop, change: "add" | "delete"): void => {
  if (!loop.host.perRequest) allWaiters[change](waiter)
  waiter.settings.promotions.onWait?.(waiter, change)
}

/** Those of the members that are paused, in the order in which their jobs would resume them. */
export const pausedInOrder = (members: Iterable<Member>): Array<Member> =>
  [...members].filter((member) => member.pause).sort((a, b) => compareRank(a.pause!, b.pause!))
