import { countdown, maxPeriodMillis } from "../core/deadline.ts"
import type { Cancel, Host, Period } from "../core/host.ts"
import { shared } from "./copies.ts"
import { fallbackHost } from "./fallback.ts"
import { hasFrames, requestFrame } from "./frame.ts"
import { attempt, once } from "./guard.ts"
import { byTurn } from "./message.ts"
import { defineHost, globals, type HostParts } from "./platform.ts"
import { poster, type Send } from "./post.ts"
import type { Timers } from "./timers.ts"

/** A key press waits for at most one slice; below this, posting the next slice costs more than it saves. */
const sliceMillis = 0.5

/** Where a slice sees input arrive, only timers and messages wait for its end. */
const watchfulSliceMillis = 1

/** The period when a polyfill gives no usable deadline. It is short, because nothing says that the page is idle. */
const substituteMillis = 4

/** Idle callbacks, ours and the page's, rank below background tasks. A chain of gaps rests this often to let them in. */
const restEveryMillis = 100

/**
 * A long wait asks again this often, in case the request was dropped. It also asks for a frame: after input, Chromium
 * can grant no period until the next one, which may never come.
 */
const retryMillis = 250

/** Polyfills pass no deadline, a broken one, one that never falls, or one that has timed out though none was set. */
const toPeriod = (deadline: Partial<IdleDeadline> | undefined, now: () => number): Period => {
  const live = (): number => attempt(() => deadline!.timeRemaining!()) ?? NaN
  if (!(live() >= 0) || deadline?.didTimeout) return countdown(now, substituteMillis)
  const cap = countdown(now, maxPeriodMillis)
  return { timeRemaining: () => Math.max(0, Math.min(live(), cap.timeRemaining())) || 0 }
}

export const hasIdleCallback = (): boolean =>
  typeof requestIdleCallback === "function" && !shared().unusable.has(requestIdleCallback)

export const nativePair = (): readonly [unknown, ((handle: number) => void) | undefined] => [
  globalThis.requestIdleCallback,
  globalThis.cancelIdleCallback
]

/** For the library's own `requestIdleCallback`: whether a host has called it, taking it for the platform's. */
export const isCalledByHost = (callback: object): boolean => {
  const { asked, asking = asked.get(callback), unusable } = shared()
  return !!asking && !!unusable.add(asking)
}

// No timeout is passed, because the loop's own timer is reliable where some implementations are not.
const requestIdle = (callback: (deadline: IdleDeadline) => void): Cancel => {
  if (!hasIdleCallback()) return undefined
  const state = shared()
  const request = (state.asking = requestIdleCallback)
  const cancel = once(callback, (answer) => {
    state.asked.set(answer, request)
    const handle = request(answer)
    return () => cancelIdleCallback(handle)
  })
  state.asking = undefined
  if (!cancel) state.unusable.add(request)
  return state.unusable.has(request) ? undefined : cancel
}

/** A background task runs only when the page has no other. */
const inBackground: Send = (task) => void globals.scheduler!.postTask!(task, { priority: "background" })

const make = (timers: Timers): HostParts => {
  const { now, setTimer, soon } = timers
  const hasBackground = !!globals.scheduler?.postTask
  const { post, slice } = poster(timers, hasBackground ? inBackground : byTurn())
  const scheduling = globals.navigator?.scheduling
  const hasInput = scheduling?.isInputPending && ((): boolean => !!attempt(() => scheduling.isInputPending!()))
  let periodEnd = -Infinity
  let restAt = 0

  /** Makes a request after the thread has rested for the shortest time that a timer allows. */
  const afterRest = (request: () => Cancel): Cancel => {
    let cancel = soon(() => (cancel = request()))
    return cancel && (() => cancel?.())
  }

  const requestPeriod = (callback: (period: Period) => void): Cancel => {
    let cancelRequest: Cancel
    let cancelRetry: Cancel
    const ask = (): void => {
      cancelRequest = requestIdle((deadline) => {
        cancelRetry?.()
        const period = toPeriod(deadline, now)
        periodEnd = now() + period.timeRemaining()
        restAt = now() + restEveryMillis
        callback(period)
      })
      if (cancelRequest) cancelRetry = setTimer(retry, retryMillis)
      else cancelRequest = fallbackHost().requestPeriod(callback)
    }
    const retry = (): void => {
      if (hasFrames()) requestFrame(() => {})
      cancelRequest!()
      ask()
    }
    ask()
    return cancelRequest && (() => (cancelRequest?.(), cancelRetry?.()))
  }

  return {
    // A background task that is late shows a busy page, which is no reason for longer slices.
    get slice() {
      return hasBackground ? (hasInput ? watchfulSliceMillis : sliceMillis) : slice(sliceMillis)
    },
    hasInput,
    // Firefox's clock can end a period early, and a request that is made in that moment waits for 50 ms.
    requestPeriod: (callback) =>
      Math.abs(now() - periodEnd) <= 1 ? afterRest(() => requestPeriod(callback)) : requestPeriod(callback),
    // Periods leave out much of Chromium's free time: while a user types, three quarters of it. No other browser has
    // `navigator.scheduling`, and none needs gaps: Firefox would drop frames for them.
    requestGap: (callback) => {
      if (!hasBackground || !scheduling) return undefined
      if (now() < restAt) return once<void>(callback, inBackground)
      return afterRest(() => {
        restAt = now() + restEveryMillis
        return once<void>(callback, inBackground)
      })
    },
    // Asking for a new period after each slice would forfeit the rest of this one.
    post: (callback) => post(() => callback())
  }
}

export const nativeHost: () => Host = /* @__PURE__ */ defineHost(make)
