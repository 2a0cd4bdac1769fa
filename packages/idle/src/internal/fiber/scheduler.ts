/**
 * Effect asks a fiber's scheduler before each step whether to yield, and `decide` has the rules for the answer. A fiber
 * that may not run pauses in its job, and `placeFor` says where in the job's order.
 */
import * as Context from "effect/Context"
import * as Fiber from "effect/Fiber"
import { Scheduler, type SchedulerDispatcher } from "effect/Scheduler"
import { Host } from "../../Host.ts"
import type { Budget } from "../core/budget.ts"
import { type Loop, loopOf } from "../core/loop.ts"
import { detectHost } from "../host/detect.ts"
import { askAgain, current, type JobTask, letRun, takeStep } from "./current.ts"
import { FiberDispatcher, idleDispatcher, isFlushed, pauseWith } from "./dispatcher.ts"
import { Job, type JobScheduler, type Settings } from "./job.ts"
import { type AnyFiber, belongsTo, type Member, type Pause } from "./member.ts"
import { isStopped, nextArrival, type Place } from "./order.ts"
import { isInterrupted, transactionIn, markPosition, mayBeJoiningWaiters, stackDepth } from "./patches.ts"
import { promotedTo } from "./promotion.ts"
import { CurrentJob, memberOf, patchedMemberOf } from "./supervisor.ts"
import { hostUnderTestClock } from "./testClock.ts"
import { isUrgent, urgentSlicesOf } from "./urgent.ts"

/** Enough steps to pass a few scopes, which look like a semaphore's wait, and then reach one. */
const maxOverrun = 16

/** Counts a step, and gives the slice that it runs in. The first rule that applies wins. */
const decide = (member: Member, job: Job, task: JobTask | undefined): Budget | "yield" | "queue" | "cut" => {
  const { fiber } = member
  // Others of its job are ahead of it: it was woken by a scheduled task, or forked after one that has yet to start.
  if (task?.admits === "none" || siblingAhead(member, task)) return "queue"
  // Plain Effect would let the job's other fibers run here.
  if (member.ops + fiber.currentOpCount >= fiber.cache.maxOpsBeforeYield) return "yield"
  // Its job has a slice, and no other fiber of the job has been cut.
  if (task?.admits === "all") {
    const mustGoOn = task.mustGoOn?.(fiber)
    if (!task.cut && (task.loop.budget.step() || mustGoOn)) return task.loop.budget
  }
  // It needs no idle time, though it gives the thread back now and then. A transaction that did would never commit.
  const inTransaction = fiber.currentOpCount > 1 && member.transaction?.journal.size
  if (inTransaction || isUrgent(member)) {
    const slices = urgentSlicesOf(loopFor(job.settings, fiber))
    if (slices.step(job.settings.base) || inTransaction) return slices.budget
  }
  // If it paused half way into a semaphore's wait, it would hold up normal takers unseen.
  if (current.fiber === fiber && mayBeJoiningWaiters(member) && member.overrun++ < maxOverrun) return current.budget!
  return "cut"
}

/** Where a fiber goes in its job's order, unless it yields. */
const placeFor = (member: Member, job: Job, task: JobTask | undefined): Place => {
  if (task) return siblingAhead(member, task)?.place ?? task.place
  const hasRun = member.fiber.currentOpCount > 1
  return hasRun || isUrgent(member) ? job.order.afterStopped() : job.order.woken(member.waitedForTimer)
}

/** A concurrent `forEach` forks the next element when one ends, which may be before an earlier one has started. */
const siblingAhead = ({ isNew, parent }: Member, task: JobTask | undefined): Pause | undefined => {
  const sibling = isNew && parent?.blocked && task && task.admits !== "none" ? parent.lastChild : undefined
  return sibling?.isNew ? sibling.pause : undefined
}

/** While a dispatcher is being made for a fiber rather than for a user, the scheduler that makes it signs here. */
let claim: { readonly fiber: AnyFiber; scheduler?: JobScheduler } | undefined

const claiming = (fiber: AnyFiber, make: () => unknown): JobScheduler | undefined => {
  const own: typeof claim = { fiber }
  claim = own
  make()
  claim = undefined
  return own.scheduler
}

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
    const { base, promotions } = this.settings
    // The getter makes the fiber's dispatcher if it has none.
    claiming(fiber, () => fiber.currentDispatcher)
    const member = patchedMemberOf(fiber)
    if (!member.patched) return base.shouldYield(fiber)
    // An interruption resumes a paused fiber. All that it still does is clean-up, which is normal work.
    member.pause?.cancel()
    const job = isInterrupted(fiber) ? undefined : this.#jobOf(member)
    member.job = job
    if (job && job.scheduler !== this) return job.scheduler.shouldYield(fiber)
    const normal = job ? (isFlushed(member) ? base : job.normal) : promotedTo(promotions)
    if (normal) {
      letRun(undefined)
      return normal.shouldYield(fiber)
    }
    if (job) return askInJob(member, job)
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
    if (claim) claim.scheduler = this
    // A fiber that never yields has not been through `shouldYield`.
    const fiber = claim?.fiber ?? (caller?.cache.preventYield ? caller : undefined)
    return fiber ? new FiberDispatcher(this, fiber) : idleDispatcher(this, loopFor(this.settings, caller))
  }
}

const askInJob = (member: Member, job: Job): boolean => {
  const { fiber } = member
  const task = current.task?.job === job ? current.task : undefined
  if (fiber.currentOpCount === 1) member.ops = 0
  // A transaction's last steps run outside its context.
  member.transaction = transactionIn(fiber.context) ?? (fiber.currentOpCount > 1 ? member.transaction : undefined)
  const verdict = decide(member, job, task)
  if (typeof verdict !== "string") {
    const probe = verdict === task?.loop.budget ? task.loop.probe : undefined
    const asksEachStep = probe || task?.mustGoOn || task?.cut || member.transaction?.journal.size
    probe?.step(fiber)
    member.start()
    letRun(fiber, verdict, asksEachStep ? 0 : fiber.cache.maxOpsBeforeYield - member.ops)
    return false
  }
  const place = verdict === "yield" ? job.order.last() : placeFor(member, job, task)
  const arrival = siblingAhead(member, task)?.arrival ?? nextArrival()
  if (member.isNew && member.parent && isStopped(place)) member.parent.lastChild = member
  // Effect counts two operations for a resumption, which plain Effect would not have had.
  member.ops = verdict === "yield" ? 0 : member.ops + fiber.currentOpCount - 2
  member.overrun = 0
  member.settledDepth = stackDepth(fiber)
  if (task && verdict === "cut") task.cut = true
  askAgain()
  pauseWith((proceed) => job.pause(member, task?.loop ?? loopFor(job.settings, fiber), place, arrival, proceed))
  return true
}

/** Forgets the operations that a fiber ran before its pauses. */
export const restartCount = (fiber: AnyFiber): void => {
  memberOf(fiber).ops = 0
}

/** The fiber's context, for work in a job or for normal work. */
export const contextFor = (fiber: AnyFiber, job: Job | undefined, scheduler: Scheduler): Context.Context<never> =>
  Context.add(Context.add(fiber.context, CurrentJob, job), Scheduler, scheduler)

/** The host in a fiber's context, if one was provided. */
export const providedHost = (fiber: AnyFiber): Host | undefined => Context.getOrUndefined(fiber.context, Host)

/** The loop in which a fiber with these settings waits. */
export const loopFor = (settings: Settings | undefined, fiber: AnyFiber | undefined): Loop =>
  loopOf((fiber && providedHost(fiber)) ?? settings?.host ?? hostUnderTestClock(fiber, settings?.base) ?? detectHost())

/** The idle scheduler that a fiber is on, even behind a wrapper such as `TestClock`'s. */
export const schedulerOf = (fiber: AnyFiber): JobScheduler | undefined =>
  claiming(fiber, () => fiber.cache.scheduler.makeDispatcher())

/** The same, or that of another copy of the library. */
export const anySchedulerOf = (fiber: AnyFiber): JobScheduler | undefined => {
  const scheduler = fiber.getRef(CurrentJob)?.scheduler
  return scheduler === fiber.cache.scheduler ? scheduler : schedulerOf(fiber)
}
