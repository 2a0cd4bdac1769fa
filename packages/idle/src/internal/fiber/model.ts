/** The fiber layer's types, which all need each other. A job has members, and a member that waits has a pause. */
import type { TransactionMeta } from "effect/Effect"
import type { Scheduler } from "effect/Scheduler"
import type { LoopHost } from "../core/host.ts"
import type { Limit } from "../core/limit.ts"
import type { Loop } from "../core/loop.ts"
import type { Timeout } from "../core/overdue.ts"
import type { TaskOptions } from "../core/tasks.ts"
import type { AnyFiber } from "../effect/fiber.ts"
import type { Cuttable, Patched } from "../effect/patches.ts"
import type { Steps } from "../effect/steps.ts"

export interface Settings {
  readonly priority: number
  /** Only if the user gave one. */
  readonly timeoutMillis?: number | undefined
  readonly timeout: Timeout
  readonly slice?: number | undefined
  /** Used by fibers that were not given a host. */
  readonly host?: LoopHost | undefined
  /** Its own `maxShare`, and each one around it. */
  readonly limits: ReadonlyArray<Limit>
  readonly steering?: Steering | undefined
  /** Gives the priority of a group that the work follows, in place of `priority`, if the group has one. */
  readonly groupPriority?: (() => number | undefined) | undefined
  /** The scheduler for wake-ups and normal work. */
  readonly base: Scheduler
  readonly promotions: Promotions
}

export interface JobScheduler extends Scheduler {
  readonly settings: Settings
}

/** What can make a job normal work for good. `promotion.ts` has the rest. */
export interface Promotions {
  /** Once it has been promoted, the scheduler that the job follows. */
  scheduler?: Scheduler | undefined
  readonly onWait?: (waiter: Waiter, change: "add" | "delete") => void
}

/** Has a say in when some work's tasks run: its groups, or time slicing. */
export interface Steering {
  /** The name that observers see. */
  readonly name?: string | undefined
  readonly isPaused?: boolean
  /** That of time-sliced work, which needs no idle time. It is used whatever host the fibers were given. */
  readonly host?: LoopHost
  /** Call it when a queue gets its first task, and the result when none is left. */
  readonly addQueue?: (queue: SteeredQueue) => () => void
  /** Adds one of the work's tasks to the loop, and returns how to withdraw it. */
  readonly add: (loop: Loop, options: TaskOptions, settings: Settings) => () => void
  /** The work has held the thread since `start`. */
  readonly charge: (loop: Loop, start: number, hasMore: boolean) => void
}

/** A queue, as a group sees it. */
export interface SteeredQueue {
  /** How many tasks have not started. */
  readonly size: number
  /** Is told when the group has been paused, resumed or updated. */
  onUpdate(): void
}

/** A fiber's wait for idle time. */
export interface Pause {
  readonly waiter: Waiter
  readonly member: Member
  /** Its place in its job's order, with `arrival` to break a tie. `ranks.ts` has the table. */
  readonly rank: number
  readonly arrival: number
  /** Effect's own task that resumes the fiber. It is `null` for a moment, until the fiber's dispatcher is given it. */
  proceed?: (() => void) | null
}

/** What waits in a loop for paused fibers: a job, or a call of `whenIdle`. */
export interface Waiter {
  readonly settings: Settings
  /** Whether the job has taken a step. Only then can it hold anything. */
  begun: boolean
  readonly paused: { readonly items: ReadonlyArray<Pause> }
  cancel(pause: Pause): void
  /** Ends the pause, and runs its fiber now. */
  resume(pause: Pause): void
  /** Sees to it that its urgent fibers run soon, this one among them, if they are then still urgent. */
  hurry(pause?: Pause): void
}

/** An effect and its forks. */
export interface Job extends Waiter {
  readonly paused: Waiter["paused"] & { readonly first: Pause | undefined }
  readonly scheduler: JobScheduler
  /** The fiber that entered the job, if it did not start there. */
  readonly makerId: number | undefined
  /** Whether the effect is still running. Its forks may outlive it. */
  readonly isRunning: () => boolean
  /** The rank of a fiber that the job forks or wakes now. */
  round: number
  /** Counts its pauses. */
  arrivals: number
  /** Counts the runs of steps that plain Effect would have taken with no other task between them. */
  runs: number
  /** Set once it has begun on a host that makes no such job wait. */
  isNormal: boolean
  /** Keeps a fiber waiting until it is first in the job's order. */
  pause(member: Member, loop: Loop, rank: number, arrival: number): void
  /** Takes the thread, in a task of the loop. It calls `start`, if given, and then resumes the fibers in order. */
  hold(loop: Loop, start?: (hold: Hold) => void, urgent?: boolean): void
}

/** A job's hold of the thread. */
export interface Hold extends Cuttable {
  readonly job: Job
  readonly loop: Loop
  /** Whether it is only for the job's urgent fibers. */
  readonly urgent?: boolean | undefined
  /** The rank of the fibers that pause now. */
  rank: number
  /** What the fibers have scheduled, each with its priority. It is missing while those tasks run. */
  readonly wakeUps?: Array<readonly [() => void, number]> | undefined
  /** Counts the steps. It is the loop's clock, unless a first step is being protected. */
  slice: Steps
  /** Set when a fiber waits for what may be a promise that is about to settle. */
  awaitsPromise?: boolean
}

/** Is called when a fiber forks or inherits a `child`, and when it blocks, pauses, goes on or ends. */
export type Watcher = (member: Member, child?: Member) => void

/**
 * What the library knows of a fiber that is in a job, was in one, or waits for one. Every field has a value from the
 * start, so that all members have one shape and are quick to read.
 */
export class Member implements Patched {
  readonly fiber: AnyFiber
  patched = false
  finalizerDepth = -1
  ops = 0
  watchers: Set<Watcher> | undefined = undefined
  pause: Pause | undefined = undefined
  /** For how many reasons others cannot go on until it has run. */
  needed = 0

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
  /** Its job's `runs`, if it blocked in a step in which another fiber was cut, as in a race. */
  blockedInRun: number | undefined = undefined
  /** While it is blocked in clean-up, how to end the urgency of those that it waits for. */
  endNeed: (() => void) | undefined = undefined

  // From the scheduler.
  /** The job that it last ran in. */
  job: Job | undefined = undefined
  /** Whether it has yet to take a step in a job. */
  isNew = true
  /** Its latest fork that stopped before its first step, until that takes it. */
  waitingChild: Member | undefined = undefined
  /** Its transaction, whose journal is empty again at the commit. */
  transaction: TransactionMeta | undefined = undefined

  constructor(fiber: AnyFiber) {
    this.fiber = fiber
  }
}
