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

/** The default scheduler's `dispose` is a `Promotions` by itself. All others have an `innermost`. */
interface Parts extends Promotions {
  listeners?: Set<Listener>
  readonly innermost?: Promotion
  /** Beside `innermost`, the default scheduler's, if that reaches the job. */
  readonly disposal?: Parts | undefined
}

/** They form a tree, so that a job costs the same however many are around it. */
export class Promotion {
  /** Those of its own jobs that wait. */
  readonly waiters: Set<Waiter> = new Set()
  readonly listeners: Set<Listener> = new Set()
  readonly #outer: Promotion | undefined
  /** Those inside it that may still have something to promote. */
  readonly #inner = new Set<Promotion>()
  #own: Scheduler | undefined
  /** Kept up to date only while its outer one has it. */
  #inherited: Scheduler | undefined
  #isLinked = false
  #hasEnded = false
  #isInherited = true

  constructor(outer: Promotion | undefined) {
    this.#outer = outer
    this.#link()
  }

  get scheduler(): Scheduler | undefined {
    return (this.#isLinked ? this.#inherited : this.#outer?.scheduler) ?? this.#own
  }

  /** `undefined` takes it back. */
  set scheduler(scheduler: Scheduler | undefined) {
    this.#own = scheduler
    for (const inner of this.reach().slice(1)) inner.#inherited = inner.#outer!.scheduler
  }

  /** The nearest, from here outwards, that work which starts now inherits. */
  get living(): Promotion | undefined {
    return this.#isInherited ? this : this.#outer?.living
  }

  /** The effect that it is for has ended, though forks of it may go on. Only a disposal reaches what they start later. */
  end(isDisposal = false): void {
    this.#hasEnded = true
    this.#isInherited = isDisposal
    this.update()
  }

  /** Itself and all inside it, outer ones first. */
  reach(): Array<Promotion> {
    const all: Array<Promotion> = [this]
    for (const promotion of all) for (const inner of promotion.#inner) all.push(inner)
    return all
  }

  /** Call it when its waiters or listeners have changed. A long-lived outer one must not keep all that have ended. */
  update(): void {
    const isUnused = (one: Promotion): boolean =>
      one.#hasEnded && one.waiters.size + one.listeners.size + one.#inner.size === 0
    if (!isUnused(this)) return this.#link()
    const unused: Array<Promotion> = [this]
    for (const one of unused) {
      one.#isLinked = false
      if (one.#outer && one.#outer.#inner.delete(one) && isUnused(one.#outer)) unused.push(one.#outer)
    }
  }

  #link(): void {
    const outer = this.#outer
    if (!outer || this.#isLinked) return
    outer.#link()
    outer.#inner.add(this)
    this.#inherited = outer.scheduler
    this.#isLinked = true
  }
}

class Both implements Parts {
  readonly innermost: Promotion
  readonly disposal: Parts | undefined

  constructor(innermost: Promotion, disposal: Parts | undefined) {
    this.innermost = innermost
    this.disposal = disposal
  }

  get scheduler(): Scheduler | undefined {
    return this.disposal?.scheduler ?? this.innermost.scheduler
  }

  onWait(waiter: Waiter, change: "add" | "delete"): void {
    this.innermost.waiters[change](waiter)
    this.innermost.update()
  }
}

const disposalOf = (promotions: Parts): Parts | undefined => (promotions.innermost ? promotions.disposal : promotions)

/** These, and a new promotion inside them. */
export const oneMore = (outer: Parts): Parts & { readonly innermost: Promotion } =>
  new Both(new Promotion(outer.innermost?.living), disposalOf(outer))

/** These, but for the default scheduler's. */
export const withoutDisposal = ({ innermost }: Parts): Parts =>
  innermost?.living ? new Both(innermost.living, undefined) : {}

/** Calls back when any of the promotions happens, until the returned function is called. */
export const onPromotion = (promotions: Parts, listener: Listener): (() => void) => {
  const { innermost } = promotions
  const disposal = disposalOf(promotions)
  if (disposal) disposal.listeners ??= new Set()
  const change = (how: "add" | "delete"): void => {
    disposal?.listeners![how](listener)
    innermost?.listeners[how](listener)
    innermost?.update()
  }
  change("add")
  return () => change("delete")
}

/** What a promotion reaches now. */
type Reach = () => ReadonlyArray<{ readonly waiters: Iterable<Waiter>; readonly listeners?: Set<Listener> | undefined }>

/** The paused fibers go on in a task of `dispatcher`, in their order, and until then no other overtakes them. */
const carryOut = (target: Parts, reach: Reach, scheduler: Scheduler, dispatcher?: SchedulerDispatcher): void => {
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

/** The same for the default scheduler's jobs. It keeps no list of them, because it outlives Cloudflare's requests. */
export const dispose = (disposal: Parts, scheduler: Scheduler): void => {
  const isReached = ({ settings }: Waiter): boolean => disposalOf(settings.promotions) === disposal
  carryOut(disposal, () => [{ waiters: [...allWaiters].filter(isReached), listeners: disposal.listeners }], scheduler)
}
