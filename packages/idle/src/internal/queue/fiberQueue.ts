/** The queue behind `makeIdleQueue`. It takes each task from pending to running to gone, and wakes whoever waits for that. */
import * as Effect from "effect/Effect"
import * as Fiber from "effect/Fiber"
import * as Latch from "effect/Latch"
import type * as Scope from "effect/Scope"
import type { Loop } from "../core/loop.ts"
import { type Reason, TaskQueue } from "../core/taskQueue.ts"
import { Capacity, type Producer } from "./capacity.ts"
import { type Job, makeJob, type TaskRequest } from "./job.ts"
import { Runner } from "./runner.ts"
import { type AnyFiber, isUrgent, onUrgent, type Settings } from "./taskLane.ts"
import { Keys, makeTie, onClose, untie } from "./ties.ts"

export class FiberQueue {
  readonly #findLoop: () => Loop
  readonly #settings: Settings
  readonly #scope: Scope.Scope
  readonly #ensureTasksRun: boolean
  readonly #tasks: TaskQueue<Job>
  readonly #capacity: Capacity
  readonly #runner: Runner
  readonly #keys = new Keys<Job>()
  readonly #stopWatchingUrgency: () => void
  readonly #empty = Latch.makeUnsafe(true)
  #state: "open" | "draining" | "closed" = "open"

  constructor(
    findLoop: () => Loop,
    settings: Settings,
    scope: Scope.Scope,
    options: { readonly ensureTasksRun: boolean; readonly capacity: number }
  ) {
    this.#findLoop = findLoop
    this.#settings = settings
    this.#scope = scope
    this.#ensureTasksRun = options.ensureTasksRun
    this.#capacity = new Capacity(options.capacity)
    this.#runner = new Runner(settings)
    this.#tasks = new TaskQueue(findLoop, {
      ...settings,
      ensureTasksRun: options.ensureTasksRun,
      start: (job, reason, loop) => job.within(() => this.#start(job, reason, loop)),
      hurry: (reason) => this.#runner.hurry(reason)
    })
    this.#stopWatchingUrgency = onUrgent(settings, () => this.#tasks.flush())
  }

  get size(): number {
    return this.#tasks.size - this.#capacity.waiting
  }

  /** The running task that the fiber is part of. Such a fiber must never wait for the queue. */
  jobOf(fiber: AnyFiber): Job | undefined {
    return this.#runner.jobOf(fiber)
  }

  push(request: TaskRequest): Effect.Effect<void> {
    return Effect.withFiber((fiber) => this.#enqueue(fiber, makeJob(this.#findLoop().host, fiber, request, undefined)))
  }

  add(part: unknown, request: TaskRequest): Effect.Effect<void, never, Scope.Scope> {
    return Effect.withFiber((fiber) => {
      const tie = makeTie(fiber, part)
      const job = makeJob(this.#findLoop().host, fiber, request, tie)
      return Effect.andThen(
        onClose(tie, (closer) => this.#cancel(job, closer)),
        this.#enqueue(fiber, job)
      )
    })
  }

  flush(fiber: AnyFiber): Effect.Effect<void> {
    this.#tasks.flush()
    return this.awaitEmpty(fiber)
  }

  awaitEmpty(fiber: AnyFiber): Effect.Effect<void> {
    return this.jobOf(fiber) ? Effect.void : this.#empty.await
  }

  /** Producers that wait for room have not added their tasks yet, so those stay. */
  clear(): void {
    this.#capacity.admit(this.#tasks)
    for (const { job } of this.#tasks.entries()) if (!this.#capacity.holds(job.producer)) this.#drop(job)
    this.#settle()
  }

  interrupt(fiber: AnyFiber): Effect.Effect<void> {
    const self = this.jobOf(fiber)
    this.#close()
    const producers = this.#tasks.entries().map(({ job }) => this.#drop(job))
    for (const producer of producers) producer?.resume()
    const fibers = this.#runner.fibers()
    for (const running of fibers) running.interruptUnsafe(fiber.id)
    this.#settle()
    return self ? Effect.void : Effect.asVoid(Fiber.awaitAll(fibers))
  }

  /** The finalizer of the queue's scope. */
  release(fiber: AnyFiber): Effect.Effect<void> {
    if (!this.#ensureTasksRun || this.#state === "closed") return this.interrupt(fiber)
    this.#state = "draining"
    this.#settle()
    return this.flush(fiber)
  }

  #close(): void {
    this.#state = "closed"
    this.#stopWatchingUrgency()
  }

  #enqueue(fiber: AnyFiber, job: Job): Effect.Effect<void> {
    return Effect.callback((resume) => {
      const { request, tie } = job
      if (this.#state === "closed") return (untie(tie), resume(Effect.interrupt))
      if (tie?.scope.state._tag === "Closed" && !this.#keepsTasks) return resume(Effect.void)
      const old = this.#keys.get(tie)
      const entry = old?.entry
      const replaced = old && this.#detach(old)
      if (entry) this.#tasks.replace((job.entry = entry), job, request.priority, request.needs)
      else job.entry = this.#tasks.add(job, request.priority, request.needs, request.front)
      if (old) untie(old.tie)
      this.#keys.set(tie, job)
      // A replacement needs no room. A task that adds to its own queue would wait for itself.
      if ((!old || replaced) && !this.jobOf(fiber)) {
        job.producer = this.#capacity.hold(this.#tasks.size, () =>
          resume(this.#state === "closed" ? Effect.interrupt : Effect.void)
        )
      }
      this.#empty.closeUnsafe()
      replaced?.resume()
      if (isUrgent(this.#settings)) this.#tasks.flush()
      else this.#tasks.advance()
      if (!job.producer) return resume(Effect.void)
      return Effect.sync(() => {
        if (this.#capacity.holds(job.producer)) this.#drop(job)
        this.#settle()
      })
    })
  }

  /** With `ensureTasksRun`, a scope that closes along with the queue or the page does not cancel its tasks. */
  get #keepsTasks(): boolean {
    return this.#tasks.hidden || (this.#ensureTasksRun && this.#scope.state._tag === "Closed")
  }

  #cancel(job: Job, closer: AnyFiber): Effect.Effect<void> {
    if (this.#keepsTasks) return Effect.void
    if (job.entry) {
      this.#drop(job)?.resume()
      this.#settle()
    }
    return this.#runner.interrupt(job, closer)
  }

  /** Ends a task's wait. Returns its producer if that is still to be resumed. */
  #detach(job: Job): Producer | undefined {
    job.entry = undefined
    this.#keys.remove(job.tie)
    if (!this.#capacity.holds(job.producer)) return undefined
    this.#capacity.drop(job.producer)
    return job.producer
  }

  #drop(job: Job): Producer | undefined {
    this.#tasks.remove(job.entry!)
    untie(job.tie)
    return this.#detach(job)
  }

  #start(job: Job, reason: Reason, loop: Loop): void {
    const producer = this.#detach(job)
    this.#runner.start(job, reason, loop)
    producer?.resume()
    this.#capacity.admit(this.#tasks)
    this.#runner.watch(job, () => {
      untie(job.tie)
      this.#tasks.done()
      this.#settle()
    })
  }

  /** Resumes whoever waits for room, or for the queue to be empty. */
  #settle(): void {
    this.#capacity.admit(this.#tasks)
    if (this.#tasks.size + this.#runner.size > 0) return
    if (this.#state === "draining") this.#close()
    this.#empty.openUnsafe()
  }
}
