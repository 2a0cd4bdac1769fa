import type { Scheduler, SchedulerDispatcher } from "effect/Scheduler"
import type { Loop } from "../core/loop.ts"
import { defaultTimeoutMillis, optionalNumber, requireFunction } from "../core/options.ts"
import { current } from "./current.ts"
import type { Job, JobScheduler } from "./job.ts"
import { type AnyFiber, familyOf, type Member, peek } from "./member.ts"
import { byPlace, type Place } from "./order.ts"
import { isStartedByAtom } from "./patches.ts"
import { addTask, promotedTo } from "./promotion.ts"

let pause: ((proceed: () => void) => void) | undefined

/** When `shouldYield` says yes, the next task to be scheduled resumes that fiber. This hands it to `take`. */
export const pauseWith = (take: (proceed: () => void) => void): void => {
  pause = take
}

let flushed: Member | undefined

/** Whether a fiber is running inside a `flush()`, and so must not pause. */
export const isFlushed = (member: Member): boolean => flushed !== undefined && member.job === flushed.job

/** A fiber's own dispatcher. Its tasks are wake-ups, which may be for normal work, and so run promptly. */
export class FiberDispatcher implements SchedulerDispatcher {
  readonly #scheduler: JobScheduler
  readonly #fiber: AnyFiber
  #normal: readonly [Scheduler, SchedulerDispatcher] | undefined
  #last: readonly [Job, Place] | undefined

  constructor(scheduler: JobScheduler, fiber: AnyFiber) {
    this.#scheduler = scheduler
    this.#fiber = fiber
  }

  scheduleTask(wakeUp: () => void, priority: number): void {
    const take = pause
    pause = undefined
    if (take) return take(wakeUp)
    const { task } = current
    const { base, promotions } = this.#scheduler.settings
    const promoted = promotedTo(promotions)
    if (task && task.admits !== "none" && !(promoted ?? task.job.normal ?? flushed)) {
      const { job } = task
      this.#last = [job, job.order.scheduled(priority, this.#last?.[0] === job ? this.#last[1] : undefined)]
      task.wakeUps.push([wakeUp, this.#last[1]])
    } else {
      const normal = promoted ?? base
      if (this.#normal?.[0] !== normal) this.#normal = [normal, normal.makeDispatcher()]
      this.#normal[1].scheduleTask(wakeUp, priority)
    }
  }

  /** `runSync` and an IndexedDB upgrade call this, and need the fiber to have run when it returns. */
  flush(): void {
    const fiber = this.#fiber
    const member = peek(fiber)
    if (!member || member === flushed || isStartedByAtom(fiber)) return this.#normal?.[1].flush()
    // An upgrade's fiber uses a context that the job captured. It must not pause after its later waits either.
    if (member.job?.makerId !== fiber.id) member.bornIn = undefined
    current.task?.job.runWakeUps(current.task)
    const outer = flushed
    flushed = member
    try {
      const paused = familyOf(member).filter((relative) => relative.pause && isFlushed(relative))
      for (const relative of paused.sort((a, b) => byPlace(a.pause!, b.pause!))) relative.pause?.resume()
      this.flush()
      // A fiber gets a new dispatcher each time that its scheduler changes.
      for (let last: unknown = this; !fiber.pollUnsafe() && fiber.currentDispatcher !== last;) {
        last = fiber.currentDispatcher
        fiber.currentDispatcher.flush()
      }
    } finally {
      flushed = outer
    }
  }
}

/** The dispatcher that a user gets from `makeDispatcher()`: its tasks wait for idle time. */
export const idleDispatcher = (scheduler: JobScheduler, loop: Loop): SchedulerDispatcher => {
  /** How to run each waiting task now, with its priority. */
  const waiting = new Map<() => void, number>()
  return {
    scheduleTask: (task, shift) => {
      requireFunction("task", task)
      const { owner, promotions, slice, timeout = defaultTimeoutMillis, ...settings } = scheduler.settings
      const priority = settings.priority + (optionalNumber("priority", shift) ?? 0)
      const bound = loop.host.bindContext<void>(task)
      const run = (): void => {
        withdraw()
        if (waiting.delete(run)) bound()
      }
      const dueAt = owner.dueAt(loop.ration, priority, timeout, loop.host.now())
      const withdraw = addTask(loop, promotions, { run, priority, dueAt, slice, owner }, run)
      waiting.set(run, priority)
    },
    flush: () => {
      while (waiting.size > 0) for (const [run] of [...waiting].sort((a, b) => a[1] - b[1])) run()
    }
  }
}
