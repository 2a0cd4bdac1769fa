/**
 * Work that has waited out its timeout is overdue, and gets one twentieth of the thread.
 *
 * Say that a job starts to wait at 0, on a thread that stays busy. It is overdue at 1,000 and runs for 1 ms. That is its
 * share of the next 20 ms, so it runs again at 1,020. If it finds 0.5 ms of idle time at 1,030, that is its share of
 * 10 ms more, and it next runs at 1,050 and not at 1,040. Once it gets 8 ms of idle time in a row, it is no longer
 * overdue, and its timeout starts anew.
 */
import type { Due } from "./heap.ts"

const parts = 20

/** A slice is charged at least this, so that work too quick for the clock cannot spin. */
const minChargeMillis = 0.05

/** The longest rest after one slice, and the most that is made up for. Hidden tabs fire timers once a second. */
const horizonMillis = 1000

/** A timer that is later than this shows a process that was frozen or a laptop that slept, which earns nothing. */
const frozenMillis = 1100

/** Idle time is plentiful once it is this far ahead of the share. It is what 8 ms earn: a server's whole period. */
const plentyMillis = 160

/** Holds all of a loop's overdue work to its share. */
export class OverdueShare {
  /** When the next overdue slice may start. */
  nextAt = -Infinity
  /** How much more waiting the recent idle time makes up for. It tells plenty of idle time from little. */
  lead = 0
  /** The lead is counted up to here, so that tasks that wait together or share a slice count once. */
  leadAt = -Infinity

  /** Opens an overdue slice for work that fell due at `dueAt`. */
  open(dueAt: number, time: number): void {
    const from = Math.max(this.nextAt, dueAt)
    this.nextAt = time - from > frozenMillis ? time : Math.max(from, time - horizonMillis)
  }

  /** Closes the slice. */
  charge(millis: number): void {
    this.nextAt += Math.min(Math.max(millis, minChargeMillis) * parts, millis + horizonMillis)
  }

  /** Counts idle time that overdue work got towards its share, so that the share does not come on top of it. */
  deduct(millis: number, time: number): void {
    this.nextAt = Math.min(this.nextAt + millis * parts, time + plentyMillis)
  }

  /** Adds the idle time up to `end` to the lead. */
  earn(end: number): void {
    if (end <= this.leadAt) return
    this.lead = Math.min(this.lead, plentyMillis) + (end - this.leadAt) * parts
    this.leadAt = end
  }
}

type Waited = Pick<Due, "dueAt" | "priority"> & { readonly addedAt: number }

/** A timeout that runs on from one task of a job to the next. Only plenty of idle time, or a long sleep, restarts it. */
export class Timeout {
  /** The last task that ran while idle time was short, and the priority from which tasks lack idle time. */
  #last: (Omit<Waited, "addedAt"> & { readonly share: OverdueShare; readonly time: number }) | undefined

  /** Notes that a task starts. */
  start(share: OverdueShare, { addedAt, dueAt, priority }: Waited, isIdle: boolean, time: number): void {
    const from = this.#last?.share === share ? this.#last.priority : priority
    if (time > share.leadAt) {
      share.lead = Math.max(0, share.lead - time + Math.max(addedAt, share.leadAt))
      share.leadAt = time
    }
    if (!isIdle || share.lead < plentyMillis) this.#last = { share, time, dueAt, priority: Math.min(from, priority) }
    else if (priority >= from) this.#last = undefined
  }

  /** When a task that starts to wait now is overdue. */
  dueAt(share: OverdueShare, priority: number, millis: number, time: number): number {
    const last = this.#last
    if (last?.share !== share || priority < last.priority || millis === Infinity || time - last.time >= millis) {
      return time + millis
    }
    // Time since the last task was not spent waiting. It stops a timeout that still runs, and wins back as much of it.
    return last.dueAt > last.time ? Math.min(last.dueAt + 2 * (time - last.time), time + millis) : last.dueAt
  }
}
