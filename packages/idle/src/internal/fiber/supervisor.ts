/** Keeps members up to date: who forked each fiber, what it is blocked on, and when it is interrupted or ends. */
import * as Context from "effect/Context"
import * as Fiber from "effect/Fiber"
import * as Supervisor from "effect/Supervisor"
import { askAgain, current, letRun } from "./current.ts"
import type { Job } from "./job.ts"
import { type AnyFiber, belongsTo, Member, peek } from "./member.ts"
import { fibersIn, needForCleanUp } from "./needs.ts"
import { attach, isInterrupted, patch, type PatchEvents } from "./patches.ts"
import { putNormalWaitersFirst } from "./waiters.ts"

export const CurrentJob: Context.Reference<Job | undefined> = /* @__PURE__ */ Context.Reference<Job | undefined>(
  // Copies of the library read each other's, so another shape needs another key.
  "effect-idle/CurrentJob/1",
  { defaultValue: () => undefined }
)

/** True inside a `TestClock`'s sleep, which blocks on a `Latch` and yet is a timer. */
export const OnTimer: Context.Reference<boolean> = /* @__PURE__ */ Context.Reference("effect-idle/OnTimer", {
  defaultValue: () => false
})

/** The fiber's member. From the first call on, it knows what the fiber blocks on. */
export const memberOf = (fiber: AnyFiber): Member => peek(fiber) ?? attach(new Member(fiber), alongside)

/** The same, and it also follows the fiber's finalizers, unless Effect has changed. */
export const patchedMemberOf = (fiber: AnyFiber): Member => {
  const member = memberOf(fiber)
  if (!member.patched) patch(member, events)
  return member
}

const followCleanUp = (member: Member): void => {
  if (member.patched && member.blockedOn && (member.finalizerDepth >= 0 || isInterrupted(member.fiber))) {
    member.need ??= needForCleanUp(member)
  }
}

const events: PatchEvents = {
  onInterrupt: (member) => {
    // Effect does not resume a fiber that is uninterruptible.
    member.pause?.resume()
    followCleanUp(member)
  },
  onContext: (member, context) => {
    if (current.fiber === member.fiber) letRun(undefined)
    if (Context.get(context, CurrentJob)) return supervised(context)
    member.job = undefined
    return context
  }
}

const supervisor: Supervisor.Supervisor = {
  onStart: (fiber, forker) => {
    const job = fiber.getRef(CurrentJob)
    const member = job ? patchedMemberOf(fiber) : memberOf(fiber)
    // A race, a runner or a runtime names no parent.
    const parent = peek(forker ?? Fiber.getCurrent())
    // What a finalizer forks is clean-up. What a runner starts is in the job that made the runner, while that lasts.
    if (job && !(parent && parent.finalizerDepth >= 0)) {
      if ((parent && belongsTo(parent, job)) || (!forker && job.isRunning())) member.bornIn = job
      member.begun = !!parent?.begun
    }
    if (!parent) return
    member.parent = parent
    parent.children ??= new Set()
    parent.children.add(member)
    for (const watcher of parent.watchers ?? []) watcher.onFork?.(member)
    for (const need of parent.neededBy ?? []) need.spread([member])
    // A concurrent `forEach` goes on forking while it is blocked.
    parent.need?.spread([member])
  },
  onEnd: (fiber) => {
    const member = memberOf(fiber)
    member.parent?.children?.delete(member)
    for (const child of member.children ?? []) child.parent = undefined
    for (const need of member.neededBy ?? []) need.drop(member)
    // A job that is still in some context must not keep the jobs before it.
    member.parent = undefined
    member.children = undefined
    member.bornIn = undefined
    member.job = undefined
    member.notify()
  },
  onBlock: (fiber, blockedOn) => {
    const member = memberOf(fiber)
    member.blocked = true
    member.blockedOn = blockedOn && !fiber.getRef(OnTimer) ? blockedOn : undefined
    if (blockedOn) putNormalWaitersFirst(blockedOn)
    else if (current.task && current.fiber === fiber) current.task.awaitsPromise = true
    askAgain()
    followCleanUp(member)
    for (const need of member.neededBy ?? []) need.spread(need.follow(member))
    member.notify()
  },
  onUnblock: (fiber) => {
    const member = memberOf(fiber)
    const { blockedOn, need, neededBy } = member
    member.blocked = false
    member.blockedOn = undefined
    member.waitedForTimer = !blockedOn
    member.need = undefined
    need?.end()
    const gaveUp =
      neededBy && fibersIn(blockedOn)?.some((other) => !other.pollUnsafe() && peek(other)?.parent !== member)
    if (gaveUp) for (const other of Array.from(neededBy)) other.renew()
    member.notify()
  }
}

const alongside = (other: Supervisor.Supervisor | undefined): Supervisor.Supervisor =>
  other && other !== supervisor ? Supervisor.combine(other, supervisor) : supervisor

/** A context like this one, in which forks get a member at their start. */
export const supervised = (context: Context.Context<never>): Context.Context<never> => {
  const other = Context.get(context, Supervisor.Supervisor)
  const both = alongside(other)
  return both === other ? context : Context.add(context, Supervisor.Supervisor, both)
}
