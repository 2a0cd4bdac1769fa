/** Runs a queue's tasks as fibers, and knows which are running. */
import * as Cause from "effect/Cause"
import * as Context from "effect/Context"
import * as Effect from "effect/Effect"
import * as Exit from "effect/Exit"
import * as Fiber from "effect/Fiber"
import type { Loop } from "../core/loop.ts"
import type { Reason } from "../core/taskQueue.ts"
import type { Job } from "./job.ts"
import { type AnyFiber, type Settings, TaskLane } from "./taskLane.ts"

/** The task that a fiber is part of. */
const CurrentJob = /* @__PURE__ */ Context.Reference<Job | undefined>("effect-idle/CurrentJob", {
  defaultValue: () => undefined
})

export class Runner {
  readonly #settings: Settings
  /** More than one only while the page is being left. */
  readonly #running = new Map<Job, TaskLane>()

  constructor(settings: Settings) {
    this.#settings = settings
  }

  get size(): number {
    return this.#running.size
  }

  fibers(): Array<AnyFiber> {
    return [...this.#running.keys()].map((job) => job.fiber!)
  }

  /** The running task that the fiber is part of. */
  jobOf(fiber: AnyFiber): Job | undefined {
    const job = fiber.getRef(CurrentJob)
    return job && this.#running.has(job) ? job : undefined
  }

  /** Forks a task's fiber. The task counts as running, even if the fiber has ended, until `watch` sees it end. */
  start(job: Job, reason: Reason, loop: Loop): void {
    const { context, request } = job
    const lane = new TaskLane(this.#settings, request.priority)
    const task = Effect.withFiber((fiber) => {
      // The task may interrupt itself before `runFork` returns.
      job.fiber = fiber
      return request.task
    })
    this.#running.set(job, lane)
    lane.start(loop, reason, request.needs, (scheduler) => {
      job.fiber = Effect.runForkWith(Context.add(context, CurrentJob, job))(task, { scheduler })
    })
  }

  /** Calls back when a started task has ended, after logging any failure. */
  watch(job: Job, onEnd: () => void): void {
    job.fiber!.addObserver((exit) => {
      if (Exit.isFailure(exit) && !Cause.hasInterruptsOnly(exit.cause)) {
        Effect.runForkWith(job.context)(Effect.logError("effect-idle: a queued task failed", exit.cause), {
          scheduler: this.#settings.base
        })
      }
      this.#running.delete(job)
      // A job that waited long is in the old generation, and would drag its fiber there.
      job.fiber = undefined
      onEnd()
    })
  }

  hurry(reason: Reason): void {
    for (const lane of this.#running.values()) lane.hurry(reason)
  }

  /** Interrupts a task if it is running, and waits for its end unless `by` is part of it. */
  interrupt(job: Job, by: AnyFiber): Effect.Effect<void> {
    if (job.fiber === undefined) return Effect.void
    return this.jobOf(by) === job ? Effect.sync(() => job.fiber?.interruptUnsafe(by.id)) : Fiber.interrupt(job.fiber)
  }
}
