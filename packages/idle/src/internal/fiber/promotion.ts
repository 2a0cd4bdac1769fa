import type { Scheduler, SchedulerDispatcher } from "effect/Scheduler"
import { allWaiters, compareRank, type Pause, resumeIfPaused, type Waiter } from "./member.ts"

type Listener = (dispatcher: SchedulerDispatcher | undefined) => void

/** One way for jobs to become urgent for good: `dispose`, a page that is being left, or a result that is needed now. */
export interface Promotion {
  /** Once it has happened, the scheduler that the jobs follow. */
  scheduler?: Scheduler | undefined
  /** Set when the effect that it is for has ended. Jobs that start later do not inherit it. */
  over?: boolean
  /** Those of its jobs that wait. The default scheduler's keeps no list, because it outlives requests. */
  readonly waiters?: Set<Waiter>
  /** Each is given the dispatcher on which the jobs go on, if the promoter chose one. */
  listeners?: Set<Listener>
}

/** All of a job's promotions, seen as one. The default scheduler's own is one by itself. */
export interface Promotions {
  readonly scheduler?: Scheduler | undefined
  readonly all?: ReadonlyArray<Promotion>
  readonly onWait?: (waiter: Waiter, change: "add" | "delete") => void
}

export const makePromotion = (): Promotion => ({ waiters: new Set() })

export const listOf = (promotions: Promotions): ReadonlyArray<Promotion> => promotions.all ?? [promotions]

/** Calls back when any of the promotions happens, until the returned function is called. */
export const onPromotion = (promotions: Promotions, listener: Listener): (() => void) => {
  const all = listOf(promotions)
  for (const promotion of all) {
    promotion.listeners ??= new Set()
    promotion.listeners.add(listener)
  }
  return () => {
    for (const { listeners } of all) listeners?.delete(listener)
  }
}

class Combined implements Promotions {
  readonly all: ReadonlyArray<Promotion>

  constructor(all: ReadonlyArray<Promotion>) {
    this.all = all.filter((promotion) => !promotion.over)
  }

  get scheduler(): Scheduler | undefined {
    return this.all.find((promotion) => promotion.scheduler)?.scheduler
  }

  onWait(waiter: Waiter, change: "add" | "delete"): void {
    for (const { waiters } of this.all) waiters?.[change](waiter)
  }
}

export const combine = (all: ReadonlyArray<Promotion>): Promotions => new Combined(all)

/** The jobs' paused fibers go on in a task of `dispatcher`, in their order, and until then no other overtakes them. */
export const promote = (promotion: Promotion, scheduler: Scheduler, dispatcher?: SchedulerDispatcher): void => {
  const paused = (): Array<Pause> =>
    [...(promotion.waiters ?? allWaiters)]
      .filter(({ settings }) => listOf(settings.promotions).includes(promotion))
      .flatMap((job) => [...job.paused.items].sort(compareRank))
  const resume = (): void => {
    promotion.scheduler = scheduler
    for (const { member } of paused()) resumeIfPaused(member)
    for (const listener of promotion.listeners ?? []) listener(dispatcher)
  }
  const waiting = paused().length
  if (waiting === 0) promotion.scheduler = scheduler
  if (waiting > 0 || promotion.listeners?.size) (dispatcher ?? scheduler.makeDispatcher()).scheduleTask(resume, 0)
}
