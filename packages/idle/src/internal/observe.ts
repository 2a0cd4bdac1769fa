import type { Fiber } from "effect/Fiber"
import type { Loop, Probe } from "./core/loop.ts"

/** A run of idle work without a break. Times are milliseconds on the host's clock. */
export interface Slice {
  readonly start: number
  readonly duration: number
  /** How long it was meant to last at most. */
  readonly budget: number
  readonly tasks: number
  /** Whether any of its tasks had waited out its timeout. */
  readonly overdue: boolean
}

/** Callbacks that watch a host's idle work. They run synchronously, some inside slices, so keep them short. */
export interface IdleObserver {
  /** A period starts. It may end before `duration` is up. */
  readonly onPeriod?: (period: { readonly start: number; readonly duration: number }) => void
  /** A task starts: a fiber resumes, or a queue's task or a callback begins. */
  readonly onTask?: (task: { readonly waited: number; readonly overdue: boolean }) => void
  /** A step of an idle fiber has ended. Setting this costs a reading of the clock for each step. */
  readonly onStep?: (step: { readonly duration: number; readonly span: string | undefined }) => void
  readonly onSlice?: (slice: Slice) => void
  /** The number of waiting tasks has changed. */
  readonly onPending?: (count: number) => void
}

export const pendingOf = (loop: Loop): number => loop.tasks.size + loop.backlog

/** Turns a loop's bare signals into events for any number of observers. */
class Observers implements Probe {
  readonly #loop: Loop
  #observers: ReadonlyArray<IdleObserver> = []
  #timesSteps = false
  #stepStart: number | undefined
  #stepSpan: string | undefined
  #tasks = 0
  #overdue = false
  #pending = -1

  constructor(loop: Loop) {
    this.#loop = loop
  }

  /** Changes the observers. A loop that has none loses its probe, and with it all cost. */
  update(change: (observers: ReadonlyArray<IdleObserver>) => ReadonlyArray<IdleObserver>): void {
    this.#observers = change(this.#observers)
    this.#timesSteps = this.#observers.some((observer) => observer.onStep !== undefined)
    this.#loop.probe = this.#observers.length > 0 ? this : undefined
    this.#stepStart = undefined
    this.#pending = -1
    this.change()
  }

  #emit(notify: (observer: IdleObserver) => void): void {
    for (const observer of this.#observers) {
      try {
        notify(observer)
      } catch (error) {
        this.#loop.host.reportError(error)
      }
    }
  }

  readonly period: Required<Probe>["period"] = (period) => {
    const event = { start: this.#loop.host.now(), duration: period.timeRemaining() }
    this.#emit((observer) => observer.onPeriod?.(event))
  }

  readonly task: Required<Probe>["task"] = (task, overdue) => {
    this.#tasks++
    this.#overdue ||= overdue
    const event = { waited: this.#loop.host.now() - (task.options.since?.() ?? task.addedAt), overdue }
    this.#emit((observer) => observer.onTask?.(event))
  }

  readonly step: Required<Probe>["step"] = (fiber) => {
    if (!this.#timesSteps) return
    const time = this.#loop.host.now()
    const start = this.#stepStart
    const event = { duration: time - (start ?? time), span: this.#stepSpan }
    const span = (fiber as Fiber<unknown, unknown> | undefined)?.cache.span
    this.#stepStart = fiber && time
    this.#stepSpan = span?._tag === "Span" ? span.name : undefined
    if (start !== undefined) this.#emit((observer) => observer.onStep?.(event))
  }

  readonly slice: Required<Probe>["slice"] = (start, { end }) => {
    if (this.#tasks === 0) return
    const duration = this.#loop.host.now() - start
    const event = { start, duration, budget: end - start, tasks: this.#tasks, overdue: this.#overdue }
    this.#tasks = 0
    this.#overdue = false
    this.#emit((observer) => observer.onSlice?.(event))
  }

  readonly change: Required<Probe>["change"] = () => {
    const count = pendingOf(this.#loop)
    if (count === this.#pending) return
    this.#pending = count
    this.#emit((observer) => observer.onPending?.(count))
  }
}

/** Attaches an observer to a loop, and returns how to detach it. */
export const observeLoop = (loop: Loop, observer: IdleObserver): (() => void) => {
  const probe = loop.probe instanceof Observers ? loop.probe : new Observers(loop)
  probe.update((observers) => [...observers, observer])
  return () => probe.update((observers) => observers.filter((_, index) => index !== observers.indexOf(observer)))
}
