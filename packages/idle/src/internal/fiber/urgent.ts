/** Urgent and time-sliced fibers need no idle time. They wait in loops whose periods come as often as normal work's turn. */
import type { Scheduler } from "effect/Scheduler"
import { countdown, maxPeriodMillis } from "../core/deadline.ts"
import type { LoopHost } from "../core/host.ts"
import { type Loop, loopOf } from "../core/loop.ts"
import { memoize } from "../core/memoize.ts"
import { fibersIn } from "../effect/fiber.ts"
import { peek } from "./member.ts"
import type { JobScheduler, Member, Settings } from "./model.ts"
import { makeNeeds } from "./needs.ts"
import { steeringOf } from "./steering.ts"

/** A slice may be overrun a little, and this keeps the whole to 8 ms: half a frame. */
export const urgentSliceMillis = 7

/** A transaction that waits in its body pauses there like other work, until it has had to start again this often. */
const patientAttempts = 2

/** While there is one, all jobs that have begun are urgent. It is told of each of their tasks, to keep to its bound. */
export let openLoan: ((loop: Loop, start: number) => void) | undefined

export const setOpenLoan = (loan: typeof openLoan): void => {
  openLoan = loan
}

export const isUrgent = ({ finalizerDepth, job, needed, transaction }: Member): boolean =>
  finalizerDepth >= 0 ||
  needed > 0 ||
  (!!transaction?.journal.size && transaction.attempt > patientAttempts) ||
  (!!openLoan && !!job?.begun)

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

const urgentHostOf = /* @__PURE__ */ memoize((host: LoopHost) =>
  memoize((base: Scheduler): LoopHost => ({ ...alwaysIdle(host, base), beside: host }))
)

/** The loop for the urgent work of a host. Each call of `withTimeSlicing` has a scheduler, which only passes tasks on. */
export const urgentLoopOf = (host: LoopHost, base: Scheduler): Loop =>
  loopOf(urgentHostOf(host)((base as Partial<JobScheduler>).settings?.base ?? base))

export const addUrgentTask = (loop: Loop, settings: Settings | undefined, run: () => void): void =>
  void loop.add({ run, priority: 0, dueAt: Infinity, slice: urgentSliceMillis, group: steeringOf?.(settings)?.name })

const want = /* @__PURE__ */ makeNeeds(({ blockedOn }) => fibersIn(blockedOn)?.map(peek) ?? [])

/** Makes a fiber urgent, with its forks and the fibers that they wait for. Returns how to end that. */
export const makeUrgent = (member: Member): (() => void) => want(member, member)
