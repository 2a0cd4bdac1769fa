/** The queue behind `makeIdleQueue`. It takes each task from pending to running to gone, and wakes whoever waits for that. */
import * as Effect from "effect/Effect"
import * as Fiber from "effect/Fiber"
import { constVoid } from "effect/Function"
import * as Latch from "effect/Latch"
import type { Scheduler } from "effect/Scheduler"
import type * as Scope from "effect/Scope"
import type { Entry } from "../core/entries.ts"
import type { Host } from "../core/host.ts"
import type { Loop } from "../core/loop.ts"
import { memoize } from "../core/memoize.ts"
import { defaultTimeoutMillis } from "../core/options.ts"
import { Rush } from "../core/rush.ts"
import { type Pace, TaskQueue } from "../core/taskQueue.ts"
import type { AnyFiber } from "../effect/fiber.ts"
import { currentHold } from "../fiber/hold.ts"
import type { Settings } from "../fiber/model.ts"
import { addTask } from "../fiber/steering.ts"
import { alwaysIdle } from "../fiber/urgent.ts"
import { Backlog } from "./backlog.ts"
import { Capacity, type Producer } from "./capacity.ts"
import { Flushes } from "./flushes.ts"
import { Maker } from "./maker.ts"
import { type MarkRequest, OneRequest } from "./oneRequest.ts"
import type { CheckedConsumerOptions } from "./options.ts"
import { Runner } from "./runner.ts"
import { type QueuedEffect, makeTask, type TaskRequest } from "./task.ts"
import { Keys, makeTie, onClose, untie } from "./ties.ts"

export interface FiberQueueOptions extends CheckedConsumerOptions {
  readonly scope: Scope.Scope
  readonly maker: AnyFiber
  readonly ensureTasksRun: boolean
  readonly capacity: number
  readonly markRequest: MarkRequest
  readonly mayBeLastTurn: () => boolean
}

const rushOf = /* @__PURE__ */ memoize(({ host }: Loop) =>
  memoize((base: Scheduler) => {
    const { begunTimeout } = host
    return new Rush({ ...alwaysIdle(host, base), begunTimeout, beside: host })
  })
)

const forgetReplaced = (task: QueuedEffect): void => {
  untie(task.replaced?.tie)
  task.replaced = undefined
}

export class FiberQueue {
  readonly #findLoop: () => Loop<Host>
  readonly #settings: Settings
  readonly #scope: Scope.Scope
  /** How long the scope's close waits for the tasks, if it does. */
  readonly #drainMillis: number | undefined
  readonly #tasks: TaskQueue<QueuedEffect>
  readonly #capacity: Capacity
  readonly #backlog: Backlog
  readonly #runner: Runner
  readonly #maker: Maker
  readonly #request: OneRequest
  readonly #keys = new Keys<QueuedEffect>()
  readonly #flushes = new Flushes()
  readonly #empty = Latch.makeUnsafe(true)
  /** Set while it has tasks. Only then do its groups know of it. */
  #leaveGroups: (() => void) | undefined
  #state: "open" | "draining" | "closed" = "open"

  constructor(findLoop: () => Loop<Host>, settings: Settings, options: FiberQueueOptions) {
    this.#findLoop = findLoop
    this.#settings = settings
    this.#scope = options.scope
    this.#drainMillis = options.drain ?? (options.ensureTasksRun ? Infinity : undefined)
    this.#capacity = new Capacity(options.capacity)
    this.#backlog = new Backlog(options.urgentAbove, options.capacity)
    this.#runner = new Runner(settings, options.concurrency)
    this.#maker = new Maker(options.maker, settings.promotions, () => {
      this.#updateUrgency()
      this.#followPromotion()
    })
    this.#request = new OneRequest(options.markRequest, {
      pending: () => this.#tasks.size,
      running: () => this.#runner.size,
      advance: () => this.#tasks.advance()
    })
    this.#tasks = new TaskQueue(findLoop, {
      ...settings,
      timeoutMillis: settings.timeoutMillis ?? defaultTimeoutMillis,
      ensureTasksRun: options.ensureTasksRun,
      mayBeLastTurn: options.mayBeLastTurn,
      rushOf: (loop) => rushOf(loop)(settings.base),
      group: settings.steering?.name,
      // The ticket has its first task's priority already.
      addTicket: (loop, ticket) =>
        addTask({ ...settings, groupPriority: undefined }, loop, { ...ticket, isTicket: true }),
      isPaused: () => !!settings.steering?.isPaused,
      mayOverlap: (task) => this.#runner.hasRoomFor(task),
      flushedUpTo: () => this.#flushes.upTo,
      isUrgent: () => this.#isUrgent,
      start: (task, pace, loop) => task.within(() => this.#start(task, pace, loop)),
      onPage: () => {
        this.#runner.setLeaving(this.#tasks.leaving)
        this.#updateUrgency()
      }
    })
  }

  get size(): number {
    return this.#tasks.size - this.#capacity.waiting
  }

  /** The running task that the fiber is part of. Such a fiber must never wait for the queue. */
  taskOf(fiber: AnyFiber): QueuedEffect | undefined {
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
    return this.#inRequest((fiber) => (this.taskOf(fiber) ? Effect.void : this.#empty.await))
  }

  /** Producers that wait for room have not added their tasks yet, so those stay. */
  clear(): void {
    this.#capacity.admit(this.#tasks)
    for (const { value: task } of this.#tasks.entries.toArray()) {
      if (this.#capacity.holds(task.producer)) forgetReplaced(task)
      else this.#drop(task)
    }
    this.#settle()
  }

  interrupt(fiber: AnyFiber): Effect.Effect<void> {
    const self = this.taskOf(fiber)
    this.#close()
    const producers = this.#tasks.entries.toArray().map(({ value: task }) => this.#drop(task))
    for (const producer of producers) producer?.resume()
    const fibers = this.#runner.fibers()
    for (const running of fibers) running.interruptUnsafe(fiber.id)
    this.#settle()
    return self ? Effect.void : Effect.asVoid(Fiber.awaitAll(fibers))
  }

  /** The finalizer of the queue's scope. */
  release(fiber: AnyFiber): Effect.Effect<void> {
    const millis = this.#drainMillis
    if (millis === undefined || this.#state === "closed") return this.interrupt(fiber)
    const isOwnTask = this.taskOf(fiber)
    this.#state = "draining"
    this.#settle()
    this.#hurry(fiber.cache.scheduler)
    if (this.#empty.isOpen()) return Effect.void
    if (millis === Infinity) return isOwnTask ? Effect.void : this.#empty.await
    const drain = Effect.timeoutOrElse(this.#empty.await, { duration: millis, orElse: () => this.#giveUp() })
    return isOwnTask ? Effect.asVoid(Effect.forkDetach(drain)) : drain
  }

  #giveUp(): Effect.Effect<void> {
    return Effect.withFiber((fiber) => {
      const unfinished = this.size + this.#runner.size
      const warning = Effect.logWarning(`effect-idle: a queue's drain ran out of time. Unfinished tasks: ${unfinished}`)
      return Effect.andThen(this.interrupt(fiber), warning)
    })
  }

  #inRequest(use: (fiber: AnyFiber, host: Host) => Effect.Effect<void>): Effect.Effect<void> {
    return Effect.withFiber((fiber) => {
      const { host } = this.#findLoop()
      return this.#request.claim(host, fiber, () => use(fiber, host))
    })
  }

  #flush(fiber: AnyFiber): Effect.Effect<void> {
    return Effect.callback((resume) => {
      const isOwnTask = this.taskOf(fiber)
      const giveUp = this.#flushes.add(this.#tasks.lastSerial, isOwnTask ? constVoid : () => resume(Effect.void))
      this.#settle()
      this.#hurry(fiber.cache.scheduler)
      if (isOwnTask) return resume(Effect.void)
      return Effect.sync(() => {
        giveUp()
        this.#updateUrgency()
      })
    })
  }

  /** Starts on the tasks that have just become urgent. Whoever needs them inside `runSync` cannot wait for a later turn. */
  #hurry(neededOn: Scheduler): void {
    this.#runner.hurry()
    if (neededOn.executionMode === "sync") this.#tasks.runUnbroken()
    this.#tasks.rush()
  }

  #followPromotion(): void {
    const { scheduler } = this.#settings.promotions
    if (scheduler) this.#hurry(scheduler)
  }

  /** Whether all tasks are urgent. A hidden page and a flush are the task queue's to see. */
  get #isUrgent(): boolean {
    return this.#state === "draining" || this.#backlog.isBehind || this.#maker.isUrgent
  }

  /** Makes the urgency of running and pending tasks match its causes. */
  #updateUrgency(): void {
    this.#backlog.update(this.#tasks.size)
    const { first } = this.#tasks.entries
    // A backlog comes and goes often, so it reaches the running tasks only if they are in its way. There may be thousands.
    const isHeldUp = this.#backlog.isBehind && !(first && this.#runner.hasRoomFor(first.value))
    if (isHeldUp || this.#state === "draining" || this.#maker.isUrgent || this.#tasks.hidden) this.#runner.hurry()
    else if (!this.#backlog.isBehind && this.#flushes.upTo === 0) this.#runner.calm()
    this.#tasks.advance()
  }

  #close(): void {
    this.#state = "closed"
    this.#maker.forget()
  }

  #enqueue(fiber: AnyFiber, task: QueuedEffect): Effect.Effect<void> {
    return Effect.callback((resume) => {
      const { request, tie } = task
      const isOwnTask = this.taskOf(fiber)
      // Other producers could keep a drain going for ever.
      if (this.#state === "closed" || (this.#state === "draining" && !isOwnTask)) {
        untie(tie)
        return resume(Effect.interrupt)
      }
      if (this.#isCancelled(task)) return resume(Effect.void)
      const old = this.#keys.get(tie)
      const entry = old?.entry
      const overtaken = old && this.#detach(old)
      this.#place(task, entry ?? this.#tasks.add(task, this.#priorityOf(task), request.needs, request.front))
      // A replacement needs no room. A task that adds to its own queue would wait for itself.
      if ((!old || overtaken) && !isOwnTask) {
        task.producer = this.#capacity.hold(this.#tasks.size, () => {
          forgetReplaced(task)
          resume(this.#state === "closed" ? Effect.interrupt : Effect.void)
        })
      }
      if (task.producer) task.replaced = old
      else untie(old?.tie)
      this.#empty.closeUnsafe()
      this.#leaveGroups ??= this.#settings.steering?.addQueue?.(this)
      overtaken?.resume()
      if (this.#backlog.high < Infinity) this.#updateUrgency()
      if (this.#tasks.hidden) this.#tasks.rush()
      if (!isOwnTask) this.#followPromotion()
      if (!task.producer) return resume(Effect.void)
      return Effect.sync(() => {
        if (this.#capacity.holds(task.producer)) this.#withdraw(task)
        this.#settle()
      })
    })
  }

  #priorityOf({ request }: QueuedEffect): number {
    return request.priority ?? this.#settings.groupPriority?.() ?? this.#settings.priority
  }

  /** One of its groups has been paused, resumed or updated. */
  onUpdate(): void {
    for (const entry of this.#tasks.entries.toArray())
      this.#tasks.entries.setPriority(entry, this.#priorityOf(entry.value))
    this.#tasks.advance()
  }

  /** Makes a task the pending one of an entry, and of its key. */
  #place(task: QueuedEffect, entry: Entry<QueuedEffect>): void {
    task.entry = entry
    this.#keys.set(task.tie, task)
    if (entry.value === task) return
    // The entry keeps its place and its due time, so a key that is replaced again and again still runs.
    entry.value = task
    entry.needs = task.request.needs
    this.#tasks.entries.setPriority(entry, this.#priorityOf(task))
    this.#tasks.advance()
  }

  /** A scope that closes along with a queue that drains, or with the page, does not cancel its tasks. */
  get #keepsTasks(): boolean {
    return this.#tasks.hidden || (this.#drainMillis !== undefined && this.#scope.state._tag === "Closed")
  }

  #isCancelled({ tie }: QueuedEffect): boolean {
    return tie?.scope.state._tag === "Closed" && !this.#keepsTasks
  }

  #cancel(task: QueuedEffect, closer: AnyFiber): Effect.Effect<void> {
    if (this.#keepsTasks) return Effect.void
    if (task.entry) {
      this.#withdraw(task)?.resume()
      this.#settle()
    }
    return this.#runner.interrupt(task, closer)
  }

  /** Ends a task's wait. Returns its producer if that is still to be resumed. */
  #detach(task: QueuedEffect): Producer | undefined {
    task.entry = undefined
    forgetReplaced(task)
    this.#keys.remove(task.tie)
    if (!this.#capacity.holds(task.producer)) return undefined
    this.#capacity.drop(task.producer)
    return task.producer
  }

  #drop(task: QueuedEffect): Producer | undefined {
    this.#tasks.remove(task.entry!)
    untie(task.tie)
    return this.#detach(task)
  }

  /** The same for a task that its adder takes back. If that adder still waits, the task that it replaced returns. */
  #withdraw(task: QueuedEffect): Producer | undefined {
    const { entry, replaced } = task
    if (!replaced || this.#isCancelled(replaced)) return this.#drop(task)
    task.replaced = undefined
    untie(task.tie)
    const producer = this.#detach(task)
    this.#place(replaced, entry!)
    return producer
  }

  #start(task: QueuedEffect, pace: Pace, loop: Loop): void {
    const { serial } = task.entry!
    const producer = this.#detach(task)
    this.#runner.start(task, serial, pace, loop, this.#tasks.leaving)
    producer?.resume()
    this.#capacity.admit(this.#tasks)
    if (this.#backlog.isBehind) this.#updateUrgency()
    this.#runner.watch(task, () => {
      untie(task.tie)
      this.#request.seen(loop.host)
      this.#tasks.done()
      this.#settle()
      // Inside a slice, going on at once would make two slices one block.
      if (!currentHold) this.#tasks.rush()
    })
  }

  /** Resumes whoever waits for room, for a flush, or for the queue to be empty. */
  #settle(): void {
    this.#capacity.admit(this.#tasks)
    const flushed = this.#flushes.takeBefore(Math.min(this.#tasks.oldestSerial, this.#runner.oldestSerial))
    if (flushed.length > 0 || this.#backlog.isBehind) this.#updateUrgency()
    for (const resume of flushed) resume()
    if (this.#tasks.size + this.#runner.size > 0) return
    if (this.#state === "draining") this.#close()
    this.#leaveGroups?.()
    this.#leaveGroups = undefined
    this.#empty.openUnsafe()
  }
}
