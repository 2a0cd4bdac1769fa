/** A job is an effect and its forks. It has one task in the loop, in which it resumes its paused fibers in order. */
import type { Scheduler } from "effect/Scheduler"
import { byPriority, comparePriority, type Heap } from "../core/heap.ts"
import type { Cancel, LoopHost } from "../core/host.ts"
import { guarded, type Loop } from "../core/loop.ts"
import { defaultTimeoutMillis } from "../core/options.ts"
import type { Timeout } from "../core/overdue.ts"
import { type Change, joinChange } from "../effect/atomBuild.ts"
import { askAgain, currentTask, type JobTask, letRun, setTask } from "./current.ts"
import { type CutWait, type Member, type Pause, setPaused } from "./member.ts"
import { AtomRegistry } from "./patches.ts"
import type { Promotions } from "./promotion.ts"
import { resumeIfUrgent } from "./urgent.ts"

export interface Settings {
  readonly priority: number
  /** Only if the user gave one. */
  readonly timeoutMillis?: number | undefined
  readonly timeout: Timeout
  readonly slice?: number | undefined
  /** Used by fibers that were not given a host. */
  readonly host?: LoopHost | undefined
  /** Set by `withTimeSlicing`, whose job needs no idle time. It is used whatever host the fibers were given. */
  readonly ownHost?: LoopHost
  /** Shared by all the jobs that one `maxShare` covers. */
  readonly limit?: { readonly maxShare: number; restUntil: number } | undefined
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
export const isStopped = (pause: Pause | undefined): boolean => !!pause && pause.priority < 0

/** A rest for `maxShare` that ends up to this late is made up for. Browsers round short timers up to 4 ms. */
const lateMillis = 8

export class Job {
  readonly scheduler: JobScheduler
  readonly settings: Settings
  /** The fiber that entered the job, if it did not start there. */
  readonly makerId: number | undefined
  /** Whether the effect is still running. Its forks may outlive it. */
  readonly isRunning: () => boolean
  readonly paused: Heap<Pause> = byPriority()
  round = 0
  arrivals = 0
  /** Whether it has taken a step. Only then can it hold anything. */
  begun = false
  /** Set once it has begun on a host that makes no such job wait. */
  normal: Scheduler | undefined
  /** The loop that its task waits in, and how to take the task out. */
  #loop: Loop | undefined
  #withdraw: Cancel
  #cutWaits: Heap<CutWait> | undefined
  /** The change of atoms that it is part of, until it first ends or waits. */
  #change: Change | undefined

  constructor(scheduler: JobScheduler, makerId: number | undefined, isRunning: () => boolean) {
    this.scheduler = scheduler
    this.settings = scheduler.settings
    this.makerId = makerId
    this.isRunning = isRunning
  }

  /** Holds a fiber until it is first in the job's order, and then calls `proceed`. */
  pause(member: Member, loop: Loop, priority: number, arrival: number, proceed: () => void): void {
    const cancel = (): void => {
      this.paused.remove(pause)
      setPaused(pause, false)
      this.#book()
    }
    const resume = (task?: JobTask): void => {
      cancel()
      // A round ends when the job comes to a fiber that lined up in it.
      if (priority === this.round || priority === this.round + handedRounds) this.round++
      // Effect runs the step at which the fiber paused without asking.
      startStep(member, task)
      if (task) task.rank = nextTop()
      guarded(loop.host, proceed)
      this.#settleCutWaits()
    }
    const pause: Pause = {
      member,
      loop,
      settings: this.settings,
      priority,
      arrival,
      cancel,
      resume,
      orderSlot: -1
    }
    const registry = !this.begun && !this.paused.first && member.fiber.getRef(AtomRegistry)
    if (registry) this.#change = joinChange(registry, currentTask && currentTask.job.#change)
    this.paused.add(pause)
    setPaused(pause, true)
    resumeIfUrgent(member)
    this.#book(pause)
  }

  /** A fiber blocks in a step that started others, as a race does, and one of those was cut. They may yet wake it. */
  waitForCut(member: Member, rank: number): void {
    member.ops += member.fiber.currentOpCount
    member.cutWait = { member, priority: rank, arrival: this.arrivals++, orderSlot: -1 }
    this.#cutWaits ??= byPriority()
    this.#cutWaits.add(member.cutWait)
  }

  /** Once those have all gone on and have not woken it, its wait is one that plain Effect has too. */
  #settleCutWaits(): void {
    const waits = this.#cutWaits
    const next = this.paused.first
    while (waits?.first && (!next || comparePriority(waits.first, next) < 0)) {
      const { member } = waits.first
      if (member.cutWait === waits.first) member.cutWait = undefined
      waits.remove(waits.first)
    }
  }

  /**
   * Takes the thread for the job, and calls `start`. In idle time, the job then goes on with its paused fibers. In
   * either loop, it goes on with those whose promises settle in the next few microtasks.
   */
  hold(loop: Loop, start: (task: JobTask) => void, urgent?: boolean): void {
    const { paused, settings } = this
    const outer = currentTask
    const task: JobTask = { job: this, loop, urgent, slice: loop.slice, rank: nextTop(), wakeUps: [] }
    const { limit } = settings
    const { time } = loop.slice
    const end = (): void => {
      if (limit)
        limit.restUntil = Math.max(limit.restUntil, time - lateMillis) + (loop.host.now() - time) / limit.maxShare
      runWakeUps(task)
      setTask(outer)
      loop.probe?.step?.()
      this.#book()
    }
    if (loop.host.begunTimeout === 0) this.normal = settings.base
    setTask(task)
    guarded(loop.host, () => start(task))
    while (!task.cut && !urgent) {
      if (!isStopped(paused.first)) {
        if (task.awaitsPromise) break
        runWakeUps(task)
      }
      if (!paused.first || !loop.slice.step()) break
      paused.first.resume(task)
    }
    if (!task.awaitsPromise || outer) return end()
    task.rank = afterStopped
    task.cut ||= isStopped(paused.first)
    askAgain()
    loop.extendTask(end)
  }

  /** Sees to it that the job has a task in the loop exactly while it has paused fibers and is not running. */
  #book(latest: Pause | undefined = this.paused.first): void {
    // Cloudflare's requests and a test's fake timers have loops of their own, and the latest is the one that lives.
    if (latest?.loop !== this.#loop) {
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
    const { limit, priority, slice, timeout, timeoutMillis } = this.settings
    const time = host.now()
    const run = (): void => {
      this.#loop = undefined
      if (limit && limit.restUntil > time) this.#book()
      else this.hold(loop, this.paused.first!.resume)
    }
    this.#loop = loop
    if (limit && limit.restUntil > time) {
      this.#withdraw = host.setTimer(run, limit.restUntil - time)
      return
    }
    // A job that has begun may hold what other work needs, so a server does not leave it paused.
    const task = loop.add(
      host.begunTimeout && this.begun && !timeoutMillis
        ? { run, priority, dueAt: time + host.begunTimeout, slice: slice ?? host.slice }
        : {
            run,
            priority,
            dueAt: timeout.dueAt(loop.share, priority, timeoutMillis ?? defaultTimeoutMillis, time),
            slice,
            timeout
          }
    )
    this.#withdraw = () => loop.remove(task)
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
  const timeStep = task?.loop.probe?.step
  member.isNew = false
  if (member.parent?.waitingChild === member) member.parent.waitingChild = undefined
  if (member.job) member.job.begun = true
  timeStep?.(member.fiber)
  letRun(member.fiber, task?.slice, timeStep ? 0 : opLimit)
}
