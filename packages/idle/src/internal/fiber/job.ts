/** A job is an effect and its forks. It has one task in the loop, in which it resumes its paused fibers in order. */
import type { Scheduler } from "effect/Scheduler"
import { Heap, type Slots } from "../core/heap.ts"
import type { Cancel, LoopHost } from "../core/host.ts"
import type { Limit } from "../core/limit.ts"
import { guarded, type Loop, probeOf } from "../core/loop.ts"
import { defaultTimeoutMillis } from "../core/options.ts"
import type { Timeout } from "../core/overdue.ts"
import { type Change, joinChange } from "../effect/atomBuild.ts"
import { askAgain, currentTask, type JobTask, letRun, setTask } from "./current.ts"
import { compareRank, listWaiter, type Member, type Pause, setPause, type Waiter } from "./member.ts"
import { AtomRegistry } from "../effect/patches.ts"
import type { Promotions } from "./promotion.ts"
import { addTask, charge, isTimeSliced, type Steering, steeringOf } from "./steering.ts"
import { isUrgent, openLoan, urgentLoopOf, urgentSliceMillis } from "./urgent.ts"

export interface Settings {
  readonly priority: number
  /** Only if the user gave one. */
  readonly timeoutMillis?: number | undefined
  readonly timeout: Timeout
  readonly slice?: number | undefined
  /** Used by fibers that were not given a host. */
  readonly host?: LoopHost | undefined
  /** Its own `maxShare`, and each one around it. */
  readonly limits: ReadonlyArray<Limit>
  readonly steering?: Steering | undefined
  /** Gives the priority of a group that the work follows, in place of `priority`, if the group has one. */
  readonly rankedBy?: (() => number | undefined) | undefined
  /** The scheduler for wake-ups and normal work. */
  readonly base: Scheduler
  readonly promotions: Promotions
}

export interface JobScheduler extends Scheduler {
  readonly settings: Settings
}

/** The ranks of paused fibers. `scheduler.ts` has the table. */
export const afterStopped = -1

/**
 * An event from outside lets the job's own forks and yields go first for this many rounds. That is enough for a
 * concurrent Stream to start, and still lets a timeout end a loop that yields for ever.
 */
export const handedRounds = 8

/** A timer waits longer than a value, so that a late timeout does not discard a message that has come. */
export const timerRounds = 16

let lastTop = afterStopped

/** A rank that is ahead of all so far. */
const nextTop = (): number => --lastTop

/** Whether a fiber stopped between two steps, and not at a wait. */
export const isStopped = (pause: Pause | undefined): boolean => !!pause && pause.rank < 0

/** A fiber's wait for its turn in its job. */
interface JobPause extends Pause, Slots {
  readonly loop: Loop
  dueSlot: number
}

export class Job implements Waiter {
  readonly scheduler: JobScheduler
  readonly settings: Settings
  /** The fiber that entered the job, if it did not start there. */
  readonly makerId: number | undefined
  /** Whether the effect is still running. Its forks may outlive it. */
  readonly isRunning: () => boolean
  readonly paused: Heap<JobPause> = new Heap<JobPause>("orderSlot", compareRank)
  round = 0
  arrivals = 0
  /** Counts the runs of steps that plain Effect would have taken in one go. */
  goes = 0
  begun = false
  /** Set once it has begun on a host that makes no such job wait. */
  normal: Scheduler | undefined
  /** The loop that its task waits in, and how to take the task out. */
  #loop: Loop | undefined
  #withdraw: Cancel
  /** Those of the paused fibers that have been urgent, and the loop in which it has a task for them. */
  readonly #hurried = new Heap<JobPause>("dueSlot", compareRank)
  #urgentLoop: Loop | undefined
  /** The change of atoms that it is part of, until it first ends or waits. */
  #change: Change | undefined

  constructor(scheduler: JobScheduler, makerId: number | undefined, isRunning: () => boolean) {
    this.scheduler = scheduler
    this.settings = scheduler.settings
    this.makerId = makerId
    this.isRunning = isRunning
  }

  /** Holds a fiber until it is first in the job's order. */
  pause(member: Member, loop: Loop, rank: number, arrival: number): void {
    const pause: JobPause = { waiter: this, member, loop, rank, arrival, proceed: null, orderSlot: -1, dueSlot: -1 }
    const registry = !this.begun && !this.paused.first && member.fiber.getRef(AtomRegistry)
    if (registry) this.#change = joinChange(registry, currentTask && currentTask.job.#change)
    if (!this.paused.first) listWaiter(this, loop, "add")
    this.paused.add(pause)
    setPause(member, pause)
    if (isUrgent(member)) this.hurry(pause)
    this.#book(pause)
  }

  cancel(pause: JobPause): void {
    this.paused.remove(pause)
    this.#hurried.remove(pause)
    if (!this.paused.first) listWaiter(this, pause.loop, "delete")
    setPause(pause.member, undefined)
    this.#book()
  }

  /** Runs a paused fiber now: in the job's task, if it is to have a slice. */
  resume(pause: JobPause, task?: JobTask): void {
    this.cancel(pause)
    // A round ends when the job comes to a fiber that lined up in it.
    if (pause.rank === this.round || pause.rank === this.round + handedRounds) this.round++
    // Effect runs the step at which the fiber paused without asking.
    startStep(pause.member, task)
    if (task) task.rank = nextTop()
    guarded(pause.loop.host, pause.proceed!)
    if (!isStopped(this.paused.first)) this.goes++
  }

  hurry(pause?: JobPause): void {
    const { settings } = this
    const first = pause ?? this.paused.first
    // Time-sliced work runs soon anyway.
    if (isTimeSliced(settings) || !first) return
    if (pause && pause.dueSlot < 0) this.#hurried.add(pause)
    const loop = urgentLoopOf(first.loop.host, settings.base)
    if (loop === this.#urgentLoop) return
    this.#urgentLoop = loop
    const run = (): void => {
      this.#urgentLoop = undefined
      if (this.#next(true)) this.hold(loop, undefined, true)
    }
    loop.add({ run, priority: 0, dueAt: Infinity, slice: urgentSliceMillis, group: steeringOf?.(settings)?.name })
  }

  /** The fiber to resume next, of all or of the urgent ones. */
  #next(urgent: boolean | undefined): JobPause | undefined {
    if (!urgent || (openLoan && this.begun)) return this.paused.first
    const hurried = this.#hurried
    while (hurried.first && !isUrgent(hurried.first.member)) hurried.remove(hurried.first)
    return hurried.first
  }

  /**
   * Takes the thread for the job, and calls `start` or resumes its first fiber. The job then goes on with its paused fibers, and with those whose
   * promises settle in the next few microtasks. An urgent task runs only urgent fibers.
   */
  hold(loop: Loop, start?: (task: JobTask) => void, urgent?: boolean): void {
    const { paused, settings } = this
    const outer = currentTask
    const task: JobTask = { job: this, loop, urgent, slice: loop.slice, rank: nextTop(), wakeUps: [] }
    const { time } = loop.slice
    const end = (): void => {
      runWakeUps(task)
      setTask(outer)
      probeOf?.(loop)?.step()
      charge(settings, loop, time, !!paused.first)
      if (urgent) openLoan?.(loop, time)
      this.#book()
      if (this.#next(true)) this.hurry()
    }
    if (loop.host.begunTimeout === 0) this.normal = settings.base
    setTask(task)
    guarded(loop.host, () => (start ? start(task) : this.resume(this.#next(urgent)!, task)))
    while (!task.cut) {
      if (!isStopped(this.#next(urgent))) {
        if (task.awaitsPromise) break
        runWakeUps(task)
      }
      const next = this.#next(urgent)
      if (!next || !loop.slice.step()) break
      this.resume(next, task)
    }
    if (!task.awaitsPromise || outer) return end()
    task.rank = afterStopped
    task.cut ||= isStopped(this.#next(urgent))
    askAgain()
    loop.extendTask(end)
  }

  /** Sees to it that the job has a task in the loop exactly while it has paused fibers and is not running. */
  #book(latest: JobPause | undefined = this.paused.first): void {
    // Cloudflare's requests and a test's fake timers have loops of their own, and the latest is the one that lives.
    if (this.#loop && latest?.loop !== this.#loop) {
      this.#withdraw?.()
      this.#loop = undefined
    }
    if (this.#loop || currentTask?.job === this) return
    if (!latest) {
      this.#change?.leave()
      this.#change = undefined
      return
    }
    const { loop } = latest
    const { host } = loop
    const { settings } = this
    const { priority, slice, timeout, timeoutMillis } = settings
    const time = host.now()
    const run = (): void => {
      this.#loop = undefined
      this.hold(loop)
    }
    this.#loop = loop
    // A job that has begun may hold what other work needs, so a server does not leave it paused.
    const begunTimeout = this.begun && !timeoutMillis && host.begunTimeout
    const options = begunTimeout
      ? { dueAt: time + begunTimeout, slice: slice ?? host.slice }
      : { dueAt: timeout.dueAt(loop.share, priority, timeoutMillis ?? defaultTimeoutMillis, time), slice, timeout }
    this.#withdraw = addTask(settings, loop, { run, priority, ...options })
  }
}

/** Runs what a job has scheduled. That may wake normal work, which must not wait. The job's own fibers only line up. */
export const runWakeUps = (task: JobTask): void => {
  for (const [wakeUp, shift] of task.wakeUps?.splice(0) ?? []) {
    setTask({ ...task, wakeUps: undefined, cut: true, rank: Math.max(0, task.job.round + shift) })
    guarded(task.loop.host, wakeUp)
  }
  setTask(task)
}

/** Notes that a fiber is about to take a step. It takes more unasked until it has run `opLimit` operations. */
export const startStep = (member: Member, task: JobTask | undefined, opLimit?: number): void => {
  const probe = probeOf && task && probeOf(task.loop)
  member.isNew = false
  if (member.parent?.waitingChild === member) member.parent.waitingChild = undefined
  if (member.job) member.job.begun = true
  probe?.step(member.fiber)
  letRun(member.fiber, task?.slice, probe ? 0 : opLimit)
}
