/** The wait behind `whenIdle`. It has a task of its own, and urgency ends it as it ends any pause. */
import * as Effect from "effect/Effect"
import { countdown, type IdleDeadline, makeDeadline, maxPeriodMillis } from "../core/deadline.ts"
import type { Loop } from "../core/loop.ts"
import type { AnyFiber } from "../effect/fiber.ts"
import { asRequest, grantDeadline } from "../host/request.ts"
import { loopFor } from "./hostFor.ts"
import { listWaiter, setPause } from "./member.ts"
import type { Job, Member, Pause, Settings, Waiter } from "./model.ts"
import type { CheckedOptions } from "./options.ts"
import { isStopped } from "./ranks.ts"
import { schedulerOf } from "./scheduler.ts"
import { settingsFor } from "./settings.ts"
import { addTask, charge } from "./steering.ts"
import { patchedMemberOf } from "./supervisor.ts"
import { addUrgentTask, isUrgent, urgentLoopOf } from "./urgent.ts"

class PeriodWait implements Pause, Waiter {
  /** Behind all that its job could run. */
  readonly rank = Infinity
  readonly arrival = 0
  readonly waiter = this
  readonly paused = { items: [this], first: this }
  readonly begun: boolean
  readonly member: Member
  readonly loop: Loop
  readonly settings: Settings
  readonly #give: (deadline: IdleDeadline) => void
  readonly #withdraw: () => void

  constructor(fiber: AnyFiber, options: CheckedOptions, give: (deadline: IdleDeadline) => void) {
    const around = schedulerOf(fiber)?.settings
    const member = patchedMemberOf(fiber)
    const loop = loopFor(around, fiber)
    const { timeout = Infinity } = options
    // Outside a job, `defaultIdleScheduler.dispose` does not end the wait.
    const settings = { ...settingsFor(fiber, options), ...(!around && { promotions: {} }) }
    const job = around && member.job
    const run = (overdue: boolean): void => this.#run(loop, job, () => this.#end(grantDeadline(loop, overdue)))
    this.member = member
    this.loop = loop
    this.settings = settings
    this.#give = give
    this.#withdraw = addTask(settings, loop, {
      run,
      priority: settings.priority,
      dueAt: loop.host.now() + timeout,
      slice: settings.slice,
      timeout: around?.timeout,
      terms: asRequest()
    })
    this.begun = !!member.job?.begun
    listWaiter(this, loop, "add")
    setPause(member, this)
    this.hurry()
  }

  cancel(): void {
    this.#withdraw()
    listWaiter(this, this.loop, "delete")
    setPause(this.member, undefined)
  }

  resume(): void {
    this.#end(wholePeriod(this.loop))
  }

  hurry(): void {
    const { member } = this
    if (!isUrgent(member)) return
    const loop = urgentLoopOf(this.loop.host, this.settings.base)
    addUrgentTask(loop, this.settings, () => {
      if (member.pause === this && isUrgent(member)) this.#run(loop, member.job, () => this.resume(), true)
    })
  }

  /** The fiber goes on in its job's task, unless another fiber of the job was cut and must go on first. */
  #run(loop: Loop, job: Job | undefined, proceed: () => void, urgent?: boolean): void {
    const start = loop.slice.time
    if (job && (urgent || !isStopped(job.paused.first))) job.hold(loop, proceed, urgent)
    else proceed()
    if (!job) charge(this.settings, loop, start, false)
  }

  #end(deadline: IdleDeadline): void {
    this.cancel()
    this.#give(deadline)
  }
}

/** Urgent work waits for nothing, and may take a whole period. */
const wholePeriod = (loop: Loop): IdleDeadline => makeDeadline(true, countdown(loop.host.now, maxPeriodMillis))

export const awaitPeriod = (fiber: AnyFiber, options: CheckedOptions): Effect.Effect<IdleDeadline> =>
  Effect.callback((resume) => {
    const settings = schedulerOf(fiber)?.settings
    if (settings?.promotions.scheduler) return resume(Effect.succeed(wholePeriod(loopFor(settings, fiber))))
    const wait = new PeriodWait(fiber, options, (deadline) => resume(Effect.succeed(deadline)))
    return Effect.sync(() => wait.cancel())
  })
