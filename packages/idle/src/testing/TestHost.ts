import { countdown } from "../internal/core/deadline.ts"
import type { Host, Period } from "../internal/core/host.ts"
import { bindContext } from "../internal/host/platform.ts"
import type { TestTime } from "./TestTime.ts"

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
  readonly time: TestTime
  readonly #requests = new Set<(period: Period) => void>()
  readonly #posts = new Set<() => void>()
  readonly #listeners = new Set<{ onHidden: (leaving: boolean) => void; onShown: (() => void) | undefined }>()
  #period: Period | undefined
  #hidden = false

  constructor(time: TestTime) {
    this.time = time
  }

  readonly now = (): number => this.time.now()
  readonly requestPeriod: Host["requestPeriod"] = (callback) => hold(this.#requests, callback)
  readonly post: Host["post"] = (callback) => hold(this.#posts, callback)
  readonly bindContext: Host["bindContext"] = bindContext
  readonly reportError = (error: unknown): void => void this.errors.push(error)
  readonly isHidden = (): boolean => this.#hidden
  readonly onHidden = (onHidden: (leaving: boolean) => void, onShown?: () => void): (() => void) =>
    hold(this.#listeners, { onHidden, onShown })
  readonly setTimer: Host["setTimer"] = (callback, millis) => this.time.setTimer(callback, millis)

  /** Open requests, posts, timers and listeners. */
  get armed(): number {
    return this.#requests.size + this.#posts.size + this.time.timerCount + this.#listeners.size
  }

  spend(millis: number): void {
    this.time.spend(millis)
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
    for (const { onHidden, onShown } of this.#listeners) {
      if (this.#hidden) onHidden(state === "left")
      else onShown?.()
    }
  }
}
