import { countdown, maxPeriodMillis } from "../core/deadline.ts"
import type { Cancel, Host, Period } from "../core/host.ts"
import { nextTurn } from "./eventLoop.ts"
import { hasFrames } from "./frame.ts"
import { defineHost, globals, type HostParts, now, once, setTimer } from "./platform.ts"

/** A key press waits for at most one slice; below this, posting the next slice costs more than it saves. */
const sliceMillis = 0.5

/** The period when a polyfill gives no usable deadline. It is short, because nothing says that the page is idle. */
const substituteMillis = 4

/** Idle callbacks, ours and the page's, rank below background tasks. A chain of gaps rests this often to let them in. */
const restEveryMillis = 100

/** After input, Chromium can grant no period until the next frame, which may never come. So a long wait asks for one. */
const nudgeMillis = 250

/** Polyfills pass no deadline, a broken one, one that never falls, or one that has timed out though none was set. */
const toPeriod = (deadline: Partial<IdleDeadline> | undefined): Period => {
  const live = (): number => (typeof deadline?.timeRemaining === "function" ? deadline.timeRemaining() : NaN)
  if (!(live() >= 0) || deadline?.didTimeout) return countdown(now, substituteMillis)
  const cap = countdown(now, maxPeriodMillis)
  return { timeRemaining: () => Math.max(0, Math.min(live(), cap.timeRemaining())) || 0 }
}

export const hasIdleCallback = (): boolean => typeof requestIdleCallback === "function"

/** A background task runs only when the page has no other. */
const postInBackground = (callback: () => void): Cancel =>
  globals.scheduler?.postTask &&
  once<void>(callback, (guarded) => void globals.scheduler!.postTask!(guarded, { priority: "background" }))

// No timeout is passed, because the loop's own timer is reliable where some implementations are not.
const requestIdle = (callback: (deadline: IdleDeadline) => void): Cancel =>
  once(callback, (guarded) => {
    const handle = requestIdleCallback(guarded)
    const nudges = hasFrames() ? setInterval(() => requestAnimationFrame(() => {}), nudgeMillis) : undefined
    return () => {
      if (nudges) clearInterval(nudges)
      globalThis.cancelIdleCallback?.(handle)
    }
  })

/** Makes a request after the thread has rested for the shortest time that a timer allows. */
const afterRest = (request: () => Cancel): Cancel => {
  let cancel = setTimer(() => (cancel = request()), 1)
  return cancel && (() => cancel?.())
}

const make = (): HostParts => {
  let periodEnd = -Infinity
  let restAt = 0
  return {
    slice: sliceMillis,
    requestPeriod: (callback) => {
      const request = (): Cancel =>
        requestIdle((deadline) => {
          const period = toPeriod(deadline)
          periodEnd = now() + period.timeRemaining()
          callback(period)
        })
      // Firefox's clock can end a period early, and a request that is made in that moment waits for 50 ms.
      return Math.abs(now() - periodEnd) <= 1 ? afterRest(request) : request()
    },
    // Periods leave out much of Chromium's free time: while a user types, three quarters of it. No other browser has
    // `navigator.scheduling`, and none needs gaps: Firefox would drop frames for them.
    requestGap: (callback) => {
      if (!globals.navigator?.scheduling || !globals.scheduler?.postTask) return undefined
      if (now() < restAt) return postInBackground(callback)
      return afterRest(() => {
        restAt = now() + restEveryMillis
        return postInBackground(callback)
      })
    },
    // Asking for a new period after each slice would forfeit the rest of this one.
    post: (callback) => postInBackground(callback) ?? nextTurn(callback)
  }
}

export const nativeHost: () => Host = /* @__PURE__ */ defineHost(make)
