import type { Scheduler, SchedulerDispatcher } from "effect/Scheduler"
import type { TaskOptions } from "../core/agenda.ts"
import type { Loop } from "../core/loop.ts"

/** Makes jobs urgent for good: at `dispose`, at a queue's flush, or because a result is needed now. */
export class Promotion {
  /** Once it has happened, the scheduler that the jobs follow. */
  scheduler: Scheduler | undefined
  /** Each withdraws a task from its loop, and returns how to run without idle time. */
  readonly listeners: Set<() => () => void> = new Set()
  /** Whether it outlives requests, and so must not hold the tasks of one that may be abandoned. */
  lasting = false
  over = false

  /** Call it when the effect that it is for has ended. Jobs that start later do not inherit it. */
  end(): void {
    this.over = true
  }

  promote(scheduler: Scheduler, dispatcher: SchedulerDispatcher = scheduler.makeDispatcher()): void {
    this.scheduler = scheduler
    for (const listener of this.listeners) dispatcher.scheduleTask(listener(), 0)
  }
}

/** The scheduler of the first promotion that has happened. */
export const promotedTo = (promotions: ReadonlyArray<Promotion>): Scheduler | undefined =>
  promotions.find((promotion) => promotion.scheduler)?.scheduler

/** Adds a task to a loop, and returns how to withdraw it. If a promotion comes first, `urgently` runs in its place. */
export const addTask = (
  loop: Loop,
  promotions: ReadonlyArray<Promotion>,
  options: TaskOptions,
  urgently: () => void
): (() => void) => {
  let withdrawn = false
  const leave = (): void => {
    loop.remove(task)
    for (const promotion of promotions) promotion.listeners.delete(listener)
  }
  const listener = (): (() => void) => {
    leave()
    return () => void (withdrawn || urgently())
  }
  const run = (overdue: boolean): void => {
    leave()
    options.run(overdue)
  }
  const task = loop.add({ ...options, run })
  for (const { lasting, listeners } of promotions) if (!(lasting && loop.host.perRequest)) listeners.add(listener)
  promotedTo(promotions)?.makeDispatcher().scheduleTask(listener(), 0)
  return () => {
    withdrawn = true
    leave()
  }
}
