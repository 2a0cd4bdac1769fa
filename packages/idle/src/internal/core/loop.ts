/**
 * The loop spends a host's periods in slices, and gives overdue work its share of the thread when none come. Jobs,
 * queues and callbacks all wait in it as tasks. It asks the host to call back, opens a slice, runs tasks, and closes it.
 */
import type { Cancel, LoopHost, Period } from "./host.ts"
import { OverdueShare } from "./overdue.ts"
import { SliceClock } from "./slice.ts"
import { type Task, type TaskOptions, Tasks, termsOf } from "./tasks.ts"

/** Watches a loop. Times are on the host's clock. */
export interface Probe {
  readonly period: (period: Period) => void
  readonly task: (task: Task, overdue: boolean) => void
  /** A step is about to run. `undefined` says that what runs next is not idle work. */
  readonly step: (subject?: object) => void
  /** A slice has ended. It may have found no task to run. */
  readonly slice: () => void
  /** The number of waiting tasks may have changed. */
  readonly change: () => void
}

/** Gives the probe of a loop that is observed. Until there has been an observer, loops pay nothing for them. */
export let probeOf: ((loop: Loop) => Probe | undefined) | undefined

export const setProbeOf = (find: typeof probeOf): void => {
  probeOf = find
}

/** A task has ended if this many microtasks pass without a step: enough for several nested `await`s of settled promises. */
const quietMicrotasks = 16

/** Overdue work runs seldom, on cold caches. In a shorter slice, a third of its share would go to starting and stopping. */
const minOverdueMillis = 1

export class Loop<H extends LoopHost = LoopHost> {
  readonly host: H
  readonly slice: SliceClock
  readonly tasks: Tasks = new Tasks()
  readonly share: OverdueShare = new OverdueShare()
  /** The latest period, which may be over. */
  period: Period | undefined
  /** How many more tasks wait in queues, behind the one that each has here. */
  backlog = 0

  /** How to withdraw each open request to the host. */
  #requests: { period?: Cancel; post?: Cancel; gap?: Cancel } = {}
  #cancelTimer: Cancel
  #timerAt = Infinity
  #running = false
  /** What to call when the running task ends, if it goes on in microtasks. */
  #onTaskEnd: Array<() => void> | undefined
  /** Ends the task that is going on in microtasks, if there is one. */
  #endTask: ((mayGoOn: boolean) => void) | undefined

  constructor(host: H) {
    this.host = host
    this.slice = new SliceClock(host)
  }

  /** Whether a slice is open. */
  get isOpen(): boolean {
    return this.#running || !!this.#endTask
  }

  /** Returns how to withdraw the task, which does nothing once it has run. */
  add(options: TaskOptions): () => void {
    const addedAt = this.host.now()
    // Work that arrives overdue lines up behind the overdue work that is already here.
    const task = this.tasks.add(options, addedAt, Math.max(options.dueAt, Math.min(this.share.nextAt, addedAt)))
    this.host.onWork?.()
    this.ask()
    return () => {
      if (this.tasks.remove(task)) this.ask()
    }
  }

  /** Lets the running task go on in the microtasks that follow it. Call it only while a slice is open. */
  extendTask(...onEnd: Array<() => void>): void {
    this.#onTaskEnd ??= []
    this.#onTaskEnd.push(...onEnd)
  }

  /** Makes the requests to the host match the tasks that wait. */
  ask(): void {
    if (this.#running) return
    const { host, share, tasks } = this
    const requests = this.#requests
    const left = tasks.ready.first ? this.#timeLeft() : 0
    // While the period lasts, the next slice is about to come, and will see what is overdue.
    const overdueAt = left > 0 ? Infinity : Math.max(tasks.timeouts.first?.dueAt ?? Infinity, share.nextAt)
    const wakeAt = Math.min(termsOf?.(tasks).timeouts.first?.dueAt ?? Infinity, overdueAt)
    // A timer that is set too early stays: it fires once for nothing, which costs less than resetting it each slice.
    if (wakeAt < this.#timerAt || wakeAt === Infinity) {
      this.#cancelTimer?.()
      this.#cancelTimer = wakeAt < Infinity ? host.setTimer(this.#onTimer, Math.max(0, wakeAt - host.now())) : undefined
      this.#timerAt = this.#cancelTimer ? wakeAt : Infinity
    }
    if (tasks.size === 0) {
      for (const cancel of Object.values(requests)) cancel?.()
      this.#requests = {}
    } else {
      // A host whose posts are slow has slices above 1 ms. Its next post may miss the period, so it is asked for another.
      if (left <= 0 || (left < host.slice && host.slice > 1)) requests.period ??= host.requestPeriod(this.#onPeriod)
      if (left > 0 || wakeAt <= host.now()) requests.post ??= host.post(this.#onPost)
      else if (tasks.ready.first) requests.gap ??= host.requestGap?.(this.#onGap)
    }
    probeOf?.(this)?.change()
    follow(this, tasks.size > 0 && !requests.period && !requests.post)
  }

  #timeLeft(): number {
    return this.period?.timeRemaining() ?? 0
  }

  readonly #onPeriod = (period: Period): void => {
    this.#requests.period = undefined
    this.period = period
    probeOf?.(this)?.period(period)
    termsOf?.(this.tasks).startPeriod()
    this.#runSlice(this.#timeLeft())
  }

  readonly #onPost = (): void => {
    this.#requests.post = undefined
    this.#runSlice(this.#timeLeft())
  }

  readonly #onGap = (): void => {
    this.#requests.gap = undefined
    // In a period, the next slice has been posted already.
    if (!this.#requests.post) this.#runSlice(0, true)
  }

  readonly #onTimer = (): void => {
    this.#cancelTimer = undefined
    this.#timerAt = Infinity
    this.#runSlice(0)
  }

  /** Opens a slice, runs tasks in it and closes it: with `idleMillis` left in the period, in a gap, or on the overdue share. */
  #runSlice(idleMillis: number, gap = false): void {
    // Fake timers can fire with no microtasks between them.
    this.#endTask?.(false)
    const { host, share, slice, tasks } = this
    const start = host.now()
    const periodEnd = start + idleMillis
    const oldestOverdue = dueBy(tasks.timeouts.first, start)
    const isOnShare = oldestOverdue && share.nextAt <= start
    this.#running = true
    follow(this)
    if (isOnShare) share.open(oldestOverdue.dueAt, start)
    slice.begin(start)

    const runTasks = (): void => {
      do {
        const { time } = slice
        const dueTask = dueBy(isOnShare ? tasks.timeouts.first : termsOf?.(tasks).timeouts.first, time)
        const isIdle = !dueTask && !isOnShare && (gap || time < periodEnd)
        if (isIdle) termsOf?.(tasks).skipToFitting(Math.max(0, periodEnd - time), time)
        const task = isIdle ? tasks.ready.first : dueTask
        if (!task) break
        const { run, slice: length = Math.max(host.slice, isOnShare ? minOverdueMillis : 0), timeout } = task.options
        timeout?.start(share, task, isIdle, time)
        const overdue = task.dueAt <= time
        // The whole slice counts as idle time, or work that needs little would seem to get little.
        const countIdleTime = (): void => {
          if (timeout && isIdle) share.earn(Math.max(slice.end, host.now()))
        }
        slice.end = Math.min(start + length, dueTask || gap ? Infinity : periodEnd)
        tasks.remove(task)
        probeOf?.(this)?.task(task, overdue)
        guarded(host, () => run(overdue))
        if (this.#onTaskEnd) {
          this.#onTaskEnd.push(countIdleTime)
          return this.#awaitMicrotasks(runTasks, close)
        }
        countIdleTime()
      } while (slice.check() > 0)
      close()
    }

    const close = (): void => {
      const spent = slice.time - start
      // A used-up slice is charged in full, even if the clock stood still.
      if (isOnShare) share.charge(slice.check() > 0 ? spent : Math.max(spent, slice.end - start))
      // The oldest overdue task has left its heap, so it ran. If that was in idle time, it counts towards the share.
      else if (oldestOverdue && oldestOverdue.dueSlot < 0 && (idleMillis || gap)) share.deduct(spent, start)
      probeOf?.(this)?.slice()
      this.#running = false
      this.ask()
    }

    runTasks()
  }

  /** Waits until the running task takes no more steps. The host is asked meanwhile, so that no other task depends on that. */
  #awaitMicrotasks(goOn: () => void, close: () => void): void {
    const { slice } = this
    const endTask = (mayGoOn: boolean): void => {
      const callbacks = this.#onTaskEnd!
      this.#endTask = undefined
      this.#onTaskEnd = undefined
      this.#running = true
      for (const callback of callbacks) callback()
      if (slice.check() > 0 && mayGoOn) goOn()
      else close()
      this.host.endSlice?.()
    }
    const wait = (stepsBefore: number, quiet: number): void => {
      const { steps } = slice
      if (this.#endTask !== endTask) return
      if (quiet > quietMicrotasks) endTask(true)
      else void Promise.resolve().then(() => wait(steps, steps === stepsBefore ? quiet + 1 : 0))
    }
    this.#endTask = endTask
    this.#running = false
    this.ask()
    slice.doubt()
    wait(slice.steps, 0)
  }
}

const dueBy = (task: Task | undefined, time: number): Task | undefined =>
  task && task.dueAt <= time ? task : undefined

/** Calls a function that has no caller to throw to. */
export const guarded = (host: LoopHost, run: () => void): void => {
  try {
    run()
  } catch (error) {
    host.reportError(error)
  }
}

const loops = new WeakMap<LoopHost, Loop>()

/** Those whose request has given up the thread. The platform's next task may be another request's. */
const finished = new WeakSet<Loop>()

/** A loop whose host would not call it back. It asks again when any other loop does. */
let refused: Loop | undefined

/** Is told when a loop opens a slice, and after it has made its requests, whether the host refused them. */
const follow = (loop: Loop, isRefused?: boolean): void => {
  const earlier = refused
  refused = isRefused ? loop : undefined
  if (!refused && earlier !== loop) earlier?.ask()
  if (!loop.host.perRequest) return
  if (loop.isOpen) {
    loops.set(loop.host, loop)
    finished.delete(loop)
  }
  // Work that was refused, as at module scope, goes to the next request.
  void Promise.resolve().then(() => loop.isOpen || refused === loop || finished.add(loop))
}

/** Which loop work goes to. There is one for each host, except where the host's calls belong to a request. */
export const loopOf = <H extends LoopHost>(host: H): Loop<H> => {
  const last = loops.get(host)
  if (last && !finished.has(last)) return last as Loop<H>
  const loop = new Loop(host)
  loops.set(host, loop)
  follow(loop)
  return loop
}
