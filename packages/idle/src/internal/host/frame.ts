import { countdown, maxPeriodMillis } from "../core/deadline.ts"
import type { Cancel, Host, Period } from "../core/host.ts"
import { postToWindow } from "./message.ts"
import { isHidden } from "./page.ts"
import { defineHost, type HostParts, now, setTimer } from "./platform.ts"

/** A frame at 60 Hz. Frames that come more slowly are late, which is no reason to take longer periods. */
const frameMillis = 1000 / 60

/** A period ends this long before the next frame, because a 1 ms clock may let its last slice run over. */
const marginMillis = 1

/** With no frame for this long, the page is not being drawn: it is covered, or in a frame that is out of view. */
const stalledMillis = 100

export const hasFrames = (): boolean => typeof requestAnimationFrame === "function" && typeof document === "object"

const make = (): HostParts => {
  let lastFrame = -Infinity
  let intervals = [frameMillis, frameMillis, frameMillis]

  /** When the next frame is due. The median of three intervals follows a faster screen, and ignores one odd frame. */
  const nextFrameAfter = (frame: number): number => {
    intervals = [...intervals.slice(1), Math.min(frame - lastFrame, frameMillis)]
    lastFrame = frame
    return frame + intervals.toSorted((a, b) => a - b)[1]!
  }

  const requestPeriod = (callback: (period: Period) => void): Cancel => {
    let cancelPost: Cancel
    const frame = requestAnimationFrame((time) => {
      cancelTimer?.()
      const end = nextFrameAfter(time) - marginMillis
      // The browser paints before it delivers the message.
      cancelPost = postToWindow(() => callback(countdown(now, Math.min(end - now(), frameMillis))))
    })
    const onStalled = (): void => {
      cancelAnimationFrame(frame)
      callback(countdown(now, maxPeriodMillis))
    }
    const cancelTimer = setTimer(onStalled, isHidden() ? 1 : stalledMillis)
    return () => {
      cancelAnimationFrame(frame)
      cancelTimer?.()
      cancelPost?.()
    }
  }

  return { slice: 1, requestPeriod, post: postToWindow }
}

/** The host for pages without `requestIdleCallback`, as in Safari: idle time is from a paint to the next frame. */
export const frameHost: () => Host = /* @__PURE__ */ defineHost("requestAnimationFrame", hasFrames, make)
