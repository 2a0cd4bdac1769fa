/** The tasks that wait in a loop, and which of them is next. */
import { byDueTime, byPriority, type Due } from "./heap.ts"
import type { Timeout } from "./overdue.ts"

export interface TaskOptions {
  readonly run: (overdue: boolean) => void
  readonly priority: number
  /** When the task is overdue, on the host's clock. */
  readonly dueAt: number
  /** Where `dueAt` came from, if the timeout runs on from one task to the next. */
  readonly timeout?: Timeout | undefined
  /** When the work started to wait, if that was before this task was added. */
  readonly since?: () => number
  /** It stands for a queue's tasks. */
  readonly isTicket?: boolean
  /** It is due because a group is owed its share, and not by a timeout. */
  readonly isOwed?: boolean
  /** The name of its group, for observers. */
  readonly group?: string | undefined
  /** The length of its slices, if not the host's. */
  readonly slice?: number | undefined
  /** It follows `requestIdleCallback`: it runs only in a period, and its timeout is met whatever the overdue share. */
  readonly request?: boolean | undefined
  /** It waits for a period that starts after it was added. */
  readonly fresh?: boolean | undefined
  /** Whether it can start with this long promised, which is 0 in a gap. If not, it waits for the next period. */
  readonly fits?: ((millis: number) => boolean) | undefined
}

export interface Task extends Due {
  readonly options: TaskOptions
  readonly addedAt: number
}

export class Tasks {
  size = 0
  #arrivals = 0
  readonly #nextPeriod = new Set<Task>()
  /** Those that do not wait for a new period. */
  readonly ready = byPriority<Task>()
  readonly requestTimeouts = byDueTime<Task>()
  readonly timeouts = byDueTime<Task>()

  add(options: TaskOptions, addedAt: number, dueAt: number): Task {
    const { fresh, priority, request } = options
    const task: Task = { options, addedAt, priority, arrival: this.#arrivals++, dueAt, orderSlot: -1, dueSlot: -1 }
    if (fresh) this.#nextPeriod.add(task)
    else this.ready.add(task)
    if (dueAt < Infinity) (request ? this.requestTimeouts : this.timeouts).add(task)
    this.size++
    return task
  }

  /** Returns whether the task was waiting. */
  remove(task: Task): boolean {
    if (task.orderSlot < 0 && !this.#nextPeriod.delete(task)) return false
    this.ready.remove(task)
    this.timeouts.remove(task)
    this.requestTimeouts.remove(task)
    this.size--
    return true
  }

  startPeriod(): void {
    for (const task of this.#nextPeriod) this.ready.add(task)
    this.#nextPeriod.clear()
  }

  /** Sets aside the tasks that do not fit in `millis` until the next period, and gives the first that does. */
  skipToFitting(millis: number, time: number): Task | undefined {
    for (let task = this.ready.first; task; task = this.ready.first) {
      if (task.dueAt <= time || (task.options.fits?.(millis) ?? true)) return task
      this.ready.remove(task)
      this.#nextPeriod.add(task)
    }
    return undefined
  }
}
