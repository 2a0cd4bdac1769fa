/** Effect schedules a fiber's wake-ups, and its own resumption after a yield, on the fiber's dispatcher. */
import * as Effect from "effect/Effect"
import type { Scheduler, SchedulerDispatcher } from "effect/Scheduler"
import { guarded } from "../core/loop.ts"
import { optionalNumber, requireFunction } from "../core/options.ts"
import { flushAll } from "../effect/dispatchers.ts"
import type { AnyFiber } from "../effect/fiber.ts"
import { isStartedByAtom } from "../effect/services.ts"
import { currentHold, runWakeUps } from "./hold.ts"
import { peek, resumeIfPaused } from "./member.ts"
import type { JobScheduler, Member, Settings } from "./model.ts"
import { compareRank } from "./ranks.ts"

let flushed: Member | undefined

/** Whether a fiber is running inside a `flush()`, and so must not pause. */
export const isFlushed = (member: Member): boolean => !!flushed && member.job === flushed.job

/** A fiber's own dispatcher. Its tasks are wake-ups, which may be for normal work, and so run promptly. */
export class FiberDispatcher implements SchedulerDispatcher {
  readonly #scheduler: JobScheduler
  readonly #fiber: AnyFiber
  #normalScheduler: Scheduler | undefined
  #normal: SchedulerDispatcher | undefined

  constructor(scheduler: JobScheduler, fiber: AnyFiber) {
    this.#scheduler = scheduler
    this.#fiber = fiber
  }

  scheduleTask(wakeUp: () => void, priority: number): void {
    // When `shouldYield` has said yes, the fiber's next task is the one that resumes it.
    const pause = peek(this.#fiber)?.pause
    if (pause?.proceed === null) {
      pause.proceed = wakeUp
      return
    }
    const { base, promotions } = this.#scheduler.settings
    const promoted = promotions.scheduler
    if (currentHold?.wakeUps && !promoted && !currentHold.job.isNormal && !flushed) {
      currentHold.wakeUps.push([wakeUp, priority])
    } else {
      const scheduler = promoted ?? base
      if (this.#normalScheduler !== scheduler) this.#normal = scheduler.makeDispatcher()
      this.#normalScheduler = scheduler
      this.#normal!.scheduleTask(wakeUp, priority)
    }
  }

  /** `runSync` and an IndexedDB upgrade call this, and need the fiber to have run when it returns. */
  flush(): void {
    const fiber = this.#fiber
    const member = peek(fiber)
    if (!member || member === flushed || isStartedByAtom(fiber)) return this.#normal?.flush()
    // An upgrade's fiber uses a context that the job captured. It must not pause after its later waits either.
    if (member.job?.makerId !== fiber.id) member.bornIn = undefined
    if (currentHold) runWakeUps(currentHold)
    const outer = flushed
    const family = new Set([member])
    for (const { children } of family) children?.forEach((child) => family.add(child))
    flushed = member
    try {
      const paused = [...family].filter((each) => each.pause && isFlushed(each))
      paused.sort((a, b) => compareRank(a.pause!, b.pause!)).forEach(resumeIfPaused)
      this.flush()
      flushAll(fiber)
    } finally {
      flushed = outer
    }
  }
}

/** The dispatcher that a user gets from `makeDispatcher()`. Each of its tasks is a job, and so waits for idle time. */
export const idleDispatcher = (
  settings: Settings,
  schedulerWith: (settings: Settings) => Scheduler
): SchedulerDispatcher => {
  const waiting = new Map<AnyFiber, number>()
  return {
    scheduleTask: (task, shift) => {
      requireFunction("task", task)
      const priority = settings.priority + (optionalNumber("priority", shift) ?? 0)
      const job = Effect.gen(function* () {
        // It must not run inside this call, even after `dispose`.
        yield* Effect.yieldNow
        waiting.delete(fiber)
        guarded(settings.host!, task)
      })
      const fiber: AnyFiber = Effect.runFork(job, { scheduler: schedulerWith({ ...settings, priority }) })
      waiting.set(fiber, priority)
    },
    flush: () => {
      while (waiting.size > 0) {
        for (const [fiber] of [...waiting].sort((a, b) => a[1] - b[1])) {
          waiting.delete(fiber)
          fiber.currentDispatcher.flush()
        }
      }
    }
  }
}
