/** What the library knows of a fiber: one that is in a job, was in one, or waits for one. */
import type { TransactionMeta } from "effect/Effect"
import * as Fiber from "effect/Fiber"
import { comparePriority, type Waiting } from "../core/heap.ts"
import type { Loop } from "../core/loop.ts"
import type { JobTask } from "./current.ts"
import type { Job, Settings } from "./job.ts"

export type AnyFiber = Fiber.Fiber<unknown, unknown>

/** A fiber's wait for idle time. Its `priority` is its rank in its job's order. */
export interface Pause extends Waiting {
  readonly member: Member
  readonly loop: Loop
  readonly settings: Pick<Settings, "base" | "promotions">
  readonly cancel: () => void
  /** Ends the wait, and runs the fiber now: in its job's task, if it is to have a slice. */
  readonly resume: (task?: JobTask) => void
}

/** The place in a job's order at which the step that a fiber blocked in would have ended, had there been no cut. */
export interface CutWait extends Waiting {
  readonly member: Member
}

/** Is called when a fiber forks a `child`, and when it blocks, pauses, goes on or ends. */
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
  /** Set while it may have blocked only because of a cut. Plain Effect would not have waited, so its count goes on. */
  cutWait: CutWait | undefined = undefined
  /** Its transaction, whose journal is empty again at the commit. */
  transaction: TransactionMeta | undefined = undefined

  /** How many urgent waits cannot end until it has run. */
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

/** All paused fibers, but for those of a Cloudflare request, which may be abandoned. */
export const allPaused: Set<Member> = new Set()

export const setPaused = (pause: Pause, paused: boolean): void => {
  const { loop, member, settings } = pause
  const change = paused ? "add" : "delete"
  member.pause = paused ? pause : undefined
  if (!loop.host.perRequest) allPaused[change](member)
  settings.promotions.onPause?.(member, change)
  notify(member)
}

/** Those of the members that are paused, in the order in which their jobs would resume them. */
export const pausedInOrder = (members: Iterable<Member>): Array<Member> =>
  [...members].filter((member) => member.pause).sort((a, b) => comparePriority(a.pause!, b.pause!))
