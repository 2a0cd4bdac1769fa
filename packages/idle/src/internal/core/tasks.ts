/** The tasks that wait in a loop, and which of them is next. */
import { byDueTime, byPriority, type Due } from "./heap.ts"
import { memoize } from "./memoize.ts"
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
  /** Give these through `onTerms`. */
  readonly terms?: Terms
}

/** What a task asks for beyond a turn. A job's asks for nothing. */
export interface Terms {
  /** As for `requestIdleCallback`, its timeout is met whatever the overdue share. */
  readonly request?: boolean
  /** It waits for a period that starts after it was added. */
  readonly fresh?: boolean
  /** Whether it can start with this long promised, which is 0 in a gap. If not, it waits for the next period. */
  readonly fits?: (millis: number) => boolean
}

export interface Task extends Due {
  readonly options: TaskOptions
  readonly addedAt: number
}

export class Tasks {
  size = 0
  #arrivals = 0
  /** Those that do not wait for a new period. */
  readonly ready = byPriority<Task>()
  readonly timeouts = byDueTime<Task>()

  add(options: TaskOptions, addedAt: number, dueAt: number): Task {
    const { priority } = options
    const task: Task = { options, addedAt, priority, arrival: this.#arrivals++, dueAt, orderSlot: -1, dueSlot: -1 }
    this.ready.add(task)
    if (dueAt < Infinity) this.timeouts.add(task)
    termsOf?.(this).admit(task)
    this.size++
    return task
  }

  /** Returns whether the task was waiting. */
  remove(task: Task): boolean {
    if (task.orderSlot < 0 && !termsOf?.(this).nextPeriod.delete(task)) return false
    this.ready.remove(task)
    this.timeouts.remove(task)
    termsOf?.(this).timeouts.remove(task)
    this.size--
    return true
  }
}

/** Meets the terms of a loop's tasks. */
const keepTerms = ({ ready, timeouts: shared }: Tasks) => {
  const nextPeriod = new Set<Task>()
  const timeouts = byDueTime<Task>()

  const setAside = (task: Task): void => {
    ready.remove(task)
    nextPeriod.add(task)
  }

  const admit = (task: Task): void => {
    const { terms } = task.options
    if (terms?.fresh) setAside(task)
    if (!terms?.request || task.dueSlot < 0) return
    shared.remove(task)
    timeouts.add(task)
  }

  const startPeriod = (): void => {
    for (const task of nextPeriod) ready.add(task)
    nextPeriod.clear()
  }

  /** Sets aside tasks until the first is one that can start with `millis` promised. */
  const skipToFitting = (millis: number, time: number): void => {
    while (ready.first && ready.first.dueAt > time && ready.first.options.terms?.fits?.(millis) === false) {
      setAside(ready.first)
    }
  }

  return { nextPeriod, timeouts, admit, startPeriod, skipToFitting }
}

/** It is set when a task first has terms, so a program with nothing but jobs pays for none of this. */
export let termsOf: ((tasks: Tasks) => ReturnType<typeof keepTerms>) | undefined

export const onTerms = (terms: Terms): Terms => {
  termsOf ??= memoize(keepTerms)
  return terms
}
