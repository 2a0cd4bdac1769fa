import * as Duration from "effect/Duration"
import * as Effect from "effect/Effect"
import type { TestClock } from "effect/testing/TestClock"
import { countdown } from "../internal/core/deadline.ts"
import type { Host, Period } from "../internal/core/host.ts"
import { bindContext } from "../internal/host/platform.ts"

/** Holds a callback in a set until it is taken or withdrawn. */
const hold = <A>(set: Set<A>, callback: A): (() => void) => {
  set.add(callback)
  return () => void set.delete(callback)
}

const takeAll = <A>(set: Set<A>): Array<A> => {
  const all = [...set]
  set.clear()
  return all
}

/** A host that does nothing by itself: a test grants its periods, and its timers are sleeps on the `TestClock`. */
export class TestHost implements Host {
  readonly slice = 1
  readonly errors: Array<unknown> = []
  readonly #clock: TestClock
  readonly #fork: (effect: Effect.Effect<void>) => { interruptUnsafe(): void }
  readonly #requests = new Set<(period: Period) => void>()
  readonly #posts = new Set<() => void>()
  readonly #timers = new Set<object>()
  readonly #listeners = new Set<(leaving: boolean) => void>()
  /** Spent time runs ahead of the `TestClock`, which only an Effect can move. */
  #spentUntil = -Infinity
  #period: Period | undefined
  #hidden = false

  constructor(clock: TestClock, fork: (effect: Effect.Effect<void>) => { interruptUnsafe(): void }) {
    this.#clock = clock
    this.#fork = fork
  }

  readonly now = (): number => Math.max(this.#clock.currentTimeMillisUnsafe(), this.#spentUntil)
  readonly requestPeriod: Host["requestPeriod"] = (callback) => hold(this.#requests, callback)
  readonly post: Host["post"] = (callback) => hold(this.#posts, callback)
  readonly bindContext: Host["bindContext"] = bindContext
  readonly reportError = (error: unknown): void => void this.errors.push(error)
  readonly isHidden = (): boolean => this.#hidden
  readonly onHidden: Host["onHidden"] = (callback) => hold(this.#listeners, callback)

  readonly setTimer: Host["setTimer"] = (callback, millis) => {
    const at = this.now() + millis
    const delay = Duration.millis(at - this.#clock.currentTimeMillisUnsafe())
    const forget = hold(this.#timers, {})
    const fire = Effect.sync(() => {
      forget()
      // A `Duration` rounds to nanoseconds, and a timer must not be early.
      this.#spentUntil = Math.max(this.#spentUntil, at)
      callback()
    })
    const fiber = this.#fork(
      Effect.andThen(Duration.isPositive(delay) ? this.#clock.sleep(delay) : Effect.yieldNow, fire)
    )
    return () => {
      forget()
      fiber.interruptUnsafe()
    }
  }

  /** Open requests, posts, timers and listeners. */
  get armed(): number {
    return this.#requests.size + this.#posts.size + this.#timers.size + this.#listeners.size
  }

  /** Brings the `TestClock` up to the time spent, which also gives other fibers a turn. */
  readonly catchUp: Effect.Effect<void> = Effect.suspend(() =>
    this.#clock.adjust(this.now() - this.#clock.currentTimeMillisUnsafe())
  )

  spend(millis: number): void {
    this.#spentUntil = this.now() + millis
  }

  startPeriod(millis: number): void {
    const period = countdown(this.now, millis)
    this.#period = period
    for (const callback of takeAll(this.#requests)) {
      callback({ timeRemaining: () => (this.#period === period ? period.timeRemaining() : 0) })
    }
  }

  endPeriod(): void {
    this.#period = undefined
    this.runPosts()
  }

  /** Returns whether there were any. */
  runPosts(): boolean {
    const posts = takeAll(this.#posts)
    for (const callback of posts) callback()
    return posts.length > 0
  }

  get inPeriod(): boolean {
    return (this.#period?.timeRemaining() ?? 0) > 0
  }

  setPage(state: "visible" | "hidden" | "left"): void {
    this.#hidden = state !== "visible"
    if (this.#hidden) for (const listener of this.#listeners) listener(state === "left")
  }
}
