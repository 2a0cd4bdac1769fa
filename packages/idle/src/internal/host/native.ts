import { countdown, maxPeriodMillis } from "../core/deadline.ts"
import type { Cancel, Host, Period } from "../core/host.ts"
import { hasFrames } from "./frame.ts"
import { postByMessage } from "./message.ts"
import { defineHost, globals, type HostParts, now, once, setTimer } from "./platform.ts"

/** A key press waits for at most one slice; below this, posting the next slice costs more than it saves. */
const sliceMillis = 1

/** The period when a polyfill gives no usable deadline. It is short, because nothing says that the page is idle. */
const substituteMillis = 4

/** Idle callbacks, ours and the page's, rank below background tasks. Gaps stop for 1 ms this often, to let them in. */
const pauseEveryMillis = 100

/** After input that changes nothing on screen, Chromium grants no period until a frame. So a long wait asks for one. */
const nudgeMillis = 250

/** Polyfills pass no deadline, a broken one, one that never falls, or one that has timed out though none was set. */
const toPeriod = (deadline: Partial<IdleDeadline> | undefined): Period => {
  const live = (): number => (typeof deadline?.timeRemaining === "function" ? deadline.timeRemaining() : NaN)
  if (!(live() >= 0) || deadline?.didTimeout) return countdown(now, substituteMillis)
  const cap = countdown(now, maxPeriodMillis)
  return { timeRemaining: () => Math.max(0, Math.min(live(), cap.timeRemaining())) || 0 }
}

export const hasIdleCallback = (): boolean => typeof requestIdleCallback === "function"

const canPostTask = (): boolean => typeof globals.scheduler?.postTask === "function"

/** A background task runs only when the page has no other. */
const postInBackground = (callback: () => void): Cancel =>
  once<void>(callback, (guarded) => void globals.scheduler!.postTask!(guarded, { priority: "background" }))

// No timeout is passed, because the loop's own timer is reliable where some implementations are not.
const requestPeriod: Host["requestPeriod"] = (callback) => {
  let cancelNudge: Cancel
  const nudgeLater = (): void => {
    if (hasFrames()) cancelNudge = setTimer(() => (requestAnimationFrame(() => {}), nudgeLater()), nudgeMillis)
  }
  nudgeLater()
  return once<IdleDeadline>(
    (deadline) => {
      cancelNudge?.()
      callback(toPeriod(deadline))
    },
    (guarded) => {
      const handle = requestIdleCallback(guarded)
      return () => {
        cancelNudge?.()
        globalThis.cancelIdleCallback?.(handle)
      }
    }
  )
}

const make = (): HostParts => {
  let pausedAt = -Infinity
  return {
    slice: sliceMillis,
    requestPeriod: (callback) =>
      requestPeriod((period) => {
        pausedAt = now()
        callback(period)
      }),
    // Periods alone are too few: while a user types, Chromium grants a quarter of the time that the page leaves free.
    requestGap: (callback) => {
      if (!canPostTask()) return undefined
      if (now() - pausedAt < pauseEveryMillis) return postInBackground(callback)
      let cancel = setTimer(() => {
        pausedAt = now()
        cancel = postInBackground(callback)
      }, 1)
      return cancel && (() => cancel?.())
    },
    // Asking for a new period after each slice would forfeit the rest of this one.
    post: (callback) => (canPostTask() ? postInBackground(callback) : postByMessage(callback))
  }
}

/** The host on `requestIdleCallback`: the page is idle when the browser says so, or runs a background task. */
export const nativeHost: () => Host = /* @__PURE__ */ defineHost("requestIdleCallback", hasIdleCallback, make)
