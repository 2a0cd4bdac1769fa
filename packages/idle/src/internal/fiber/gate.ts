import type { Scheduler, SchedulerDispatcher } from "effect/Scheduler"
import type { Loop, TaskOptions } from "../core/loop.ts"

/** Holds work to idle time until it is opened: by `dispose`, by a flush, or because a result is needed now. */
export class Gate {
  /** Once the gate is open, the scheduler that the work runs on. */
  scheduler: Scheduler | undefined
  /** Takes each waiting task out of its loop, and returns how to run it. */
  readonly waiting: Set<() => () => void> = new Set()
  /** Whether it outlives requests, and so must not hold the tasks of one that may be abandoned. */
  lasting = false

  open(scheduler: Scheduler, dispatcher?: SchedulerDispatcher): void {
    this.scheduler = scheduler
    for (const release of this.waiting) (dispatcher ??= scheduler.makeDispatcher()).scheduleTask(release(), 0)
  }
}

/** Adds a task to a loop, to run as `urgently` instead if one of the gates opens first. Returns how to cancel it. */
export const park = (
  loop: Loop,
  gates: ReadonlyArray<Gate>,
  options: TaskOptions,
  urgently: () => void
): (() => void) => {
  const cancel = (): void => {
    loop.remove(task)
    for (const gate of gates) gate.waiting.delete(release)
  }
  const release = (): (() => void) => {
    cancel()
    return urgently
  }
  const task = loop.add({
    ...options,
    run: (overdue) => {
      cancel()
      options.run(overdue)
    }
  })
  for (const gate of gates) if (!(gate.lasting && loop.host.perRequest)) gate.waiting.add(release)
  return cancel
}
