import type { Budget } from "./budget.ts"
import type { Host } from "./host.ts"

/** Overdue work gets one part in this many: enough to advance, too little for the foreground to feel. */
const parts = 20

/** A slice is charged at least this, so that work too quick for the clock cannot spin. */
const minChargeMillis = 0.05

/**
 * The longest rest after one slice, and the most time that is made up for after a late timer. Hidden tabs fire timers
 * once a second.
 */
const horizonMillis = 1000

/**
 * Idle time is plentiful once it is this far ahead of the share, and comes in crumbs until then. It is what
 * 8 ms earn: a server's whole period, and less than a quiet frame leaves.
 */
const leadMillis = 160

/** Holds overdue work to its share of the thread. */
export class Ration {
  /** When the next overdue slice may start. */
  nextAt = -Infinity
  /** The first owner makes it, so that a bundle with no owners leaves it out. */
  declare supply?: Supply

  /** Opens an overdue slice for work that fell due at `dueAt`. */
  open(dueAt: number, time: number): void {
    this.nextAt = Math.max(this.nextAt, dueAt, time - horizonMillis)
  }

  /** Closes the slice. */
  charge(millis: number): void {
    this.nextAt += Math.min(Math.max(millis, minChargeMillis) * parts, millis + horizonMillis)
  }

  /** Counts idle time that overdue work got towards its share, so that crumbs do not come on top of it. */
  deduct(millis: number, time: number): void {
    this.nextAt = Math.min(this.nextAt + millis * parts, time + leadMillis)
  }
}

/** What an owner needs to know of the task whose turn it is. */
interface Turn {
  readonly addedAt: number
  readonly dueAt: number
  readonly priority: number
}

/** Tells plenty of idle time from crumbs, by weighing what a loop's work is offered against how long it waits. */
interface Supply {
  /** How much more waiting the recent idle time makes up for. */
  lead: number
  /** Time is counted up to here, so that tasks that wait together or share a slice count once. */
  time: number
}

/**
 * One piece of work, whose tasks starve together: a task goes on with what the last one left of its timeout. Only
 * plenty of idle time, or a long sleep, starts the timeout anew.
 */
export class Owner {
  /** Its last turn in want of idle time, that task's due time, and the priority from which its tasks lack idle time. */
  #last:
    | { readonly ration: Ration; readonly time: number; readonly dueAt: number; readonly priority: number }
    | undefined

  /** Records that a task's turn starts. It is `starved` if it got the turn only by being overdue. */
  record(ration: Ration, { addedAt, dueAt, priority }: Turn, starved: boolean, time: number): void {
    const supply = (ration.supply ??= { lead: 0, time: addedAt })
    if (time > supply.time) {
      supply.lead = Math.max(0, supply.lead - time + Math.max(addedAt, supply.time))
      supply.time = time
    }
    const from = this.#last?.ration === ration ? this.#last.priority : priority
    if (starved || supply.lead < leadMillis) this.#last = { ration, time, dueAt, priority: Math.min(from, priority) }
    else if (priority >= from) this.#last = undefined
  }

  /** Records that the turn was in idle time, and has ended. */
  credit({ budget, host, ration }: { readonly budget: Budget; readonly host: Host; readonly ration: Ration }): void {
    // The whole slice counts, or work that needs little would seem to get little.
    const time = Math.max(budget.end, host.now())
    const supply = ration.supply!
    if (time > supply.time) {
      supply.lead = Math.min(supply.lead, leadMillis) + (time - supply.time) * parts
      supply.time = time
    }
  }

  /** When a task that starts to wait now is overdue. */
  dueAt(ration: Ration, priority: number, timeout: number, time: number): number {
    const last = this.#last
    if (last?.ration !== ration || priority < last.priority || timeout === Infinity || time - last.time >= timeout) {
      return time + timeout
    }
    // Time since the last turn was not spent waiting. It stops a timeout that still runs, and wins back as much of it.
    return last.dueAt > last.time ? Math.min(last.dueAt + 2 * (time - last.time), time + timeout) : last.dueAt
  }
}
