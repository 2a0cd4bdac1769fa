import type { LoopHost } from "./host.ts"
import { guarded, type Loop, type Probe, setProbeOf } from "./loop.ts"
import { memoize } from "./memoize.ts"

/** Whose work an event is about. */
interface Owner {
  /** The name of its group, if it is in one that has a name. */
  readonly group?: string | undefined
  /** Set for work that needs no idle time. */
  readonly kind?: "urgent" | "time-sliced" | undefined
}

/** A run of one group's work without a break. Times are milliseconds on the host's clock. */
export interface Slice extends Owner {
  readonly start: number
  readonly duration: number
  /** How long it was meant to last at most. */
  readonly budget: number
  readonly tasks: number
  /** Whether any of its tasks had waited out its timeout. */
  readonly overdue: boolean
}

/** Callbacks that watch a host's sliced work. They run synchronously, some inside slices, so keep them short. */
export interface IdleObserver {
  /** A period starts. It may end before `duration` is up. */
  readonly onPeriod?: (period: { readonly start: number; readonly duration: number }) => void
  /** A task starts: a fiber resumes, or a queue's task or a callback begins. */
  readonly onTask?: (task: Owner & { readonly waited: number; readonly overdue: boolean }) => void
  /** A fiber's step has ended. Setting this costs a reading of the clock for each step. */
  readonly onStep?: (step: Owner & { readonly duration: number; readonly span: string | undefined }) => void
  readonly onSlice?: (slice: Slice) => void
  /** The number of tasks that wait for idle time has changed. */
  readonly onPending?: (count: number) => void
}

export const pendingOf = (loop: Loop): number => loop.tasks.size + loop.backlog

/** The part of a fiber that says where it is. */
interface Traced {
  readonly cache: {
    readonly span?: { readonly _tag: "Span"; readonly name: string } | { readonly _tag: "ExternalSpan" }
  }
}

/** The observers of one host, and of the urgent and time-sliced work beside it. */
class Observers {
  all: ReadonlyArray<IdleObserver> = []
  timesSteps = false
  /** The count that they were last told. */
  pending = -1
  readonly reporterOf = memoize((loop: Loop) => new Reporter(loop, this))

  set(all: ReadonlyArray<IdleObserver>): void {
    this.all = all
    this.timesSteps = all.some((observer) => observer.onStep !== undefined)
    this.pending = -1
  }
}

const observed = new WeakMap<LoopHost, Observers>()

const reporterOf = (loop: Loop): Probe | undefined => observed.get(loop.host.beside ?? loop.host)?.reporterOf(loop)

/** Turns one loop's bare signals into events. */
class Reporter implements Probe {
  readonly #loop: Loop
  readonly #host: LoopHost
  readonly #observers: Observers
  #owner: Owner = {}
  #step: { readonly start: number; readonly span: string | undefined } | undefined
  /** The part of the open slice that has gone to the latest task's group. */
  #part: { readonly start: number; tasks: number; overdue: boolean } | undefined

  constructor(loop: Loop, observers: Observers) {
    this.#loop = loop
    this.#host = loop.host
    this.#observers = observers
  }

  #emit(notify: (observer: IdleObserver) => void): void {
    for (const observer of this.#observers.all) guarded(this.#host, () => notify(observer))
  }

  readonly period: Probe["period"] = (period) => {
    if (this.#host.beside) return
    const event = { start: this.#host.now(), duration: period.timeRemaining() }
    this.#emit((observer) => observer.onPeriod?.(event))
  }

  readonly task: Probe["task"] = ({ addedAt, options }, isDue) => {
    const { group, isOwed, since } = options
    const overdue = isDue && !isOwed
    const { beside, isTimeSliced } = this.#host
    const kind = beside && (isTimeSliced ? "time-sliced" : "urgent")
    if (group !== this.#owner.group) this.slice()
    this.#owner = { ...(group !== undefined && { group }), ...(kind && { kind }) }
    this.#part ??= { start: this.#loop.slice.time, tasks: 0, overdue }
    this.#part.tasks++
    this.#part.overdue ||= overdue
    const event = { waited: this.#host.now() - (since?.() ?? addedAt), overdue, ...this.#owner }
    this.#emit((observer) => observer.onTask?.(event))
  }

  readonly step: Probe["step"] = (fiber) => {
    const last = this.#step
    this.#step = undefined
    if (!this.#observers.timesSteps) return
    const time = this.#host.now()
    const span = (fiber as Traced | undefined)?.cache.span
    this.#step = fiber && { start: time, span: span?._tag === "Span" ? span.name : undefined }
    if (!last) return
    const event = { duration: time - last.start, span: last.span, ...this.#owner }
    this.#emit((observer) => observer.onStep?.(event))
  }

  readonly slice: Probe["slice"] = () => {
    const part = this.#part
    if (!part) return
    this.#part = undefined
    const { start } = part
    const event = { ...part, duration: this.#host.now() - start, budget: this.#loop.slice.end - start, ...this.#owner }
    this.#emit((observer) => observer.onSlice?.(event))
  }

  readonly change: Probe["change"] = () => {
    const count = pendingOf(this.#loop)
    if (this.#host.beside || count === this.#observers.pending) return
    this.#observers.pending = count
    this.#emit((observer) => observer.onPending?.(count))
  }
}

/** Attaches an observer to a loop's host, and returns how to detach it. */
export const observeLoop = (loop: Loop, observer: IdleObserver): (() => void) => {
  const host = loop.host.beside ?? loop.host
  const observers = observed.get(host) ?? new Observers()
  observed.set(host, observers)
  observers.set([...observers.all, observer])
  setProbeOf(reporterOf)
  reporterOf(loop)!.change()
  return () => {
    const { all } = observers
    observers.set(all.filter((_, index) => index !== all.indexOf(observer)))
    if (observers.all.length === 0) observed.delete(host)
  }
}
