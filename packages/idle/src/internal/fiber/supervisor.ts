/** Keeps members up to date: who forked each fiber, what it is blocked on, and when it is interrupted or ends. */
import * as Context from "effect/Context"
import * as Fiber from "effect/Fiber"
import * as Supervisor from "effect/Supervisor"
import { probeOf } from "../core/loop.ts"
import { defaultTimeoutMillis } from "../core/options.ts"
import { type AnyFiber, isInterrupted } from "../effect/fiber.ts"
import { attach, patch } from "../effect/patches.ts"
import { currentFiber, letRun } from "../effect/steps.ts"
import { type Overtake, putNormalWaitersFirst } from "../effect/waiters.ts"
import { startCleanUpWait } from "./cleanUp.ts"
import { currentHold } from "./hold.ts"
import { belongsTo, CurrentJob, notify, peek, resumeIfPaused } from "./member.ts"
import { modeOf } from "./mode.ts"
import { type Hold, Member } from "./model.ts"
import { steeringOf } from "./steering.ts"

/** The fiber's member. From the first call on, it knows what the fiber blocks on. */
export const memberOf = (fiber: AnyFiber): Member => peek(fiber) ?? attach(new Member(fiber), alongside)

/** The same, and it also follows the fiber's finalizers, unless Effect has changed. */
export const patchedMemberOf = (fiber: AnyFiber): Member => {
  const member = memberOf(fiber)
  if (!member.patched) patch(member, onInterrupt, onContext, getHold)
  return member
}

const getHold = (): Hold | undefined => currentHold

const onInterrupt = (member: Member): void => {
  // Effect does not resume a fiber that is uninterruptible.
  resumeIfPaused(member)
  followCleanUp(member)
}

const followCleanUp = (member: Member): void => {
  if (!member.blockedOn || (member.finalizerDepth < 0 && !isInterrupted(member.fiber))) return
  member.endNeed ??= startCleanUpWait(member)
}

const onContext = (member: Member, context: Context.Context<never>): Context.Context<never> => {
  if (currentFiber === member.fiber) letRun()
  if (Context.get(context, CurrentJob)) return supervised(context)
  // What runs next is not idle work, and must not be timed as a step of it.
  if (probeOf && member.job && currentHold) probeOf(currentHold.loop)?.step()
  member.job = undefined
  return context
}

/** At a `Semaphore` or `Pool`, idle work is overtaken until its timeout is up. A paused group's never is. */
const idleWaiter = (): Overtake | undefined => {
  const member = peek(currentFiber)
  if (!currentHold || !member || currentFiber !== Fiber.getCurrent() || modeOf(member) !== "idle") return undefined
  const { settings } = currentHold.job
  const { now } = currentHold.loop.host
  let dueAt: number | undefined
  return () => {
    dueAt ??= now() + (settings.timeoutMillis ?? defaultTimeoutMillis)
    return dueAt <= now() && !steeringOf?.(settings)?.isPaused
  }
}

export const adopt = (parent: Member | undefined, child: Member): void => {
  child.parent = parent
  if (!parent) return
  parent.children ??= new Set()
  parent.children.add(child)
  notify(parent, child)
}

const supervisor: Supervisor.Supervisor = {
  onStart: (fiber, forker) => {
    const job = fiber.getRef(CurrentJob)
    const member = job ? patchedMemberOf(fiber) : memberOf(fiber)
    // A race, a runner or a runtime names no parent.
    const parent = peek(forker ?? Fiber.getCurrent())
    // What a finalizer forks is clean-up. What a runner starts is in the job that made the runner, while that lasts.
    const isCleanUp = parent && parent.finalizerDepth >= 0
    if (job && !isCleanUp && ((parent && belongsTo(parent, job)) || (!forker && job.isRunning()))) member.bornIn = job
    adopt(parent, member)
  },
  onEnd: (fiber) => {
    const member = memberOf(fiber)
    member.parent?.children?.delete(member)
    for (const child of member.children ?? []) adopt(member.parent, child)
    // A fiber that is kept for its result must not keep its relatives or its job.
    member.parent = undefined
    member.children = undefined
    member.bornIn = undefined
    member.job = undefined
    notify(member)
  },
  onBlock: (fiber, blockedOn) => {
    const member = memberOf(fiber)
    member.blockedOn = blockedOn ?? null
    if (blockedOn) putNormalWaitersFirst(blockedOn, idleWaiter)
    else if (currentHold && currentFiber === fiber) currentHold.awaitsPromise = true
    member.blockedInRun = currentHold?.cut ? member.job?.runs : undefined
    member.ops = member.blockedInRun === undefined ? 0 : member.ops + fiber.currentOpCount
    followCleanUp(member)
    notify(member)
  },
  onUnblock: (fiber) => {
    const member = memberOf(fiber)
    member.byTimer = !member.blockedOn
    member.blockedOn = undefined
    member.endNeed?.()
    member.endNeed = undefined
    notify(member)
  }
}

/** It gives `other` itself if that already tells this one. */
const alongside = (other: Supervisor.Supervisor = supervisor): Supervisor.Supervisor =>
  Supervisor.combine(other, supervisor)

/** A context like this one, in which forks get a member at their start. */
export const supervised = (context: Context.Context<never>): Context.Context<never> => {
  const other = Context.get(context, Supervisor.Supervisor)
  const both = alongside(other)
  return both === other ? context : Context.add(context, Supervisor.Supervisor, both)
}
