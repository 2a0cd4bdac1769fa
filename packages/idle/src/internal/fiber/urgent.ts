/** Urgent fibers need no idle time. They wait in a second loop, whose periods come as often as normal work's turn does. */
import type { Scheduler } from "effect/Scheduler"
import { countdown, maxPeriodMillis } from "../core/deadline.ts"
import type { LoopHost } from "../core/host.ts"
import type { Probe } from "../core/loop.ts"
import { loopOf } from "../core/loopOf.ts"
import { memoize } from "../core/memoize.ts"
import { askAgain } from "./current.ts"
import { addWatcher, fibersIn, Member, notify, pausedInOrder, peek, type Watcher } from "./member.ts"

/** A slice may be overrun a little, and this keeps the whole to 8 ms: half a frame. */
export const urgentSliceMillis = 7

/** A transaction that waits in its body pauses there like other work, until it has had to start again this often. */
const patientAttempts = 2

/** While there is one, all jobs that have begun are urgent. It watches their slices, to keep to its bound. */
let openLoan: Probe | undefined

export const setOpenLoan = (loan: Probe | undefined): void => {
  openLoan = loan
}

export const isUrgent = ({ finalizerDepth, job, needed, transaction }: Member): boolean =>
  finalizerDepth >= 0 ||
  needed > 0 ||
  (!!transaction?.journal.size && transaction.attempt > patientAttempts) ||
  !!(openLoan && job?.begun)

/** A host like this one, but which is idle at each task of an Effect scheduler. */
export const alwaysIdle = ({ now, perRequest, reportError, setTimer }: LoopHost, scheduler: Scheduler): LoopHost => {
  const post: LoopHost["post"] = (callback) => {
    let open = true
    scheduler.makeDispatcher().scheduleTask(() => open && callback(), 0)
    return () => {
      open = false
    }
  }
  const requestPeriod: LoopHost["requestPeriod"] = (callback) => post(() => callback(countdown(now, maxPeriodMillis)))
  return { slice: 1, now, setTimer, perRequest, reportError, post, requestPeriod }
}

const urgentHostOf = /* @__PURE__ */ memoize((host: LoopHost) => memoize((base: Scheduler) => alwaysIdle(host, base)))

/** Sees to it that a fiber which is paused and urgent runs soon, if it is then still both. */
export const resumeIfUrgent = (member: Member): void => {
  const { pause } = member
  if (!pause || !isUrgent(member)) return
  const loop = loopOf(urgentHostOf(pause.loop.host)(pause.settings.base))
  loop.probe = openLoan
  const run = (): void => {
    if (member.pause !== pause || !isUrgent(member)) return
    if (member.job) member.job.hold(loop, pause.resume, true)
    else pause.resume()
  }
  loop.add({ run, priority: pause.priority, dueAt: Infinity, slice: urgentSliceMillis })
}

/**
 * Urgency follows waits. While `waiter` waits, those who may end its wait are urgent, with their forks and all that
 * they wait for. Returns how to end that.
 */
export const startNeed = (
  waiter: Member,
  mayEndWaitOf: (member: Member) => Array<Member | undefined>
): (() => void) => {
  const reached = new Set<Member>()
  // A concurrent `forEach` goes on forking while it is blocked, so the waiter is followed too.
  const follow: Watcher = (from, child) => {
    if (from.fiber.pollUnsafe()) return void reached.delete(from)
    // The list grows, because a chain of waits can be deeper than the call stack.
    const list = child ? [child] : mayEndWaitOf(from)
    const added = []
    for (const member of list) {
      if (!member || reached.has(member) || member.fiber.pollUnsafe()) continue
      reached.add(member)
      added.push(member)
      member.needed++
      mayEndWaitOf(member).forEach((next) => list.push(next))
      member.children?.forEach((next) => list.push(next))
      notify(member)
      addWatcher(member, follow)
    }
    pausedInOrder(added).forEach(resumeIfUrgent)
  }
  addWatcher(waiter, follow)
  follow(waiter)
  return () => {
    waiter.watchers!.delete(follow)
    for (const member of reached) {
      member.watchers!.delete(follow)
      member.needed--
      notify(member)
    }
    askAgain()
  }
}

/** Makes a fiber urgent, with its forks and the fibers that they wait for. Returns how to end that. */
export const makeUrgent = (member: Member): (() => void) => {
  const waiter = new Member(member.fiber)
  return startNeed(waiter, (from) => (from === waiter ? [member] : (fibersIn(from.blockedOn)?.map(peek) ?? [])))
}
