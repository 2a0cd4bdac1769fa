/** The queue behind `makeIdleQueue`. It takes each task from pending to running to gone, and wakes whoever waits for that. */
import * as Effect from "effect/Effect"
import * as Fiber from "effect/Fiber"
import * as Latch from "effect/Latch"
import type * as Scope from "effect/Scope"
import type { Host } from "../core/host.ts"
import type { Loop } from "../core/loop.ts"
import { defaultTimeoutMillis } from "../core/options.ts"
import { type Reason, TaskQueue } from "../core/taskQueue.ts"
import type { Settings } from "../fiber/job.ts"
import type { AnyFiber } from "../fiber/member.ts"
import { listOf } from "../fiber/promotion.ts"
import { Capacity, type Producer } from "./capacity.ts"
import { type MarkRequest, OneRequest } from "./oneRequest.ts"
import { type Task, makeTask, type TaskRequest } from "./task.ts"
import { Runner } from "./runner.ts"
import { Keys, makeTie, onClose, untie } from "./ties.ts"

export class FiberQueue {
  readonly #findLoop: () => Loop<Host>
  readonly #settings: Settings
  readonly #scope: Scope.Scope
  readonly #ensureTasksRun: boolean
  readonly #tasks: TaskQueue<Task>
  readonly #capacity: Capacity
  readonly #runner: Runner
  readonly #keys = new Keys<Task>()
  readonly #request: OneRequest
  readonly #onPromotion = (): void => this.#tasks.flush()
  readonly #empty = Latch.makeUnsafe(true)
  #state: "open" | "draining" | "closed" = "open"

  constructor(
    findLoop: () => Loop<Host>,
    settings: Settings,
    scope: Scope.Scope,
    options: { readonly ensureTasksRun: boolean; readonly capacity: number; readonly markRequest: MarkRequest }
  ) {
    this.#findLoop = findLoop
    this.#settings = settings
    this.#scope = scope
    this.#ensureTasksRun = options.ensureTasksRun
    this.#capacity = new Capacity(options.capacity)
    this.#runner = new Runner(settings)
    this.#request = new OneRequest(options.markRequest, {
      pending: () => this.#tasks.size,
      running: () => this.#runner.size,
      advance: () => this.#tasks.advance()
    })
    this.#tasks = new TaskQueue(findLoop, {
      ...settings,
      timeoutMillis: settings.timeoutMillis ?? defaultTimeoutMillis,
      ensureTasksRun: options.ensureTasksRun,
      start: (task, reason, loop) => task.within(() => this.#start(task, reason, loop)),
      promote: (reason) => this.#runner.promote(reason)
    })
    for (const promotion of listOf(settings.promotions)) {
      promotion.listeners ??= new Set()
      promotion.listeners.add(this.#onPromotion)
    }
  }

  get size(): number {
    return this.#tasks.size - this.#capacity.waiting
  }

  /** The running task that the fiber is part of. Such a fiber must never wait for the queue. */
  taskOf(fiber: AnyFiber): Task | undefined {
    return this.#runner.taskOf(fiber)
  }

  push(request: TaskRequest): Effect.Effect<void> {
    return this.#inRequest((fiber, host) => this.#enqueue(fiber, makeTask(host, fiber, request, undefined)))
  }

  add(part: unknown, request: TaskRequest): Effect.Effect<void, never, Scope.Scope> {
    return this.#inRequest((fiber, host) => {
      const tie = makeTie(fiber, part)
      const task = makeTask(host, fiber, request, tie)
      return Effect.andThen(
        onClose(tie, (closer) => this.#cancel(task, closer)),
        this.#enqueue(fiber, task)
      )
    })
  }

  flush(): Effect.Effect<void> {
    return this.#inRequest((fiber) => this.#flush(fiber))
  }

  awaitEmpty(): Effect.Effect<void> {
    return this.#inRequest((fiber) => this.#awaitEmpty(fiber))
  }

  /** Producers that wait for room have not added their tasks yet, so those stay. */
  clear(): void {
    this.#capacity.admit(this.#tasks)
    for (const { value: task } of this.#tasks.entries()) if (!this.#capacity.holds(task.producer)) this.#drop(task)
    this.#settle()
  }

  interrupt(fiber: AnyFiber): Effect.Effect<void> {
    const self = this.taskOf(fiber)
    this.#close()
    const producers = this.#tasks.entries().map(({ value: task }) => this.#drop(task))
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
    return this.#flush(fiber)
  }

  #inRequest(use: (fiber: AnyFiber, host: Host) => Effect.Effect<void>): Effect.Effect<void> {
    return Effect.withFiber((fiber) => {
      const { host } = this.#findLoop()
      return this.#request.claim(host, fiber, () => use(fiber, host))
    })
  }

  #flush(fiber: AnyFiber): Effect.Effect<void> {
    this.#tasks.flush()
    return this.#awaitEmpty(fiber)
  }

  #awaitEmpty(fiber: AnyFiber): Effect.Effect<void> {
    return this.taskOf(fiber) ? Effect.void : this.#empty.await
  }

  #close(): void {
    this.#state = "closed"
    for (const { listeners } of listOf(this.#settings.promotions)) listeners?.delete(this.#onPromotion)
  }

  #enqueue(fiber: AnyFiber, task: Task): Effect.Effect<void> {
    return Effect.callback((resume) => {
      const { request, tie } = task
      if (this.#state === "closed") {
        untie(tie)
        return resume(Effect.interrupt)
      }
      if (tie?.scope.state._tag === "Closed" && !this.#keepsTasks) return resume(Effect.void)
      const old = this.#keys.get(tie)
      const entry = old?.entry
      const replaced = old && this.#detach(old)
      task.entry = entry ?? this.#tasks.add(task, request.priority, request.needs, request.front)
      if (entry) this.#tasks.replace(entry, task, request.priority, request.needs)
      if (old) untie(old.tie)
      this.#keys.set(tie, task)
      // A replacement needs no room. A task that adds to its own queue would wait for itself.
      if ((!old || replaced) && !this.taskOf(fiber)) {
        task.producer = this.#capacity.hold(this.#tasks.size, () =>
          resume(this.#state === "closed" ? Effect.interrupt : Effect.void)
        )
      }
      this.#empty.closeUnsafe()
      replaced?.resume()
      if (this.#settings.promotions.scheduler) this.#tasks.flush()
      else if (this.#tasks.isUrgent) this.#tasks.advance()
      if (!task.producer) return resume(Effect.void)
      return Effect.sync(() => {
        if (this.#capacity.holds(task.producer)) this.#drop(task)
        this.#settle()
      })
    })
  }

  /** With `ensureTasksRun`, a scope that closes along with the queue or the page does not cancel its tasks. */
  get #keepsTasks(): boolean {
    return this.#tasks.hidden || (this.#ensureTasksRun && this.#scope.state._tag === "Closed")
  }

  #cancel(task: Task, closer: AnyFiber): Effect.Effect<void> {
    if (this.#keepsTasks) return Effect.void
    if (task.entry) {
      this.#drop(task)?.resume()
      this.#settle()
    }
    return this.#runner.interrupt(task, closer)
  }

  /** Ends a task's wait. Returns its producer if that is still to be resumed. */
  #detach(task: Task): Producer | undefined {
    task.entry = undefined
    this.#keys.remove(task.tie)
    if (!this.#capacity.holds(task.producer)) return undefined
    this.#capacity.drop(task.producer)
    return task.producer
  }

  #drop(task: Task): Producer | undefined {
    this.#tasks.remove(task.entry!)
    untie(task.tie)
    return this.#detach(task)
  }

  #start(task: Task, reason: Reason, loop: Loop): void {
    const producer = this.#detach(task)
    this.#runner.start(task, reason, loop)
    producer?.resume()
    this.#capacity.admit(this.#tasks)
    this.#runner.watch(task, () => {
      untie(task.tie)
      this.#request.seen(loop.host)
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
