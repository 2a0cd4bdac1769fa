/** The tasks that wait in a loop, and which of them is next. */
import { byDueTime, byPriority, type Waiting } from "./heap.ts"
import type { Owner } from "./ration.ts"

export interface TaskOptions {
  readonly run: (overdue: boolean) => void
  readonly priority: number
  /** When the task is overdue, on the host's clock. */
  readonly dueAt: number
  /** When the work started to wait, if that was before this task was added. */
  readonly since?: () => number
  /** The length of its slices, if not the host's. */
  readonly slice?: number | undefined
  /** It does not start with less than this left in the period, unless it is overdue. */
  readonly needs?: number | undefined
  readonly owner?: Owner | undefined
  /** It follows `requestIdleCallback`: it waits for a new period, and its timeout is met whatever the ration. */
  readonly request?: boolean | undefined
  /** It overtakes no request that arrived before the count of `arrivals` reached this. */
  readonly behind?: number | undefined
  /** It waits for a new period, as a request does, and then runs like any task. */
  readonly fresh?: boolean | undefined
}

export interface Task extends Waiting {
  readonly options: TaskOptions
  readonly addedAt: number
}

export class Agenda {
  size = 0
  /** How many tasks have been added. */
  arrivals = 0
  readonly #ready = byPriority<Task>()
  readonly #nextPeriod = new Set<Task>()
  readonly #timeouts = byDueTime<Task>()
  readonly #requestTimeouts = byDueTime<Task>()
  /** The requests that wait, oldest first. */
  readonly #requests = new Set<Task>()

  /** Whether some task does not wait for a new period. */
  get hasReady(): boolean {
    return this.#ready.first !== undefined
  }

  /** The request that falls due first. */
  get firstRequest(): Task | undefined {
    return this.#requestTimeouts.first
  }

  /** The same among the other tasks. */
  get firstOther(): Task | undefined {
    return this.#timeouts.first
  }

  add(options: TaskOptions, addedAt: number, dueAt: number): Task {
    const { fresh, priority, request } = options
    const task: Task = { options, addedAt, priority, arrival: this.arrivals++, dueAt, orderSlot: -1, dueSlot: -1 }
    if (request) this.#requests.add(task)
    if (request || fresh) this.#nextPeriod.add(task)
    else this.#ready.add(task)
    if (dueAt < Infinity) (request ? this.#requestTimeouts : this.#timeouts).add(task)
    this.size++
    return task
  }

  /** Returns whether the task was waiting. */
  remove(task: Task): boolean {
    if (task.orderSlot < 0 && !this.#nextPeriod.delete(task)) return false
    this.#ready.remove(task)
    this.#timeouts.remove(task)
    if (task.options.request) this.#requests.delete(task)
    this.#requestTimeouts.remove(task)
    this.size--
    return true
  }

  startPeriod(): void {
    for (const task of this.#nextPeriod) this.#ready.add(task)
    this.#nextPeriod.clear()
  }

  /** The first task that can run in a gap, or with `millis` left. Those ahead of it wait for the next period. */
  nextThatFits(millis: number, gap: boolean, time: number): Task | undefined {
    if (millis <= 0 && !gap) return undefined
    for (let task; (task = this.#ready.first);) {
      const { behind, needs = 0, request } = task.options
      const inTurn = behind === undefined || behind <= (this.#requests.values().next().value?.arrival ?? behind)
      if ((inTurn && (gap ? needs === 0 && !request : needs <= millis)) || task.dueAt <= time) return task
      this.#ready.remove(task)
      this.#nextPeriod.add(task)
    }
    return undefined
  }
}
