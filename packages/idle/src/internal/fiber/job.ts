/** A job is an effect and its forks. It has one task in the loop, in which it resumes its paused fibers in order. */
import type { Scheduler } from "effect/Scheduler"
import type { Host } from "../core/host.ts"
import type { Loop } from "../core/loop.ts"
import { defaultTimeoutMillis } from "../core/options.ts"
import type { Owner } from "../core/ration.ts"
import { current, type JobTask, letRun, setTask } from "./current.ts"
import type { Member, Pause } from "./member.ts"
import { isStopped, Order, type Place } from "./order.ts"
import { addTask, promotedTo, type Promotion } from "./promotion.ts"
import { testClockHosts } from "./testClock.ts"
import { resumeIfUrgent } from "./urgent.ts"

export interface Settings {
  readonly priority: number
  /** Only if the user gave one. */
  readonly timeout: number | undefined
  readonly slice: number | undefined
  /** Used by fibers that were not given a host. */
  readonly host: Host | undefined
  /** The scheduler for wake-ups and normal work. */
  readonly base: Scheduler
  readonly promotions: ReadonlyArray<Promotion>
  readonly owner: Owner
}

export interface JobScheduler extends Scheduler {
  readonly settings: Settings
}

interface PausedFiber extends Pause {
  readonly proceed: () => void
}

export class Job {
  readonly scheduler: JobScheduler
  readonly settings: Settings
  /** The fiber that entered the job, if it did not start there. */
  readonly makerId: number | undefined
  /** Whether the effect is still running. Its forks may outlive it. */
  readonly isRunning: () => boolean
  readonly order: Order<PausedFiber> = new Order()
  #task: { readonly loop: Loop; readonly withdraw: () => void; backlog: number } | undefined
  #normal: Scheduler | undefined

  constructor(scheduler: JobScheduler, makerId: number | undefined, isRunning: () => boolean) {
    this.scheduler = scheduler
    this.settings = scheduler.settings
    this.makerId = makerId
    this.isRunning = isRunning
  }

  /** The scheduler that the job follows, if it has stopped waiting for idle time. Its paused fibers go first. */
  get normal(): Scheduler | undefined {
    return this.#normal ?? (this.order.first ? undefined : promotedTo(this.settings.promotions))
  }

  /** Holds a fiber until its place comes up, and then calls `proceed`. */
  pause(member: Member, loop: Loop, place: Place, arrival: number, proceed: () => void): void {
    const pause: PausedFiber = {
      member,
      loop,
      place,
      proceed,
      base: this.settings.base,
      arrival,
      orderSlot: -1,
      dueSlot: -1,
      cancel: () => {
        this.order.remove(pause)
        member.setPause(undefined)
        if (current.task?.job !== this) this.#book()
      },
      resume: () => this.hold(loop, "urgent", (task) => this.#resume(task, pause))
    }
    this.order.add(pause)
    member.setPause(pause)
    resumeIfUrgent(member)
    if (current.task?.job !== this) this.#book(pause)
  }

  /**
   * Takes the thread for the job, and calls `start`. In idle time, the job then goes on with its paused fibers, and
   * with those whose promises settle in the next few microtasks.
   */
  hold(loop: Loop, admits: JobTask["admits"], start: (task: JobTask) => void): void {
    // `TestClock.adjust` knows only the tasks of its own scheduler, and there is no other work to make way for.
    if (testClockHosts.has(loop.host)) this.#normal = this.settings.base
    const outer = current.task
    const task: JobTask = { job: this, loop, admits, place: this.order.top(), wakeUps: [] }
    const end = (): void => {
      this.runWakeUps(task)
      setTask(outer)
      loop.probe?.step(undefined)
      this.#book()
    }
    setTask(task)
    guarded(loop, () => start(task))
    if (admits === "all") this.#goOn(task)
    if (admits === "all" && task.awaitsPromise && !outer && loop.linger(end)) {
      task.place = this.order.afterStopped()
      task.cut ||= isStopped(this.order.first?.place)
    } else end()
  }

  /** Runs what the job has scheduled. That may wake normal work, which must not wait. The job's own fibers only line up. */
  runWakeUps(task: JobTask): void {
    for (const [wakeUp, place] of task.wakeUps.splice(0)) {
      setTask({ ...task, admits: "none", place })
      guarded(task.loop, wakeUp)
    }
    setTask(task)
  }

  #goOn(task: JobTask): void {
    while (!task.cut) {
      if (!isStopped(this.order.first?.place)) {
        if (task.awaitsPromise) return
        this.runWakeUps(task)
      }
      const next = this.order.first
      // A fiber that has shifted its priority waits in the loop with that priority.
      if (!next || next.place.shift > 0 || !task.loop.budget.step()) return
      this.#resume(task, next)
    }
  }

  #resume(task: JobTask, pause: PausedFiber): void {
    const { member, place, proceed } = pause
    pause.cancel()
    this.order.reach(place)
    task.place = this.order.top()
    member.start()
    member.overdue = false
    // Effect runs the step at which the fiber paused without asking.
    if (task.admits === "all") {
      letRun(member.fiber, task.loop.budget)
      task.loop.probe?.step(member.fiber)
    }
    guarded(task.loop, proceed)
  }

  /** Makes the job's task in the loop match its paused fibers, of which `added` is new. */
  #book(added?: PausedFiber): void {
    const { first, size } = this.order
    const old = this.#task
    const latest = added ?? first
    if (old) old.loop.backlog -= old.backlog
    // Cloudflare's requests and a test's fake timers have loops of their own, and the latest is the one that lives.
    if (old && (!first || (added && (added.loop !== old.loop || added.member.overdue)))) {
      this.#task = undefined
      old.withdraw()
    }
    if (!first) return
    this.#task ??= { loop: latest!.loop, withdraw: this.#addTask(latest!, first.place.shift), backlog: 0 }
    this.#task.backlog = size - 1
    this.#task.loop.backlog += size - 1
    this.#task.loop.probe?.change()
  }

  #addTask({ loop, member }: PausedFiber, shift: number): () => void {
    const { host, ration } = loop
    const { owner, promotions, slice, timeout } = this.settings
    const priority = this.settings.priority + shift
    const resumeFirst = (task: JobTask): void => this.#resume(task, this.order.first!)
    const run = (): void => {
      loop.backlog -= this.#task!.backlog
      this.#task = undefined
      this.hold(loop, "all", (task) => void (this.order.first && resumeFirst(task)))
    }
    const urgently = (): void => {
      this.#normal = promotedTo(promotions)
      while (this.order.first) this.order.first.resume()
    }
    // A job that has begun may hold what other work needs, so a server does not leave it paused.
    if (member.begun && timeout === undefined && host.begunTimeout !== undefined) {
      const dueAt = host.now() + host.begunTimeout
      return addTask(loop, promotions, { run, priority, dueAt, slice: slice ?? host.slice }, urgently)
    }
    const dueAt = member.overdue
      ? -Infinity
      : owner.dueAt(ration, priority, timeout ?? defaultTimeoutMillis, host.now())
    return addTask(loop, promotions, { run, priority, dueAt, slice, owner }, urgently)
  }
}

const guarded = (loop: Loop, run: () => void): void => {
  try {
    run()
  } catch (error) {
    loop.host.reportError(error)
  }
}
