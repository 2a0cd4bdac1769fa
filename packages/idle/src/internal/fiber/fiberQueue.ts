/** Runs each task of a task queue as an idle fiber, and ties tasks to keys and scopes. */
import * as Cause from "effect/Cause"
import { Clock } from "effect/Clock"
import * as Context from "effect/Context"
import * as Effect from "effect/Effect"
import * as Exit from "effect/Exit"
import * as Fiber from "effect/Fiber"
import * as Latch from "effect/Latch"
import * as MutableHashMap from "effect/MutableHashMap"
import * as Option from "effect/Option"
import { MixedScheduler, type Scheduler } from "effect/Scheduler"
import * as Scope from "effect/Scope"
import type { Loop } from "../core/loop.ts"
import type { Entry } from "../core/entries.ts"
import { type Reason, TaskQueue, type TaskState } from "../core/taskQueue.ts"
import { Capacity, type Producer } from "./capacity.ts"
import { protectFirstStep } from "./firstStep.ts"
import { Gate } from "./gate.ts"
import { Lane } from "./lane.ts"
import type { AnyFiber, Settings } from "./record.ts"
import { takeTurn } from "./turn.ts"

export interface TaskRequest {
  readonly task: Effect.Effect<unknown, unknown>
  readonly priority: number
  readonly needs: number
  readonly front: boolean
}

interface Job {
  readonly request: TaskRequest
  readonly context: Context.Context<never>
  readonly state: TaskState
  /** Calls a function under the `AsyncLocalStorage` stores of whoever added the task. */
  readonly within: (f: () => void) => void
  /** For a keyed task, its key and a child of the caller's scope. */
  readonly tie: { readonly part: unknown; readonly scope: Scope.Closeable } | undefined
  /** Set until the task starts or is dropped. */
  entry: Entry<Job> | undefined
  producer: Producer | undefined
  fiber: AnyFiber | undefined
}

/** The task that a fiber is part of. */
const CurrentJob = /* @__PURE__ */ Context.Reference<Job | undefined>("effect-idle/CurrentJob", {
  defaultValue: () => undefined
})

const call = (f: () => void): void => f()

export class FiberQueue {
  readonly #loop: Loop
  readonly #settings: Settings
  readonly #scope: Scope.Scope
  readonly #ensureTasksRun: boolean
  readonly #tasks: TaskQueue<Job>
  readonly #capacity: Capacity
  readonly #keyed = MutableHashMap.empty<unknown, Job>()
  /** More than one only while the page is being left. */
  readonly #running = new Map<Job, Gate>()
  readonly #empty = Latch.makeUnsafe(true)
  #state: "open" | "draining" | "closed" = "open"

  constructor(
    loop: Loop,
    settings: Settings,
    scope: Scope.Scope,
    options: { readonly ensureTasksRun: boolean; readonly capacity: number }
  ) {
    this.#loop = loop
    this.#settings = settings
    this.#scope = scope
    this.#ensureTasksRun = options.ensureTasksRun
    this.#capacity = new Capacity(options.capacity)
    this.#tasks = new TaskQueue(loop, {
      ...settings,
      ensureTasksRun: options.ensureTasksRun,
      start: (job, reason) => job.within(() => this.#start(job, reason)),
      hurry: (reason) => this.#running.forEach((gate) => gate.open(this.#schedulerFor(reason)))
    })
    for (const gate of settings.gates) gate.waiting.add(this.#onUrgent)
  }

  get size(): number {
    return this.#tasks.size - this.#capacity.waiting
  }

  /** The running task that the fiber is part of. Such a fiber must never wait for the queue. */
  jobOf(fiber: AnyFiber): Job | undefined {
    const job = fiber.getRef(CurrentJob)
    return job && this.#running.has(job) ? job : undefined
  }

  push(request: TaskRequest): Effect.Effect<void> {
    return Effect.withFiber((fiber) => this.#enqueue(fiber, this.#makeJob(fiber, request, undefined)))
  }

  add(part: unknown, request: TaskRequest): Effect.Effect<void, never, Scope.Scope> {
    return Effect.withFiber((fiber) => {
      const scope = Scope.forkUnsafe(Context.getUnsafe(fiber.context, Scope.Scope))
      const job = this.#makeJob(fiber, request, { part, scope })
      return Effect.andThen(
        Scope.addFinalizer(
          scope,
          Effect.withFiber((closer) => this.#cancel(job, closer))
        ),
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
    const fibers = [...this.#running.keys()].map((job) => job.fiber!)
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
    for (const gate of this.#settings.gates) gate.waiting.delete(this.#onUrgent)
  }

  readonly #onUrgent = (): (() => void) => () => this.#tasks.flush()

  /** A page that is being left has microtasks, but no later turn. */
  #schedulerFor(reason: Reason): Scheduler {
    return reason === "hidden" ? new MixedScheduler("sync") : this.#settings.base
  }

  #makeJob(fiber: AnyFiber, request: TaskRequest, tie: Job["tie"]): Job {
    const { host } = this.#loop
    const state: TaskState = {
      time: fiber.getRef(Clock).currentTimeMillisUnsafe(),
      visibilityState: host.isHidden() ? "hidden" : "visible"
    }
    return {
      request,
      tie,
      state,
      context: fiber.context,
      within: host.bindContext(call),
      entry: undefined,
      producer: undefined,
      fiber: undefined
    }
  }

  #enqueue(fiber: AnyFiber, job: Job): Effect.Effect<void> {
    return Effect.callback((resume) => {
      const { request, tie } = job
      if (this.#state === "closed") return (forget(job), resume(Effect.interrupt))
      if (tie?.scope.state._tag === "Closed" && !this.#keepsTasks) return resume(Effect.void)
      const old = tie && Option.getOrUndefined(MutableHashMap.get(this.#keyed, tie.part))
      const entry = old?.entry
      const replaced = old && this.#detach(old)
      if (entry) this.#tasks.replace((job.entry = entry), job, request.priority, request.needs)
      else job.entry = this.#tasks.add(job, request.priority, request.needs, request.front)
      if (old) forget(old)
      if (tie) MutableHashMap.set(this.#keyed, tie.part, job)
      // A replacement needs no room. A task that adds to its own queue would wait for itself.
      if ((!old || replaced) && !this.jobOf(fiber)) {
        job.producer = this.#capacity.hold(this.#tasks.size, () =>
          resume(this.#state === "closed" ? Effect.interrupt : Effect.void)
        )
      }
      this.#empty.closeUnsafe()
      replaced?.resume()
      if (this.#settings.gates.some((gate) => gate.scheduler)) this.#tasks.flush()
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
    if (job.fiber === undefined) return Effect.void
    return this.jobOf(closer) === job
      ? Effect.sync(() => job.fiber?.interruptUnsafe(closer.id))
      : Fiber.interrupt(job.fiber)
  }

  /** Ends a task's wait. Returns its producer if that is still to be resumed. */
  #detach(job: Job): Producer | undefined {
    job.entry = undefined
    if (job.tie) MutableHashMap.remove(this.#keyed, job.tie.part)
    if (!this.#capacity.holds(job.producer)) return undefined
    this.#capacity.drop(job.producer)
    return job.producer
  }

  #drop(job: Job): Producer | undefined {
    this.#tasks.remove(job.entry!)
    forget(job)
    return this.#detach(job)
  }

  #start(job: Job, reason: Reason): void {
    const { context, request } = job
    const producer = this.#detach(job)
    const gate = new Gate()
    const lane = new Lane({ ...this.#settings, priority: request.priority, gates: [...this.#settings.gates, gate] })
    const task = Effect.withFiber((fiber) => {
      // The task may interrupt itself before `runFork` returns.
      job.fiber = fiber
      return request.task
    })
    const fork = (): void => {
      job.fiber = Effect.runForkWith(Context.add(context, CurrentJob, job))(task, { scheduler: lane })
    }
    this.#running.set(job, gate)
    if (reason === "idle") {
      takeTurn(lane, this.#loop, (turn) => {
        if (request.needs > 0) protectFirstStep(turn)
        fork()
      })
    } else {
      gate.open(this.#schedulerFor(reason))
      fork()
    }
    producer?.resume()
    this.#capacity.admit(this.#tasks)
    job.fiber!.addObserver((exit) => {
      if (Exit.isFailure(exit) && !Cause.hasInterruptsOnly(exit.cause)) {
        Effect.runForkWith(context)(Effect.logError("effect-idle: a queued task failed", exit.cause), {
          scheduler: this.#settings.base
        })
      }
      this.#running.delete(job)
      // A job that waited long is in the old generation, and would drag its fiber there.
      job.fiber = undefined
      forget(job)
      this.#tasks.done()
      this.#settle()
    })
  }

  /** Resumes whoever waits for room, or for the queue to be empty. */
  #settle(): void {
    this.#capacity.admit(this.#tasks)
    if (this.#tasks.size + this.#running.size > 0) return
    if (this.#state === "draining") this.#close()
    this.#empty.openUnsafe()
  }
}

/** Takes a task's finalizer out of the caller's scope. The effect that would run it is dropped. */
const forget = ({ tie }: Job): void => void (tie && Scope.closeUnsafe(tie.scope, Exit.void))
