/** The wait behind `whenIdle`. It has a task of its own, and urgency ends it as it ends any pause. */
import * as Effect from "effect/Effect"
import { countdown, type IdleDeadline, makeDeadline, maxPeriodMillis } from "../core/deadline.ts"
import type { Loop } from "../core/loop.ts"
import type { AnyFiber } from "../effect/fiber.ts"
import { asRequest, grantDeadline } from "../host/request.ts"
import { loopFor } from "./hostFor.ts"
import { listWaiter, setPause } from "./member.ts"
import type { Job, Pause, Waiter } from "./model.ts"
import type { CheckedOptions } from "./options.ts"
import { isStopped } from "./ranks.ts"
import { schedulerOf } from "./scheduler.ts"
import { settingsFor } from "./settings.ts"
import { addTask, charge } from "./steering.ts"
import { patchedMemberOf } from "./supervisor.ts"
import { addUrgentTask, isUrgent, urgentLoopOf } from "./urgent.ts"

/** Pauses the fiber until a period comes. Returns how to cancel that. */
const startWait = (fiber: AnyFiber, options: CheckedOptions, give: (deadline: IdleDeadline) => void): (() => void) => {
  const around = schedulerOf(fiber)?.settings
  const member = patchedMemberOf(fiber)
  const loop = loopFor(around, fiber)
  const { timeout = Infinity } = options
  // Outside a job, `defaultIdleScheduler.dispose` does not end the wait.
  const settings = { ...settingsFor(fiber, options), ...(!around && { promotions: {} }) }
  const ownJob = around && member.job

  const cancel = (): void => {
    withdraw()
    listWaiter(waiter, loop, "delete")
    setPause(member, undefined)
  }

  const end = (deadline: IdleDeadline): void => {
    cancel()
    give(deadline)
  }

  const resume = (): void => end(wholePeriod(loop))

  const hurry = (): void => {
    if (!isUrgent(member)) return
    const urgentLoop = urgentLoopOf(loop.host, settings.base)
    addUrgentTask(urgentLoop, settings, () => {
      if (member.pause === pause && isUrgent(member)) run(urgentLoop, member.job, resume, true)
    })
  }

  /** The fiber goes on in its job's task, unless another fiber of the job was cut and must go on first. */
  const run = (runsIn: Loop, job: Job | undefined, proceed: () => void, urgent?: boolean): void => {
    const start = runsIn.slice.time
    if (job && (urgent || !isStopped(job.paused.first))) job.hold(runsIn, proceed, urgent)
    else proceed()
    if (!job) charge(settings, runsIn, start, false)
  }

  const withdraw = addTask(settings, loop, {
    run: (overdue) => run(loop, ownJob, () => end(grantDeadline(loop, overdue))),
    priority: settings.priority,
    dueAt: loop.host.now() + timeout,
    slice: settings.slice,
    timeout: around?.timeout,
    terms: asRequest()
  })
  const items: Array<Pause> = []
  const waiter: Waiter = { settings, begun: !!member.job?.begun, paused: { items }, cancel, resume, hurry }
  // It is behind all that its job could run.
  const pause: Pause = { waiter, member, rank: Infinity, arrival: 0 }
  items.push(pause)
  listWaiter(waiter, loop, "add")
  setPause(member, pause)
  hurry()
  return cancel
}

/** Urgent work waits for nothing, and may take a whole period. */
const wholePeriod = (loop: Loop): IdleDeadline => makeDeadline(true, countdown(loop.host.now, maxPeriodMillis))

export const awaitPeriod = (fiber: AnyFiber, options: CheckedOptions): Effect.Effect<IdleDeadline> =>
  Effect.callback((resume) => {
    const settings = schedulerOf(fiber)?.settings
    if (settings?.promotions.scheduler) return resume(Effect.succeed(wholePeriod(loopFor(settings, fiber))))
    return Effect.sync(startWait(fiber, options, (deadline) => resume(Effect.succeed(deadline))))
  })
