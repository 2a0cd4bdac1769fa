/**
 * A promotion makes jobs normal work: at `dispose`, when a page is being left, or when a result is needed now. It
 * reaches the jobs that it is for, and all that began inside them.
 */
import type { Scheduler, SchedulerDispatcher } from "effect/Scheduler"
import { allWaiters, resumeIfPaused } from "./member.ts"
import type { Promotions, Waiter } from "./model.ts"
import { compareRank } from "./ranks.ts"

/** Is given the dispatcher on which the jobs go on, if the promoter chose one. */
type Listener = (dispatcher: SchedulerDispatcher | undefined) => void

/** The default scheduler's `dispose`. It keeps no list of jobs, because it outlives Cloudflare's requests. */
interface Disposal extends Promotions {
  listeners?: Set<Listener>
}

/** They form a tree, so that a job costs the same however many are around it. Another copy's may be part of it. */
export class Promotion implements Promotions {
  /** Those of its own jobs that wait. */
  readonly waiters: Set<Waiter> = new Set()
  readonly listeners: Set<Listener> = new Set()
  /** Set if that reaches its jobs too. */
  readonly disposal: Disposal | undefined
  private readonly outer: Promotion | undefined
  /** Those inside it that may still have something to promote. */
  private readonly inner = new Set<Promotion>()
  private own: Scheduler | undefined
  /** Kept up to date only while it is linked, which is while its outer one has it. */
  private inherited: Scheduler | undefined
  private isLinked = false
  private hasEnded = false
  private isInherited = true

  constructor(around: Promotions, withDisposal = true) {
    this.outer = treeOf(around)?.living
    this.disposal = withDisposal ? disposalOf(around) : undefined
    this.link()
  }

  get scheduler(): Scheduler | undefined {
    return this.disposal?.scheduler ?? this.fromTree
  }

  /** `undefined` takes it back. */
  set scheduler(scheduler: Scheduler | undefined) {
    this.own = scheduler
    for (const inner of this.reach().slice(1)) inner.inherited = inner.outer!.fromTree
  }

  private get fromTree(): Scheduler | undefined {
    return (this.isLinked ? this.inherited : this.outer?.fromTree) ?? this.own
  }

  /** The nearest, from here outwards, that work which starts now inherits. */
  get living(): Promotion | undefined {
    return this.isInherited ? this : this.outer?.living
  }

  /** The effect that it is for has ended, though forks of it may go on. Only a disposal reaches what they start later. */
  end(isDisposal = false): this {
    this.hasEnded = true
    this.isInherited = isDisposal
    this.update()
    return this
  }

  onWait(waiter: Waiter, change: "add" | "delete"): void {
    this.waiters[change](waiter)
    this.update()
  }

  /** Itself and all inside it, outer ones first. */
  reach(): Array<Promotion> {
    const all: Array<Promotion> = [this]
    for (const promotion of all) for (const inner of promotion.inner) all.push(inner)
    return all
  }

  /** Call it when its waiters or listeners have changed. A long-lived outer one must not keep all that have ended. */
  update(): void {
    const isUnused = (one: Promotion): boolean =>
      one.hasEnded && one.waiters.size + one.listeners.size + one.inner.size === 0
    if (!isUnused(this)) return this.link()
    const unused: Array<Promotion> = [this]
    for (const one of unused) {
      one.isLinked = false
      if (one.outer?.inner.delete(one) && isUnused(one.outer)) unused.push(one.outer)
    }
  }

  private link(): void {
    const { outer } = this
    if (!outer || this.isLinked) return
    outer.link()
    outer.inner.add(this)
    this.inherited = outer.fromTree
    this.isLinked = true
  }
}

const treeOf = (promotions: Promotions): Promotion | undefined => promotions.onWait && (promotions as Promotion)

const disposalOf = (promotions: Promotions): Disposal | undefined =>
  promotions.onWait ? (promotions as Promotion).disposal : promotions

/** These, but for the default scheduler's. */
export const withoutDisposal = (promotions: Promotions): Promotions => new Promotion(promotions, false).end()

/** Calls back when any of the promotions happens, until the returned function is called. */
export const onPromotion = (promotions: Promotions, listener: Listener): (() => void) => {
  const disposal = disposalOf(promotions)
  if (disposal) disposal.listeners ??= new Set()
  const change = (how: "add" | "delete"): void => {
    disposal?.listeners![how](listener)
    treeOf(promotions)?.listeners[how](listener)
    treeOf(promotions)?.update()
  }
  change("add")
  return () => change("delete")
}

/** What a promotion reaches now. */
type Reach = () => ReadonlyArray<{ readonly waiters: Iterable<Waiter>; readonly listeners?: Set<Listener> | undefined }>

/** The paused fibers go on in a task of `dispatcher`, in their order, and until then no other overtakes them. */
const carryOut = (target: Promotions, reach: Reach, scheduler: Scheduler, dispatcher?: SchedulerDispatcher): void => {
  const waiters = (): Array<Waiter> => reach().flatMap((one) => [...one.waiters])
  const listeners = (): Array<Listener> => reach().flatMap((one) => [...(one.listeners ?? [])])
  const resume = (): void => {
    target.scheduler = scheduler
    const pauses = waiters().flatMap(({ paused }) => [...paused.items].sort(compareRank))
    for (const { member } of pauses) resumeIfPaused(member)
    for (const listener of listeners()) listener(dispatcher)
  }
  const hasWaiters = waiters().length > 0
  if (!hasWaiters) target.scheduler = scheduler
  if (hasWaiters || listeners().length > 0) (dispatcher ?? scheduler.makeDispatcher()).scheduleTask(resume, 0)
}

export const promote = (promotion: Promotion, scheduler: Scheduler, dispatcher?: SchedulerDispatcher): void =>
  carryOut(promotion, () => promotion.reach(), scheduler, dispatcher)

/** The same for the default scheduler's jobs. */
export const dispose = (disposal: Disposal, scheduler: Scheduler): void => {
  const isReached = ({ settings }: Waiter): boolean => disposalOf(settings.promotions) === disposal
  carryOut(disposal, () => [{ waiters: [...allWaiters].filter(isReached), listeners: disposal.listeners }], scheduler)
}
