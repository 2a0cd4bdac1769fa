/** Effect asks a fiber's scheduler before each step whether to yield. This one says yes by pausing the fiber in its job. */
import * as Context from "effect/Context"
import * as Fiber from "effect/Fiber"
import { Scheduler, type SchedulerDispatcher } from "effect/Scheduler"
import { answerAs, ensureDispatcher, schedulerBehind } from "../effect/dispatchers.ts"
import { type AnyFiber, isInterrupted, markPosition } from "../effect/fiber.ts"
import { Transaction } from "../effect/services.ts"
import { hasRun, letRun, opsOfAPause, takeStep } from "../effect/steps.ts"
import { FiberDispatcher, idleDispatcher } from "./dispatcher.ts"
import { currentHold, startStep } from "./hold.ts"
import { hostFor, loopFor } from "./hostFor.ts"
import { JobImpl } from "./job.ts"
import { belongsTo, CurrentJob } from "./member.ts"
import { modeOf } from "./mode.ts"
import type { Job, JobScheduler, Member, Settings } from "./model.ts"
import { afterStopped, handedRounds, timerRounds } from "./ranks.ts"
import { steeringOf } from "./steering.ts"
import { patchedMemberOf } from "./supervisor.ts"
import { isUrgent } from "./urgent.ts"

/** Puts a fiber straight behind another, a million times before it would reach the next. */
const justBehind = 1e-6

/** Counts a step of a fiber in a job, and says whether the fiber pauses. The first rule that applies wins. */
const decide = (member: Member, job: Job): boolean => {
  const { fiber, parent } = member
  const hold = currentHold?.job === job ? currentHold : undefined
  const isMidRun = hasRun(fiber)
  const pauseAt = (rank: number, arrival = job.arrivals++): true => {
    // For rule 4.
    if (member.isNew && parent && rank < 0) parent.waitingChild = member
    // Effect's own count starts anew after a pause. Plain Effect would have counted on.
    member.ops += fiber.currentOpCount - opsOfAPause
    letRun()
    job.pause(member, loopFor(job.settings, fiber), rank, arrival)
    return true
  }
  // A wait starts the count anew. But plain Effect would not have had one that began at a cut and ends in the same run.
  if (!isMidRun && member.blockedInRun !== job.runs) member.ops = 0
  // A transaction's last steps run outside its context.
  member.transaction = fiber.getRef(Transaction) ?? (isMidRun ? member.transaction : undefined)
  const opLimit = fiber.cache.maxOpsBeforeYield - member.ops

  // 1. At its limit of operations, plain Effect would let other fibers run. All that waits in the job becomes due.
  if (fiber.currentOpCount >= opLimit) {
    // A real yield starts the count anew, so this cancels what `pauseAt` adds.
    member.ops = -fiber.currentOpCount
    job.round += timerRounds
    return pauseAt(job.round)
  }
  // 2. A transaction goes on to its commit. If it paused, its reads would be out of date, and it might never get there.
  if (isMidRun && member.transaction?.journal.size) {
    startStep(member, hold)
    return false
  }
  // 3. Its job does not have the thread. It waits behind the stopped fibers, or some rounds on if it was woken.
  if (!hold) return pauseAt(isMidRun ? afterStopped : job.round + (member.byTimer ? timerRounds : handedRounds))
  // 4. A concurrent `forEach` forks the next element when one ends. An earlier one that has yet to start goes first.
  // While the job's wake-ups run, the hold has none, and forks line up by rule 6.
  const sibling = member.isNew && hold.wakeUps && parent?.blockedOn && parent.waitingChild?.pause
  if (sibling) return pauseAt(sibling.rank, sibling.arrival + justBehind)
  // 5. Its job has the thread only for urgent fibers.
  if (hold.urgent && !isUrgent(member)) return pauseAt(hold.rank)
  // 6. The slice is over, or another fiber of the job has been cut.
  hold.cut ||= !hold.slice.step()
  if (hold.cut) return pauseAt(hold.rank)
  startStep(member, hold, opLimit)
  return false
}

export class JobSchedulerImpl implements JobScheduler {
  readonly executionMode = "async"
  settings: Settings

  constructor(settings: Settings) {
    this.settings = settings
  }

  shouldYield(fiber: AnyFiber): boolean {
    // `takeStep` answers for nearly every step, so this is kept small enough to be inlined.
    return !takeStep(fiber) && this.#ask(fiber)
  }

  #ask(fiber: AnyFiber): boolean {
    const member = patchedMemberOf(fiber)
    // An interruption resumes a paused fiber. All that it still does is clean-up, which is normal work.
    member.pause?.waiter.cancel(member.pause)
    member.job = member.patched && !isInterrupted(fiber) ? this.#jobOf(member) : undefined
    const { job } = member
    const { base, promotions } = (job ?? this).settings
    // Only a dispatcher that knows its fiber can catch the task that ends a pause.
    ensureDispatcher(fiber)
    if (modeOf(member) !== "normal") return decide(member, job!)
    if (job || promotions.scheduler) {
      letRun()
      return (promotions.scheduler ?? base).shouldYield(fiber)
    }
    // It is in no job, or Effect has changed so that it could not be patched. It need not ask here again.
    fiber.setContext(contextFor(fiber, undefined, base))
    return false
  }

  /** Finds the fiber's job, and makes its context say so. */
  #jobOf(member: Member): Job | undefined {
    const { fiber } = member
    let job = fiber.getRef(CurrentJob)
    // This scheduler has just been provided, so a job begins.
    if (job?.scheduler !== this) job = new JobImpl(this, fiber.id, markPosition(fiber))
    else if (belongsTo(member, job)) return job
    // The fiber is using a context that another job captured, as `RcRef` does. It stays what it was.
    else job = member.job && belongsTo(member, member.job) ? member.job : undefined
    if (job) fiber.setContext(contextFor(fiber, job, job.scheduler === this ? fiber.cache.scheduler : job.scheduler))
    return job
  }

  makeDispatcher(): SchedulerDispatcher {
    const caller = Fiber.getCurrent()
    // A fiber that never yields has not been through `shouldYield`.
    const fiber = answerAs(this) ?? (caller?.cache.preventYield ? caller : undefined)
    if (fiber) return new FiberDispatcher(this, fiber)
    const settings = { ...this.settings, host: hostFor(this.settings, caller) }
    return idleDispatcher(settings, (own) => new JobSchedulerImpl(own))
  }
}

/** The fiber's context, for work in a job or for normal work. */
export const contextFor = (fiber: AnyFiber, job: Job | undefined, scheduler: Scheduler): Context.Context<never> =>
  Context.add(Context.add(fiber.context, CurrentJob, job), Scheduler, scheduler)

/** The idle scheduler that a fiber is on. It may be another copy's, or be behind a wrapper such as `TestClock`'s. */
export const schedulerOf = (fiber: AnyFiber): JobScheduler | undefined => {
  const job = fiber.getRef(CurrentJob)
  if (fiber.cache.scheduler !== job?.scheduler) return schedulerBehind(fiber) as JobScheduler | undefined
  // Time-sliced work is not idle work.
  return steeringOf?.(job.settings)?.host ? undefined : job.scheduler
}
