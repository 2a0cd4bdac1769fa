/**
 * Effect asks a fiber's scheduler before each step whether to yield, and `decide` has the rules for the answer. A fiber
 * that may not run pauses in its job, with a rank. The job resumes the lowest rank first, and of those the first to
 * arrive. That is the order in which plain Effect would have run them, had the job not stood still.
 *
 * | Rank            | Fibers                                                                            |
 * | --------------- | --------------------------------------------------------------------------------- |
 * | below -1        | The one that was cut, then those that stopped because it did. Later cuts go first |
 * | -1              | Those that could have gone on by themselves, as after a settled promise           |
 * | the job's round | Those that the job has forked or woken, or that have yielded                      |
 * | 8 rounds on     | Those that were handed a value, or started, from outside the job                  |
 * | 16 rounds on    | Those that a timer or I/O has woken                                               |
 */
import * as Context from "effect/Context"
import * as Fiber from "effect/Fiber"
import { Scheduler, type SchedulerDispatcher } from "effect/Scheduler"
import type { Host, LoopHost } from "../core/host.ts"
import type { Loop } from "../core/loop.ts"
import { loopOf } from "../core/loopOf.ts"
import { detectLoopHost } from "../host/detect.ts"
import { askAgain, currentTask, letRun, takeStep } from "./current.ts"
import { FiberDispatcher, idleDispatcher, isFlushed } from "./dispatcher.ts"
import { afterStopped, handedRounds, Job, type JobScheduler, type Settings, startStep, timerRounds } from "./job.ts"
import { type AnyFiber, belongsTo, type Member } from "./member.ts"
import { isInterrupted, markPosition, optionalService, Transaction } from "../effect/patches.ts"
import { isTimeSliced, steeringOf } from "./steering.ts"
import { CurrentJob, memberOf, patchedMemberOf } from "./supervisor.ts"
import { hostUnderTestClock } from "./testClock.ts"
import { isUrgent } from "./urgent.ts"

/** Puts a fiber straight behind another, a million times before it would reach the next. */
const justBehind = 1e-6

/** Counts a step of a fiber in a job, and says whether the fiber pauses. The first rule that applies wins. */
const decide = (member: Member, job: Job): boolean => {
  const { fiber, parent } = member
  const task = currentTask?.job === job ? currentTask : undefined
  const hasRun = fiber.currentOpCount > 1
  const pauseAt = (rank: number, arrival = job.arrivals++): true => {
    if (member.isNew && parent && rank < 0) parent.waitingChild = member
    // Effect counts two operations for a resumption, which plain Effect would not have had.
    member.ops += fiber.currentOpCount - 2
    letRun()
    job.pause(member, loopFor(job.settings, fiber), rank, arrival)
    return true
  }
  // If it is woken in the same go in which a cut made it block, plain Effect would not have waited.
  if (!hasRun && member.blockedInGo !== job.goes) member.ops = 0
  member.blockedInGo = undefined
  // A transaction's last steps run outside its context.
  member.transaction = fiber.getRef(Transaction) ?? (hasRun ? member.transaction : undefined)
  const opLimit = fiber.cache.maxOpsBeforeYield - member.ops

  // 1. At its limit of operations, plain Effect would let other fibers run. All that waits in the job becomes due.
  if (fiber.currentOpCount >= opLimit) {
    member.ops = -fiber.currentOpCount
    job.round += timerRounds
    return pauseAt(job.round)
  }
  // 2. A transaction goes on to its commit. If it paused, its reads would be out of date, and it might never get there.
  if (hasRun && member.transaction?.journal.size) {
    startStep(member, task)
    return false
  }
  // 3. Its job does not have the thread. It waits behind the fibers that were cut, and if it was woken, behind more.
  if (!task) return pauseAt(hasRun ? afterStopped : job.round + (member.byTimer ? timerRounds : handedRounds))
  // 4. A concurrent `forEach` forks the next element when one ends. An earlier one that has yet to start goes first.
  const sibling = member.isNew && task.wakeUps && parent?.blockedOn && parent.waitingChild?.pause
  if (sibling) return pauseAt(sibling.rank, sibling.arrival + justBehind)
  // 5. Its job has the thread only for urgent fibers.
  if (task.urgent && !isUrgent(member)) return pauseAt(task.rank)
  // 6. The slice is over, or another fiber of the job has been cut.
  task.cut ||= !task.slice.step()
  if (task.cut) return pauseAt(task.rank)
  startStep(member, task, opLimit)
  return false
}

/** The fiber that a dispatcher is being made for, if it is not for a user, and the scheduler that then made it. */
let claim: [fiber: AnyFiber, scheduler?: JobScheduler] | undefined

export class IdleScheduler implements JobScheduler {
  readonly executionMode = "async"
  settings: Settings

  constructor(settings: Settings) {
    this.settings = settings
  }

  shouldYield(fiber: AnyFiber): boolean {
    // Nearly every step ends in the first half, so this is kept small enough to be inlined.
    return !takeStep(fiber) && this.#ask(fiber)
  }

  #ask(fiber: AnyFiber): boolean {
    const { base } = this.settings
    const member = patchedMemberOf(fiber)
    // An interruption resumes a paused fiber. All that it still does is clean-up, which is normal work.
    member.pause?.waiter.cancel(member.pause)
    member.job = member.patched && !isInterrupted(fiber) ? this.#jobOf(member) : undefined
    const { job } = member
    // The getter makes the fiber's dispatcher if it has none.
    claim = [fiber]
    void fiber.currentDispatcher
    claim = undefined
    const normal =
      !member.patched || (job && isFlushed(member))
        ? base
        : ((job ?? this).settings.promotions.scheduler ??
          (job && !steeringOf?.(job.settings)?.isPaused ? job.normal : undefined))
    if (normal) {
      letRun()
      return normal.shouldYield(fiber)
    }
    if (job) return decide(member, job)
    fiber.setContext(contextFor(fiber, undefined, base))
    return false
  }

  /** Finds the fiber's job, and makes its context say so. */
  #jobOf(member: Member): Job | undefined {
    const { fiber } = member
    let job = fiber.getRef(CurrentJob)
    // This scheduler has just been provided, so a job begins.
    if (job?.scheduler !== this) job = new Job(this, fiber.id, markPosition(fiber))
    else if (belongsTo(member, job)) return job
    // The fiber is using a context that another job captured, as `RcRef` does. It stays what it was.
    else job = member.job && belongsTo(member, member.job) ? member.job : undefined
    if (job) fiber.setContext(contextFor(fiber, job, job.scheduler === this ? fiber.cache.scheduler : job.scheduler))
    return job
  }

  makeDispatcher(): SchedulerDispatcher {
    const caller = Fiber.getCurrent()
    if (claim) claim[1] = this
    // A fiber that never yields has not been through `shouldYield`.
    const fiber = claim?.[0] ?? (caller?.cache.preventYield ? caller : undefined)
    if (fiber) return new FiberDispatcher(this, fiber)
    return idleDispatcher({ ...this.settings, host: hostFor(this.settings, caller) }, (own) => new IdleScheduler(own))
  }
}

/** The operations that a fiber has run since it last waited or yielded, across its pauses. */
export const countOf = (fiber: AnyFiber): number => memberOf(fiber).ops + fiber.currentOpCount

export const setCount = (fiber: AnyFiber, count: number): void => {
  memberOf(fiber).ops = count - fiber.currentOpCount
  askAgain()
}

/** The fiber's context, for work in a job or for normal work. */
export const contextFor = (fiber: AnyFiber, job: Job | undefined, scheduler: Scheduler): Context.Context<never> =>
  Context.add(Context.add(fiber.context, CurrentJob, job), Scheduler, scheduler)

/** The host in a fiber's context, if one was provided. */
export const ProvidedHost: Context.Reference<Host | undefined> = /* @__PURE__ */ optionalService("effect-idle/Host")

/** The host on which a fiber with these settings waits. */
export const hostFor = (settings: Settings | undefined, fiber: AnyFiber | undefined): LoopHost =>
  steeringOf?.(settings)?.host ??
  fiber?.getRef(ProvidedHost) ??
  settings?.host ??
  hostUnderTestClock(fiber, settings?.base) ??
  detectLoopHost()

export const loopFor = (settings: Settings | undefined, fiber: AnyFiber | undefined): Loop =>
  loopOf(hostFor(settings, fiber))

/** The idle scheduler that a fiber is on. It may be another copy's, or be behind a wrapper such as `TestClock`'s. */
export const schedulerOf = (fiber: AnyFiber): JobScheduler | undefined => {
  const { scheduler } = fiber.cache
  const job = fiber.getRef(CurrentJob)
  if (scheduler === job?.scheduler) return isTimeSliced(job.settings) ? undefined : job.scheduler
  claim = [fiber]
  scheduler.makeDispatcher()
  const [, found] = claim
  claim = undefined
  return found
}
