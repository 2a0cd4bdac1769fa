/** A job has one task in the loop while it has paused fibers. In that task it holds the thread, and resumes them in order. */
import { Heap, type Slots } from "../core/heap.ts"
import type { Cancel } from "../core/host.ts"
import { guarded, type Loop, probeOf } from "../core/loop.ts"
import { defaultTimeoutMillis } from "../core/options.ts"
import { type Change, joinChange } from "../effect/atomBuild.ts"
import { AtomRegistry } from "../effect/services.ts"
import { askAgain } from "../effect/steps.ts"
import { currentHold, runWakeUps, setHold, startStep } from "./hold.ts"
import { listWaiter, setPause } from "./member.ts"
import type { Hold, Job, JobScheduler, Member, Pause, Settings } from "./model.ts"
import { afterStopped, compareRank, handedRounds, isStopped, nextTop } from "./ranks.ts"
import { addTask, charge, steeringOf } from "./steering.ts"
import { addUrgentTask, isUrgent, openLoan, urgentLoopOf } from "./urgent.ts"

/** It can be in two heaps: that of all pauses, and by `dueSlot` that of the hurried ones. */
type JobPause = Pause & Required<Slots>

export class JobImpl implements Job {
  readonly scheduler: JobScheduler
  readonly settings: Settings
  readonly makerId: number | undefined
  readonly isRunning: () => boolean
  readonly paused: Heap<JobPause> = new Heap<JobPause>("orderSlot", compareRank)
  round = 0
  arrivals = 0
  runs = 0
  begun = false
  isNormal = false
  /** That of its latest pause. Cloudflare's requests and fake timers have loops of their own, and the latest lives. */
  #loop!: Loop
  /** Set while its task is in that loop. */
  #withdraw: Cancel
  /** Those of the paused fibers that have been urgent, and the loop in which it has a second task, for them. */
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

  pause(member: Member, loop: Loop, rank: number, arrival: number): void {
    const pause: JobPause = { waiter: this, member, rank, arrival, proceed: null, orderSlot: -1, dueSlot: -1 }
    if (!this.paused.first) {
      const registry = !this.begun && member.fiber.getRef(AtomRegistry)
      if (registry) this.#change = joinChange(registry, currentHold && (currentHold.job as JobImpl).#change)
      listWaiter(this, loop, "add")
    }
    if (loop !== this.#loop) this.#unbook()
    this.#loop = loop
    this.paused.add(pause)
    setPause(member, pause)
    if (isUrgent(member)) this.hurry(pause)
    this.#book()
  }

  cancel(pause: JobPause): void {
    this.paused.remove(pause)
    this.#hurried.remove(pause)
    if (!this.paused.first) {
      listWaiter(this, this.#loop, "delete")
      this.#unbook()
    }
    setPause(pause.member, undefined)
    this.#book()
  }

  /** Without a `hold`, the fiber has no slice, and is asked again after one step. */
  resume(pause: JobPause, hold?: Hold): void {
    this.cancel(pause)
    // A round ends when the job comes to a fiber that lined up in it.
    if (pause.rank === this.round || pause.rank === this.round + handedRounds) this.round++
    // Effect runs the step at which the fiber paused without asking.
    startStep(pause.member, hold)
    // If this fiber is cut, it goes ahead of all that were cut before.
    if (hold) hold.rank = nextTop()
    guarded(this.#loop.host, pause.proceed!)
    // With no stopped fiber left, plain Effect would have ended its task here.
    if (!isStopped(this.paused.first)) this.runs++
  }

  hurry(pause?: JobPause): void {
    const { settings } = this
    // Time-sliced work has a host of its own, and runs soon anyway.
    if (steeringOf?.(settings)?.host || !this.paused.first) return
    if (pause && pause.dueSlot < 0) this.#hurried.add(pause)
    const loop = urgentLoopOf(this.#loop.host, settings.base)
    if (loop === this.#urgentLoop) return
    this.#urgentLoop = loop
    addUrgentTask(loop, settings, () => {
      this.#urgentLoop = undefined
      if (this.#next(true)) this.hold(loop, undefined, true)
    })
  }

  /** The fiber to resume next, of all or of the urgent ones. */
  #next(urgent: boolean | undefined): JobPause | undefined {
    if (!urgent || (openLoan && this.begun)) return this.paused.first
    const hurried = this.#hurried
    while (hurried.first && !isUrgent(hurried.first.member)) hurried.remove(hurried.first)
    return hurried.first
  }

  hold(loop: Loop, start?: (hold: Hold) => void, urgent?: boolean): void {
    const outer = currentHold
    const hold: Hold = { job: this, loop, urgent, slice: loop.slice, rank: nextTop(), wakeUps: [] }
    const { time } = loop.slice
    const release = (): void => {
      runWakeUps(hold)
      setHold(outer)
      probeOf?.(loop)?.step()
      charge(this.settings, loop, time, !!this.paused.first)
      if (urgent) openLoan?.(loop, time)
      this.#book()
      if (this.#next(true)) this.hurry()
    }
    // On such a host, as under a `TestClock`, a job that has begun never waits.
    if (loop.host.begunTimeout === 0) this.isNormal = true
    setHold(hold)
    guarded(loop.host, () => (start ? start(hold) : this.resume(this.#next(urgent)!, hold)))
    while (!hold.cut) {
      // As in plain Effect, fibers that were stopped go first, then settled promises, and then scheduled tasks.
      if (!isStopped(this.#next(urgent))) {
        if (hold.awaitsPromise) break
        runWakeUps(hold)
      }
      const next = this.#next(urgent)
      if (!next || !loop.slice.step()) break
      this.resume(next, hold)
    }
    if (!hold.awaitsPromise || outer) return release()
    // The hold lasts through the next microtasks. A fiber that they wake must not overtake one that was stopped.
    hold.rank = afterStopped
    hold.cut ||= isStopped(this.#next(urgent))
    askAgain()
    loop.extendTask(release)
  }

  #unbook(): void {
    this.#withdraw?.()
    this.#withdraw = undefined
  }

  /** Sees to it that the job has a task in the loop while it has paused fibers and does not hold the thread. */
  #book(): void {
    if (this.#withdraw || currentHold?.job === this) return
    if (!this.paused.first) {
      this.#change?.leave()
      this.#change = undefined
      return
    }
    const loop = this.#loop
    const { host } = loop
    const { priority, slice, timeout, timeoutMillis } = this.settings
    const time = host.now()
    const run = (): void => {
      this.#withdraw = undefined
      this.hold(loop)
    }
    // A job that has begun may hold what other work needs, so a server does not leave it paused.
    const begunTimeout = this.begun && !timeoutMillis && host.begunTimeout
    const options = begunTimeout
      ? { dueAt: time + begunTimeout, slice: slice ?? host.slice }
      : { dueAt: timeout.dueAt(loop.share, priority, timeoutMillis ?? defaultTimeoutMillis, time), slice, timeout }
    this.#withdraw = addTask(this.settings, loop, { run, priority, ...options })
  }
}
