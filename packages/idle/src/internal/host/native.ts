import { countdown, maxPeriodMillis } from "../core/deadline.ts"
import type { Host, Period } from "../core/host.ts"
import { postByMessage } from "./message.ts"
import { defineHost, globals, now, once } from "./platform.ts"

/** A key press waits for at most one slice; below this, posting the next slice costs more than it saves. */
const sliceMillis = 1

/** The period when a polyfill gives no usable deadline. It is short, because nothing says that the page is idle. */
const substituteMillis = 4

/** Polyfills pass no deadline, a broken one, one that never falls, or one that has timed out though none was set. */
const toPeriod = (deadline: Partial<IdleDeadline> | undefined): Period => {
  const live = (): number => (typeof deadline?.timeRemaining === "function" ? deadline.timeRemaining() : NaN)
  if (!(live() >= 0) || deadline?.didTimeout) return countdown(now, substituteMillis)
  const cap = countdown(now, maxPeriodMillis)
  return { timeRemaining: () => Math.max(0, Math.min(live(), cap.timeRemaining())) || 0 }
}

export const hasIdleCallback = (): boolean => typeof requestIdleCallback === "function"

/** The host on `requestIdleCallback`: the page is idle when the browser says so. */
export const nativeHost: () => Host = /* @__PURE__ */ defineHost("requestIdleCallback", hasIdleCallback, () => ({
  slice: sliceMillis,
  // No timeout is passed, because the loop's own timer is reliable where some implementations are not.
  requestPeriod: (callback) =>
    once<IdleDeadline>(
      (deadline) => callback(toPeriod(deadline)),
      (guarded) => {
        const handle = requestIdleCallback(guarded)
        return () => globalThis.cancelIdleCallback?.(handle)
      }
    ),
  // Asking for a new period after each slice would forfeit the rest of this one.
  post: (callback) =>
    globals.scheduler?.postTask
      ? once<void>(callback, (guarded) => void globals.scheduler!.postTask!(guarded, { priority: "background" }))
      : postByMessage(callback)
}))
