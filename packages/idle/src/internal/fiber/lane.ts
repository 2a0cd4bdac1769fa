/**
 * A lane is the Effect scheduler for idle work with one set of settings. Only `shouldYield` can hold a fiber back, so
 * that is where the policy is asked, and its verdict carried out.
 */
import * as Context from "effect/Context"
import * as Fiber from "effect/Fiber"
import { Scheduler, type SchedulerDispatcher } from "effect/Scheduler"
import { Host } from "../../Host.ts"
import { type Loop, loopOf } from "../core/loop.ts"
import { detectHost } from "../host/detect.ts"
import { call, claiming, markPosition, peek, thread, watch, watchingForks } from "./adapter.ts"
import { idleDispatcher, PromptDispatcher } from "./dispatchers.ts"
import { ParkedFiber, termsFor } from "./parking.ts"
import { decide, mustReachWait } from "./policy.ts"
import type { AnyFiber, LaneFacts, Settings, Work } from "./record.ts"
import { sprintsOf } from "./sprint.ts"
import { hostUnderTestClock } from "./testClock.ts"
import { letRun } from "./turn.ts"
import { CurrentWork } from "./work.ts"

export class Lane implements Scheduler, LaneFacts {
  readonly executionMode = "async"
  settings: Settings

  constructor(settings: Settings) {
    this.settings = settings
  }

  get urgent(): Scheduler | undefined {
    for (const gate of this.settings.gates) if (gate.scheduler) return gate.scheduler
    return undefined
  }

  shouldYield(fiber: AnyFiber): boolean {
    thread.countedOp = fiber.currentOpCount
    // Nearly every step ends here, so this part is kept small enough to be inlined.
    if (thread.fiber === fiber && thread.cache === fiber.cache && thread.unasked && thread.budget!.step()) return false
    return this.#ask(fiber)
  }

  #ask(fiber: AnyFiber): boolean {
    // The getter makes the fiber's dispatcher if it has none.
    claiming(() => fiber.currentDispatcher)
    // An interruption resumes a parked fiber.
    peek(fiber)?.parked?.cancel()
    const urgent = this.urgent
    if (urgent) {
      if (thread.fiber === fiber) thread.fiber = undefined
      return urgent.shouldYield(fiber)
    }
    const record = watch(fiber)
    const work = this.#workOf(fiber)
    const verdict = decide(record, work)
    if (verdict === "normal") {
      fiber.setContext(normalContext(fiber, this.settings.base))
      return false
    }
    if (verdict === "slice") {
      const { grace, loop } = thread.turn!
      record.started = true
      loop.probe?.step(fiber)
      letRun(fiber, loop.budget, !grace && !loop.probe)
      return false
    }
    const loop = loopFor(this.settings, fiber)
    if (verdict === "sprint") {
      const sprints = sprintsOf(loop)
      if (sprints.step(this.settings.base) || mustReachWait(record)) {
        letRun(fiber, sprints.budget, true)
        return false
      }
    }
    call.park = (resume) =>
      void new ParkedFiber(record, termsFor(this.settings, loop, call.yieldPriority), resume, work)
    return true
  }

  /** The work in the fiber's context. If that is not this lane's, the lane has just been provided, and work begins. */
  #workOf(fiber: AnyFiber): Work {
    let work = fiber.getRef(CurrentWork)
    if (work?.lane === this) return work
    work = { lane: this, maker: fiber, isRunning: markPosition(fiber) }
    fiber.setContext(Context.add(watchingForks(fiber.context), CurrentWork, work))
    return work
  }

  makeDispatcher(): SchedulerDispatcher {
    const current = Fiber.getCurrent()
    if (call.claim) call.claim.lane = this
    // A fiber that never yields has not been through `shouldYield`.
    else if (!current?.cache.preventYield) return idleDispatcher(this, loopFor(this.settings, current))
    return new PromptDispatcher(this)
  }
}

/** The fiber's context, for normal work on `scheduler`. */
export const normalContext = (fiber: AnyFiber, scheduler: Scheduler): Context.Context<never> =>
  Context.add(Context.add(fiber.context, CurrentWork, undefined), Scheduler, scheduler)

/** The host in a fiber's context, if one was provided. */
export const providedHost = (fiber: AnyFiber): Host | undefined => Context.getOrUndefined(fiber.context, Host)

/** The loop in which a fiber with these settings waits. */
export const loopFor = (settings: Settings | undefined, fiber: AnyFiber | undefined): Loop =>
  loopOf((fiber && providedHost(fiber)) ?? settings?.host ?? hostUnderTestClock(fiber, settings?.base) ?? detectHost())

/** The lane that a fiber is on, even behind a wrapper. */
export const laneOf = (fiber: AnyFiber): LaneFacts | undefined => claiming(() => fiber.cache.scheduler.makeDispatcher())

/** The same, or the lane of another copy of the library. */
export const anyLaneOf = (fiber: AnyFiber): LaneFacts | undefined => {
  const lane = fiber.getRef(CurrentWork)?.lane
  return laneOf(fiber) ?? ((lane as unknown) === fiber.cache.scheduler ? lane : undefined)
}
