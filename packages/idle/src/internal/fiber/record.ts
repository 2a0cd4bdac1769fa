/** The state of the fiber layer, as plain data: a record for each fiber, and one for the thread. */
import type * as Fiber from "effect/Fiber"
import type { Scheduler } from "effect/Scheduler"
import type { Budget } from "../core/budget.ts"
import type { Loop } from "../core/loop.ts"
import type { Owner } from "../core/ration.ts"
import type { Host } from "../core/host.ts"
import type { Gate } from "./gate.ts"

export type AnyFiber = Fiber.Fiber<unknown, unknown>

export interface Settings {
  readonly priority: number
  readonly timeout: number
  readonly slice: number | undefined
  /** Used by fibers that were not given a host. */
  readonly host: Host | undefined
  /** The scheduler for wake-ups and normal work. */
  readonly base: Scheduler
  readonly gates: ReadonlyArray<Gate>
  readonly owner: Owner
}

/** What the layer needs to know of a lane. */
export interface LaneFacts {
  readonly settings: Settings
  /** The scheduler to run on instead, once a gate is open. */
  readonly urgent: Scheduler | undefined
}

/** One piece of idle work: a fiber's stay on a lane, with all that it forks there. It travels in the context. */
export interface Work {
  readonly lane: LaneFacts
  readonly maker: AnyFiber
  /** Whether the maker is still inside it. */
  readonly isRunning: () => boolean
}

/** The time for which a lane has the thread: one task in a slice. */
export interface Turn {
  readonly lane: LaneFacts
  readonly loop: Loop
  readonly wakeUps: Array<() => void>
  /** Set when a fiber waits for what may be a promise that is about to settle. */
  lingers: boolean
  /** Asked before each step. While it returns true, the step runs although the slice is over. */
  grace: ((fiber: AnyFiber) => boolean) | undefined
}

/** A fiber's wait for idle time. */
export interface Parked {
  readonly cancel: () => void
  /** Ends the wait, and runs the fiber now. */
  readonly resume: () => void
  /** Asks for the fiber to be resumed soon, without idle time. */
  readonly hurry: () => void
}

/** A fiber's part in `lendPriority`. */
export interface Credit {
  /** Whether somebody is waiting for this very fiber. */
  readonly lent: boolean
  readonly onFork: (child: FiberRecord) => void
  /** The fiber has blocked, woken or ended. */
  readonly onChange: () => void
}

/** Counts the milliseconds for which a fiber neither blocks nor parks. */
export interface Stopwatch {
  readonly read: () => number
  readonly start: () => void
  readonly stop: () => void
}

export class FiberRecord {
  readonly fiber: AnyFiber
  parent: FiberRecord | undefined
  /** The live fibers that it started, in any way. */
  children: Set<FiberRecord> | undefined
  /** The idle work that forked it. */
  bornIn: Work | undefined
  /** Work that it was taken out of, by `dispose`. */
  freedFrom: Work | undefined
  /** Whether it, or the fiber that forked it, has run as idle work. Only such a fiber can hold anything. */
  started = false
  /** Whether its finalizers and its interruption are followed. */
  watched = false
  /** The depth of its stack at which the running finalizer began, or -1. */
  finalizerDepth = -1
  /** The depth of its stack when it last produced a value or parked. Frames above that are new. */
  settledDepth = 0
  /** The steps that it has run past the end of its slice. */
  overrun = 0
  /** Set when it has waited its timeout for a permit or a pool item, so that it does not wait it again. */
  overdue = false
  /** What it is blocked on, unless that is I/O or a timer. */
  blockedOn: object | undefined
  parked: Parked | undefined
  credit: Credit | undefined
  stopwatch: Stopwatch | undefined

  constructor(fiber: AnyFiber) {
    this.fiber = fiber
  }
}

/** Thread time that a wait with no known owner may still lend, in milliseconds. */
export interface Allowance {
  left: number
}

export interface Thread {
  turn: Turn | undefined
  /** The fiber that the policy last let run. It runs on unasked, while its `cache` is the same and `budget` lasts. */
  fiber: AnyFiber | undefined
  cache: object | undefined
  budget: Budget | undefined
  /** False while each step must be timed or counted. */
  unasked: boolean
  /** Its `currentOpCount` at the last step that was counted. */
  countedOp: number
  /** The parked fibers that have started. */
  readonly parked: Set<FiberRecord>
  /** The waits that now lend to all started work. */
  readonly openLoans: Set<Allowance>
}
