/**
 * The loop spends a host's periods and gaps in slices, and gives overdue work a small share of the thread when none come.
 * There is one for each host. Fibers, queues and callbacks all wait in it as tasks.
 */
import { Agenda, type Task, type TaskOptions } from "./agenda.ts"
import { Budget } from "./budget.ts"
import type { Cancel, Host, Period } from "./host.ts"
import { Ration } from "./ration.ts"

/** Watches a loop. Times are on the host's clock. */
export interface Probe {
  readonly period: (period: Period) => void
  readonly task: (task: Task, overdue: boolean) => void
  /** A step is about to run. `undefined` says that what runs next is not idle work. */
  readonly step: (subject: object | undefined) => void
  readonly slice: (start: number, plannedEnd: number) => void
  /** The number of waiting tasks may have changed. */
  readonly change: () => void
}

/** A slice that yields while a task goes on in microtasks, and is then told whether it may start another. */
type Slice = Generator<void, void, boolean>

/** A task has ended if this many microtasks pass without a step: enough for several nested `await`s of settled promises. */
const lingerMicrotasks = 16

/** Overdue work runs seldom, on cold caches. In a shorter slice, a third of its share would go to starting and stopping. */
const minRationedMillis = 1

/** A loop whose host would not call it back. It asks again when work arrives anywhere. */
let refused: Loop | undefined

export class Loop {
  readonly host: Host
  readonly budget: Budget
  readonly agenda: Agenda = new Agenda()
  readonly ration: Ration = new Ration()
  /** The latest period, which may be over. */
  period: Period | undefined
  probe: Probe | undefined
  /** How many more tasks wait in task queues, behind the one task that each has in the loop. */
  backlog = 0
  /** Set when the request that it serves has given up the thread, on a host that is `perRequest`. */
  left = false

  #inSlice = false
  #paused: Slice | undefined
  /** What to call when the running task ends, if it lingers. */
  #lingering: Array<() => void> | undefined
  #cancelRequest: Cancel
  #cancelPost: Cancel
  #cancelGap: Cancel
  #cancelTimer: Cancel
  #timerAt = Infinity

  constructor(host: Host) {
    this.host = host
    this.budget = new Budget(host.now, host.hasInput)
    if (host.perRequest) this.#leaveSoon()
  }

  /** The next task of the platform may be another request's, which must get a loop of its own. */
  #leaveSoon(): void {
    void Promise.resolve().then(() => {
      // Work that was refused, as at module scope, goes to the next request.
      if (!this.#paused && refused !== this) this.left = true
    })
  }

  add(options: TaskOptions): Task {
    if (refused && refused !== this) refused.#arm()
    const addedAt = this.host.now()
    // Work that arrives overdue lines up behind the overdue work that is already here.
    const task = this.agenda.add(options, addedAt, Math.max(options.dueAt, Math.min(this.ration.nextAt, addedAt)))
    this.#arm()
    return task
  }

  /** Does nothing if the task has run or was removed. */
  remove(task: Task): void {
    if (this.agenda.remove(task)) this.#arm()
  }

  /** Keeps the running task's turn open through the microtasks that follow it. Returns false if no task is running. */
  linger(onEnd?: () => void): boolean {
    if (!this.#inSlice && !this.#paused) return false
    this.#lingering ??= []
    if (onEnd) this.#lingering.push(onEnd)
    return true
  }

  /** Makes the requests to the host match the work that waits. */
  #arm(): void {
    if (this.#inSlice) return
    if (refused === this) refused = undefined
    this.probe?.change()
    const { agenda, host } = this
    if (host.perRequest) this.#leaveSoon()
    const wakeAt = Math.min(
      agenda.firstRequest?.dueAt ?? Infinity,
      Math.max(agenda.firstOther?.dueAt ?? Infinity, this.ration.nextAt)
    )
    // A timer that is set too early stays: it fires once for nothing, which costs less than resetting it each slice.
    if (wakeAt < this.#timerAt || wakeAt === Infinity) {
      this.#cancelTimer?.()
      this.#cancelTimer = wakeAt < Infinity ? host.setTimer(this.#onTimer, Math.max(0, wakeAt - host.now())) : undefined
      this.#timerAt = this.#cancelTimer ? wakeAt : Infinity
    }
    if (agenda.size === 0) {
      this.#cancelRequest?.()
      this.#cancelPost?.()
      this.#cancelGap?.()
      this.#cancelRequest = this.#cancelPost = this.#cancelGap = undefined
      return
    }
    const ready = agenda.hasReady
    const left = ready ? this.#timeLeft() : 0
    const idle = left > 0
    // Slices are long where a post is slow, and then it may come only after the period.
    if (!idle || (left < host.slice && host.slice > 1)) this.#cancelRequest ??= host.requestPeriod(this.#onPeriod)
    if (idle || wakeAt <= host.now()) this.#cancelPost ??= host.post(this.#onPost)
    else if (ready) this.#cancelGap ??= host.requestGap?.(this.#onGap)
    // oxlint-disable-next-line typescript/no-this-alias
    if (!this.#cancelRequest && !this.#cancelPost) refused = this
  }

  #timeLeft(): number {
    return this.period?.timeRemaining() ?? 0
  }

  readonly #onPeriod = (period: Period): void => {
    this.#cancelRequest = undefined
    this.period = period
    this.probe?.period(period)
    this.agenda.startPeriod()
    this.#runSlice(this.#timeLeft())
  }

  readonly #onPost = (): void => {
    this.#cancelPost = undefined
    this.#runSlice(this.#timeLeft())
  }

  readonly #onGap = (): void => {
    this.#cancelGap = undefined
    // In a period, the next slice has been posted already.
    if (this.#cancelPost === undefined) this.#runSlice(0, true)
  }

  readonly #onTimer = (): void => {
    this.#cancelTimer = undefined
    this.#timerAt = Infinity
    this.#runSlice(0)
  }

  /** Runs one slice, in a gap or with `idleMillis` left in the period. */
  #runSlice(idleMillis: number, gap = false): void {
    // Fake timers can fire with no microtasks between them.
    this.#paused?.next(false)
    if (this.host.perRequest) loops.set(this.host, this)
    this.left = false
    this.#advance(this.#slice(idleMillis, gap))
  }

  #advance(slice: Slice): void {
    if (slice.next(true).done) return
    this.#paused = slice
    let used = this.budget.used
    let quiet = 0
    const wait = (): void => {
      if (this.#paused !== slice) return
      quiet = used === (used = this.budget.used) ? quiet + 1 : 0
      if (quiet <= lingerMicrotasks) return void Promise.resolve().then(wait)
      this.#advance(slice)
      this.host.endSlice?.()
    }
    wait()
  }

  /** Lets microtasks run. The host is armed meanwhile, so that no other task depends on them. */
  *#pause(): Generator<void, boolean, boolean> {
    this.#inSlice = false
    this.#arm()
    this.budget.doubt()
    const goOn = yield
    const ends = this.#lingering!
    this.#inSlice = true
    this.#paused = undefined
    for (const end of ends) end()
    this.#lingering = undefined
    return goOn
  }

  *#slice(idleMillis: number, gap: boolean): Slice {
    const { agenda, budget, host, ration } = this
    const start = host.now()
    const oldest = dueBy(agenda.firstOther, start)
    const rationed = oldest !== undefined && ration.nextAt <= start
    const periodEnd = start + idleMillis
    let ran = false
    let goOn = true
    if (rationed) ration.open(oldest.dueAt, start)
    budget.begin(start)
    this.#inSlice = true
    try {
      do {
        const time = budget.time
        const starved = dueBy(agenda.firstRequest, time) ?? (rationed ? dueBy(agenda.firstOther, time) : undefined)
        const task = starved ?? (rationed ? undefined : agenda.nextThatFits(periodEnd - time, gap, time))
        if (task === undefined) break
        const { owner, slice = Math.max(host.slice, rationed ? minRationedMillis : 0) } = task.options
        const overdue = task.dueAt <= time
        ran = true
        budget.end = Math.min(start + slice, starved || gap ? Infinity : periodEnd)
        owner?.record(ration, task, !!starved, time)
        this.remove(task)
        this.probe?.task(task, overdue)
        try {
          task.options.run(overdue)
        } catch (error) {
          host.reportError(error)
        }
        if (this.#lingering) goOn = yield* this.#pause()
        if (!starved) owner?.credit(this)
      } while (goOn && budget.check() > 0)
      // A used-up slice is charged in full, even if the clock stood still.
      const spent = budget.time - start
      if (rationed) ration.charge(budget.check() > 0 ? spent : Math.max(spent, budget.end - start))
      // Idle time that went to other work, ahead of the oldest overdue task, is no part of the share.
      else if (oldest && oldest.dueSlot < 0) ration.deduct(spent, start)
      if (ran) this.probe?.slice(start, budget.end)
    } finally {
      this.#inSlice = false
      this.#arm()
    }
  }
}

const dueBy = (task: Task | undefined, time: number): Task | undefined =>
  task !== undefined && task.dueAt <= time ? task : undefined

const loops = new WeakMap<Host, Loop>()

/** The host's one loop, or on a host that is `perRequest`, the one for the code that is running. */
export const loopOf = (host: Host): Loop => {
  const last = loops.get(host)
  if (last && !last.left) return last
  const loop = new Loop(host)
  loop.probe = last?.probe
  loops.set(host, loop)
  return loop
}
