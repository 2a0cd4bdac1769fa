/** Runs each of a queue's tasks as a job, and knows which are running. */
import * as Cause from "effect/Cause"
import * as Context from "effect/Context"
import * as Effect from "effect/Effect"
import * as Exit from "effect/Exit"
import * as Fiber from "effect/Fiber"
import { MixedScheduler } from "effect/Scheduler"
import type { Loop } from "../core/loop.ts"
import type { Reason, TaskState } from "../core/taskQueue.ts"
import { protectFirstStep } from "../fiber/firstStep.ts"
import { Job, type Settings } from "../fiber/job.ts"
import type { AnyFiber } from "../fiber/member.ts"
import { makePromotion, promote, type Promotion } from "../fiber/promotion.ts"
import { promotable } from "../fiber/settings.ts"
import { CurrentJob, supervised } from "../fiber/supervisor.ts"
import type { Task } from "./task.ts"

/** Names the task that a fiber is part of. The next task may inherit this context, so it holds nothing else of this one. */
const CurrentTask = /* @__PURE__ */ Context.Reference<TaskState | undefined>("effect-idle/CurrentTask", {
  defaultValue: () => undefined
})

interface Running {
  readonly task: Task
  readonly promotion: Promotion
}

export class Runner {
  readonly #settings: Settings
  /** More than one only while the page is being left. */
  readonly #running = new Map<TaskState | undefined, Running>()

  constructor(settings: Settings) {
    this.#settings = settings
  }

  get size(): number {
    return this.#running.size
  }

  fibers(): Array<AnyFiber> {
    return Array.from(this.#running.values(), ({ task }) => task.fiber!)
  }

  /** The running task that the fiber is part of. */
  taskOf(fiber: AnyFiber): Task | undefined {
    return this.#running.get(fiber.getRef(CurrentTask))?.task
  }

  /** Forks a task's fiber. The task counts as running, even if the fiber has ended, until `watch` sees it end. */
  start(task: Task, reason: Reason, loop: Loop): void {
    const { request, state } = task
    const promotion = makePromotion()
    const job = this.#makeJob(state, request.priority, promotion)
    const context = supervised(Context.add(Context.add(task.context, CurrentTask, state), CurrentJob, job))
    const effect = Effect.withFiber((fiber) => {
      // The task may interrupt itself before `runFork` returns.
      task.fiber = fiber
      return request.effect
    })
    const fork = (): void => {
      task.fiber = Effect.runForkWith(context)(effect, { scheduler: job.scheduler })
    }
    this.#running.set(state, { task, promotion })
    if (reason !== "idle") {
      this.#promote(promotion, reason)
      return fork()
    }
    // A queue that has had its `maxShare` rests, and so the task waits in its job.
    if ((this.#settings.limit?.restUntil ?? 0) > loop.host.now()) return fork()
    job.hold(loop, (jobTask) => {
      // A task that needs time was promised it.
      if (request.needs > 0) protectFirstStep(jobTask)
      fork()
    })
  }

  /** A method of its own, so that the job does not hold the task through a closure. */
  #makeJob(state: TaskState, priority: number, promotion: Promotion): Job {
    return new Job(promotable({ ...this.#settings, priority }, promotion), undefined, () => this.#running.has(state))
  }

  /** Calls back when a started task has ended, after logging any failure. */
  watch(task: Task, onEnd: () => void): void {
    const end = (exit: Exit.Exit<unknown, unknown>): void => {
      if (Exit.isFailure(exit) && !Cause.hasInterruptsOnly(exit.cause)) {
        Effect.runForkWith(task.context)(Effect.logError("effect-idle: a queued task failed", exit.cause), {
          scheduler: this.#settings.base
        })
      }
      this.#running.delete(task.state)
      // A task that waited long is in the old generation, and would drag its fiber there.
      task.fiber = undefined
      onEnd()
    }
    // There is no fiber if a supervisor threw as it was made. That has been reported.
    if (task.fiber) task.fiber.addObserver(end)
    else end(Exit.void)
  }

  /** Runs the rest of the running tasks at normal priority. */
  promote(reason: Reason): void {
    for (const { promotion } of this.#running.values()) this.#promote(promotion, reason)
  }

  /** A page that is being left has microtasks, but no later turn. */
  #promote(promotion: Promotion, reason: Reason): void {
    promote(promotion, reason === "hidden" ? new MixedScheduler("sync") : this.#settings.base)
  }

  /** Interrupts a task if it is running, and waits for its end unless `by` is part of it. */
  interrupt(task: Task, by: AnyFiber): Effect.Effect<void> {
    if (task.fiber === undefined) return Effect.void
    return this.taskOf(by) === task
      ? Effect.sync(() => task.fiber?.interruptUnsafe(by.id))
      : Fiber.interrupt(task.fiber)
  }
}
