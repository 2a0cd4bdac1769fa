import type { Scheduler, SchedulerDispatcher } from "effect/Scheduler"

export interface Waiter {
  /** Stops waiting for idle time, and returns how to run. */
  readonly release: () => () => void
}

/** Holds work to idle time until it is opened: by `dispose`, by a flush, or because a result is needed now. */
export class Gate {
  /** Once the gate is open, the scheduler that the work runs on. */
  scheduler: Scheduler | undefined
  readonly waiting: Set<Waiter> = new Set()
  /** Whether it outlives requests, and so must not hold the tasks of one that may be abandoned. */
  lasting = false

  open(scheduler: Scheduler, dispatcher?: SchedulerDispatcher): void {
    this.scheduler = scheduler
    for (const waiter of this.waiting) (dispatcher ??= scheduler.makeDispatcher()).scheduleTask(waiter.release(), 0)
  }
}
