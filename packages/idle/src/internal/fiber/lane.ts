/**
 * A lane is the Effect scheduler for one piece of idle work. Only `shouldYield` can hold a fiber back, so it is the
 * guard: a fiber passes while its lane has the slice, and otherwise parks in the loop. Everything else that reaches a
 * fiber's dispatcher is a wake-up, which may be for normal work and so runs promptly. An idle fiber that it wakes
 * meets the guard, and parks.
 */
import * as Context from "effect/Context"
import * as Fiber from "effect/Fiber"
import { Scheduler, type SchedulerDispatcher } from "effect/Scheduler"
import { Host } from "../../Host.ts"
import { type Loop, loopOf } from "../core/loop.ts"
import type { Owner } from "../core/ration.ts"
import { directDispatcher } from "./directDispatcher.ts"
import { finalizerShouldYield } from "./finalizer.ts"
import { type Gate, park } from "./gate.ts"
import { type AnyFiber, isFinalizing, isInterrupted, isUninterruptible, watchInterrupts } from "./inspect.ts"

export interface Settings {
  readonly priority: number
  readonly timeout: number
  readonly slice: number | undefined
  /** Used by fibers that were not given a host. */
  readonly host: Host | undefined
  /** The scheduler for wake-ups and clean-up. */
  readonly base: Scheduler
  readonly gates: ReadonlyArray<Gate>
  readonly owner: Owner
}

/** The time for which a lane has the thread: one task in a slice. */
export interface Turn {
  readonly lane: Lane
  readonly loop: Loop
  readonly wakeUps: Array<() => void>
  /** The last fiber that was found to be idle work of this lane. */
  fiber: AnyFiber | undefined
  /** Asked before each step. While it returns true, the step runs although the slice is over. */
  grace: ((fiber: AnyFiber) => boolean) | undefined
}

// Effect passes nothing from `shouldYield` to the dispatcher call that follows it, and may wrap a scheduler in another
// (`TestClock` does). So these carry facts along the synchronous call stack.
let turn: Turn | undefined
/** The fiber that `shouldYield` has just stopped. */
let parking: AnyFiber | undefined
/** The priority of the `Effect.yieldNowWith` that is being resumed. */
let yieldPriority = 0
/** True while a dispatcher is being made for a fiber, rather than for a user. */
let claiming = false
/** The lane that last made one. */
let claimed: Lane | undefined

const parked = new WeakMap<AnyFiber, { readonly cancel: () => void; readonly resume: () => void }>()

/** Takes a fiber out of the loop, and returns how to resume it. */
const unpark = (fiber: AnyFiber): (() => void) | undefined => {
  const entry = parked.get(fiber)
  parked.delete(fiber)
  entry?.cancel()
  return entry?.resume
}

const resumeNow = (fiber: AnyFiber): void => unpark(fiber)?.()

export class Lane implements Scheduler {
  readonly executionMode = "async"
  settings: Settings
  /** Whether each fiber seen here is this lane's work. Others only pass through, with a context that it captured. */
  readonly members: WeakMap<AnyFiber, boolean> = new WeakMap()
  /** Whether users hold this lane, and so may provide it to a running fiber. */
  readonly #shared: boolean

  constructor(settings: Settings, options?: { readonly shared: true }) {
    this.settings = settings
    this.#shared = options !== undefined
  }

  /** The scheduler to run on instead, once a gate is open. */
  get urgent(): Scheduler | undefined {
    for (const gate of this.settings.gates) if (gate.scheduler) return gate.scheduler
    return undefined
  }

  shouldYield(fiber: AnyFiber): boolean {
    // The getter makes the fiber's dispatcher if it has none, which is how `makeDispatcher` knows who is asking.
    // Its value is used so that no minifier drops the read.
    claiming = true
    claiming = !fiber.currentDispatcher
    const own = turn?.lane === this ? turn : undefined
    // Nearly every step ends here, so this part is kept small enough to be inlined.
    if (own?.fiber === fiber && own.grace === undefined && own.loop.probe === undefined && !isInterrupted(fiber)) {
      return !own.loop.budget.step() && this.#stop(fiber, true)
    }
    return this.#guard(fiber, own)
  }

  #guard(fiber: AnyFiber, own: Turn | undefined): boolean {
    if (own?.fiber !== fiber || isInterrupted(fiber)) {
      if (isInterrupted(fiber)) unpark(fiber)
      const urgent = this.urgent
      if (urgent) return urgent.shouldYield(fiber)
      if (isInterrupted(fiber) || !this.#admits(fiber)) {
        // Moving the fiber, rather than letting it pass, also frees what its finalizers fork.
        fiber.setContext(Context.add(fiber.context, Scheduler, this.settings.base))
        return false
      }
      if (own) own.fiber = fiber
    }
    if (own) {
      own.loop.probe?.step(fiber)
      const grace = own.grace?.(fiber)
      if (own.loop.budget.step() || grace) return false
    }
    return this.#stop(fiber, own !== undefined)
  }

  /** Parks a fiber that has no time, unless it is cleaning up. */
  #stop(fiber: AnyFiber, inTurn: boolean): boolean {
    if (isFinalizing(fiber, inTurn)) return finalizerShouldYield(fiber, loopFor(this.settings, fiber).host.now())
    parking = fiber
    return true
  }

  #admits(fiber: AnyFiber): boolean {
    let member = this.members.get(fiber)
    // A fiber at its first step was forked here. One that arrives uninterruptible is running a finalizer.
    if (member === undefined && (fiber.currentOpCount === 1 || (this.#shared && !isUninterruptible(fiber)))) {
      this.members.set(fiber, (member = true))
    }
    return member === true
  }

  makeDispatcher(): SchedulerDispatcher {
    const current = Fiber.getCurrent()
    if (!claiming && !current?.cache.preventYield) return directDispatcher(this, loopFor(this.settings, current))
    // oxlint-disable-next-line typescript/no-this-alias
    claimed = this
    let scheduler: Scheduler | undefined
    let prompt: SchedulerDispatcher | undefined
    return {
      scheduleTask: (task, priority) => {
        const fiber = parking
        parking = undefined
        if (fiber) return this.#park(fiber, task)
        const wakeUp = priority === 0 ? task : () => withYieldPriority(priority, task)
        const urgent = this.urgent
        // Inside a slice, the end of the running task is sooner than any other turn.
        if (turn && !urgent) return void turn.wakeUps.push(wakeUp)
        const next = urgent ?? this.settings.base
        if (scheduler !== next) prompt = (scheduler = next).makeDispatcher()
        prompt!.scheduleTask(wakeUp, 0)
      },
      flush: () => prompt?.flush()
    }
  }

  /** Waits in the loop with this lane's settings. `shift` is added to its priority. */
  wait(loop: Loop, shift: number, run: () => void, urgently: () => void): () => void {
    const { gates, owner, slice, timeout } = this.settings
    const priority = this.settings.priority + shift
    const dueAt = owner.dueAt(loop.ration, priority, timeout, loop.host.now())
    return park(loop, gates, { run, priority, dueAt, slice, owner }, urgently)
  }

  #park(fiber: AnyFiber, resume: () => void): void {
    const loop = loopFor(this.settings, fiber)
    const cancel = this.wait(
      loop,
      yieldPriority,
      () => {
        parked.delete(fiber)
        this.enter(loop, resume, fiber)
      },
      () => {
        // The default scheduler gets a new gate after `dispose`, which must not catch this fiber again.
        this.members.set(fiber, false)
        resumeNow(fiber)
      }
    )
    parked.set(fiber, { cancel, resume })
    if (isUninterruptible(fiber)) watchInterrupts(fiber, resumeNow)
  }

  /** Lets this lane's fibers run during `task`, which the loop is running. */
  enter(loop: Loop, task: (turn: Turn) => void, fiber?: AnyFiber): void {
    const outer = turn
    const own: Turn = (turn = { lane: this, loop, wakeUps: [], fiber, grace: undefined })
    if (fiber) loop.probe?.step(fiber)
    guarded(loop, () => task(own))
    turn = outer
    loop.probe?.step(undefined)
    for (const wakeUp of own.wakeUps) guarded(loop, wakeUp)
  }
}

const guarded = (loop: Loop, task: () => void): void => {
  try {
    task()
  } catch (error) {
    loop.host.reportError(error)
  }
}

const withYieldPriority = (priority: number, task: () => void): void => {
  yieldPriority = priority
  try {
    task()
  } finally {
    yieldPriority = 0
  }
}

/** The host in a fiber's context, if one was provided. */
export const providedHost = (fiber: AnyFiber): Host | undefined => Context.getOrUndefined(fiber.context, Host)

/** The loop in which a fiber with these settings waits. */
export const loopFor = (settings: Settings | undefined, fiber: AnyFiber | undefined): Loop =>
  loopOf((fiber && providedHost(fiber)) ?? settings?.host ?? Context.get(Context.empty(), Host))

/** The turn in which this fiber is running, if any. */
export const turnOf = (fiber: AnyFiber): Turn | undefined => (turn?.fiber === fiber ? turn : undefined)

/** The lane that a fiber is on, even behind a wrapper. */
export const laneOf = (fiber: AnyFiber): Lane | undefined => {
  claimed = undefined
  claiming = true
  fiber.cache.scheduler.makeDispatcher()
  claiming = false
  return claimed
}
