/** Runs each of a queue's tasks as a job, and knows which are running. */
import * as Cause from "effect/Cause"
import * as Context from "effect/Context"
import * as Effect from "effect/Effect"
import * as Exit from "effect/Exit"
import * as Fiber from "effect/Fiber"
import { MixedScheduler, type Scheduler } from "effect/Scheduler"
import { byPriority, type Waiting } from "../core/heap.ts"
import type { Loop } from "../core/loop.ts"
import type { Pace, TaskState } from "../core/taskQueue.ts"
import type { AnyFiber } from "../effect/fiber.ts"
import { protectFirstStep } from "../fiber/firstStep.ts"
import { JobImpl } from "../fiber/job.ts"
import { CurrentJob } from "../fiber/member.ts"
import type { Job, JobScheduler, Settings } from "../fiber/model.ts"
import { promote, type Promotion } from "../fiber/promotion.ts"
import { promotable } from "../fiber/settings.ts"
import { memberOf, supervised } from "../fiber/supervisor.ts"
import { makeUrgent } from "../fiber/urgent.ts"
import type { QueuedEffect } from "./task.ts"
import { Keys } from "./ties.ts"

/** Names the task that a fiber is part of. The next task may inherit this context, so it holds nothing else of this one. */
const CurrentTask = /* @__PURE__ */ Context.Reference<TaskState | undefined>("effect-idle/CurrentTask", {
  defaultValue: () => undefined
})

/** Its `priority` is the serial number of its entry. */
interface Running extends Waiting {
  readonly task: QueuedEffect
  readonly promotion: Promotion
}

/**
 * A page that is being left has microtasks but no later turn, and a frame that is removed has neither. So this scheduler
 * uses microtasks, and has one dispatcher, whose `flush` runs all that is ready.
 */
const lastTurnScheduler = (): Scheduler => {
  const scheduler = new MixedScheduler("sync")
  const dispatcher = scheduler.makeDispatcher()
  return Object.assign(scheduler, { makeDispatcher: () => dispatcher })
}

export class Runner {
  readonly #settings: Settings
  readonly #concurrency: number
  readonly #running = new Map<TaskState | undefined, Running>()
  readonly #byAge = byPriority<Running>()
  readonly #keys = new Keys<QueuedEffect>()
  /** Each running task is in one of these two. The second has how to end its urgency. */
  readonly #idle = new Set<Running>()
  readonly #urgent = new Map<Running, () => void>()

  constructor(settings: Settings, concurrency: number) {
    this.#settings = settings
    this.#concurrency = concurrency
  }

  get size(): number {
    return this.#running.size
  }

  /** The serial number of the oldest running task, or `Infinity`. */
  get oldestSerial(): number {
    return this.#byAge.first?.priority ?? Infinity
  }

  fibers(): Array<AnyFiber> {
    return Array.from(this.#running.values()).flatMap(({ task }) => task.fiber ?? [])
  }

  /** The running task that the fiber is part of. */
  taskOf(fiber: AnyFiber): QueuedEffect | undefined {
    return this.#running.get(fiber.getRef(CurrentTask))?.task
  }

  hasRoomFor(task: QueuedEffect): boolean {
    return this.size < this.#concurrency && !this.#keys.get(task.tie)
  }

  /** Forks a task's fiber. The task counts as running, even if the fiber has ended, until `watch` sees it end. */
  start(task: QueuedEffect, serial: number, pace: Pace, loop: Loop, leaving: boolean): void {
    const { request, state } = task
    const { priority } = request
    const own = priority === undefined ? this.#settings : { ...this.#settings, priority, groupPriority: undefined }
    const [scheduler, promotion] = promotable(own)
    const running = { task, promotion, priority: serial, arrival: 0, orderSlot: -1 }
    const job = this.#makeJob(state, scheduler)
    const context = supervised(Context.add(Context.add(task.context, CurrentTask, state), CurrentJob, job))
    const effect = Effect.withFiber((fiber) => {
      // The task may interrupt itself before `runFork` returns.
      task.fiber = fiber
      return request.effect
    })
    const fork = (): void => {
      task.fiber = Effect.runForkWith(context)(effect, { scheduler })
    }
    this.#running.set(state, running)
    this.#byAge.add(running)
    this.#idle.add(running)
    if (this.#concurrency > 1) this.#keys.set(task.tie, task)
    if (pace === "unbroken") {
      const lastTurn = leaving ? lastTurnScheduler() : undefined
      promote(promotion, lastTurn ?? this.#settings.base)
      fork()
      return lastTurn?.makeDispatcher().flush()
    }
    job.hold(loop, (hold) => {
      // A task that needs time was promised it. One that paused before its first step could be overtaken by the next.
      if (request.needs > 0 || this.#concurrency > 1) protectFirstStep(hold)
      fork()
    })
    if (pace === "urgent") this.#hurry(running)
  }

  /** A method of its own, so that the job does not hold the task through a closure. */
  #makeJob(state: TaskState, scheduler: JobScheduler): Job {
    return new JobImpl(scheduler, undefined, () => this.#running.has(state))
  }

  /** Calls back when a started task has ended, after logging any failure. */
  watch(task: QueuedEffect, onEnd: () => void): void {
    const end = (exit: Exit.Exit<unknown, unknown>): void => {
      if (Exit.isFailure(exit) && !Cause.hasInterruptsOnly(exit.cause)) {
        Effect.runForkWith(task.context)(Effect.logError("effect-idle: a queued task failed", exit.cause), {
          scheduler: this.#settings.base
        })
      }
      this.#forget(this.#running.get(task.state)!)
      // A task that waited long is in the old generation, and would drag its fiber there.
      task.fiber = undefined
      onEnd()
    }
    // There is no fiber if a supervisor threw as it was made. That has been reported.
    if (task.fiber) task.fiber.addObserver(end)
    else end(Exit.void)
  }

  #forget(running: Running): void {
    running.promotion.end()
    this.#calm(running)
    this.#idle.delete(running)
    this.#byAge.remove(running)
    this.#running.delete(running.task.state)
    if (this.#concurrency > 1) this.#keys.remove(running.task.tie)
  }

  /** Makes the tasks that are running now urgent. */
  hurry(): void {
    for (const running of this.#idle) this.#hurry(running)
  }

  /** Makes them idle work again. */
  calm(): void {
    for (const running of this.#urgent.keys()) this.#calm(running)
  }

  #hurry(running: Running): void {
    const { fiber } = running.task
    if (!fiber || fiber.pollUnsafe() || !this.#idle.delete(running)) return
    this.#urgent.set(running, makeUrgent(memberOf(fiber)))
  }

  #calm(running: Running): void {
    const endUrgency = this.#urgent.get(running)
    this.#urgent.delete(running)
    this.#idle.add(running)
    endUrgency?.()
  }

  /** Runs the running tasks with no break while the page is being left, and in slices again if it comes back. */
  setLeaving(leaving: boolean): void {
    const scheduler = leaving ? lastTurnScheduler() : undefined
    for (const { promotion } of this.#running.values()) {
      if (scheduler) promote(promotion, scheduler)
      else promotion.scheduler = undefined
    }
    scheduler?.makeDispatcher().flush()
  }

  /** Interrupts a task if it is running, and waits for its end unless `by` is part of it. */
  interrupt(task: QueuedEffect, by: AnyFiber): Effect.Effect<void> {
    if (task.fiber === undefined) return Effect.void
    return this.taskOf(by) === task
      ? Effect.sync(() => task.fiber?.interruptUnsafe(by.id))
      : Fiber.interrupt(task.fiber)
  }
}
