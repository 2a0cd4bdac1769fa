import { countdown, maxPeriodMillis } from "../core/deadline.ts"
import type { Cancel, Host } from "../core/host.ts"
import { once } from "./guard.ts"
import { byWindow } from "./message.ts"
import { isHidden } from "./page.ts"
import { defineHost, type HostParts } from "./platform.ts"
import { poster } from "./post.ts"
import type { Timers } from "./timers.ts"

/** A frame at 60 Hz. Frames that come more slowly are late, which is no reason to take longer periods. */
const frameMillis = 1000 / 60

/** A period ends this long before the next frame, because a 1 ms clock may let its last slice run over. */
const marginMillis = 1

/**
 * WebKit often starts a frame some milliseconds after it is due. Sliced work goes on until it does, for at most half a
 * frame, and holds it up by one slice.
 */
const lateMillis = 8

/** With no frame for this long, the page is not being drawn: it is covered, or in a frame that is out of view. */
const stalledMillis = 100

export const hasFrames = (): boolean => typeof requestAnimationFrame === "function" && typeof document === "object"

export const requestFrame = (callback: (time?: number) => void): Cancel =>
  once(callback, (answer) => {
    const frame = requestAnimationFrame(answer)
    return () => cancelAnimationFrame(frame)
  })

const make = (timers: Timers): HostParts => {
  const { now, setTimer, soon } = timers
  const { post, slice } = poster(timers, byWindow())
  let lastFrame = -Infinity
  let intervals = [frameMillis, frameMillis, frameMillis]
  let stalled = false
  /** Until when the gaps after the current period last. */
  let gapsEnd = -Infinity

  /** When the next frame is due. The median of three intervals follows a faster screen, and ignores one odd frame. */
  const nextFrameAfter = (frame: number): number => {
    intervals = [...intervals.slice(1), Math.min(frame - lastFrame, frameMillis)]
    lastFrame = frame
    return frame + [...intervals].sort((a, b) => a - b)[1]!
  }

  const requestPeriod: HostParts["requestPeriod"] = (callback) =>
    once<number>(
      (millis) => callback(countdown(now, millis)),
      (grant) => {
        let cancelPost: Cancel
        const cancelFrame = requestFrame((time) => {
          const end = nextFrameAfter(time ?? now()) - marginMillis
          stalled = false
          gapsEnd = -Infinity
          // The browser paints before it delivers the message.
          cancelPost = post(() => {
            if (now() < end) gapsEnd = end + lateMillis
            grant(Math.min(end - now(), frameMillis))
          })
        })
        // Once frames have stopped, a wait of two frames is enough to see them come back.
        const cancelTimer =
          isHidden() || !cancelFrame
            ? soon(() => grant(maxPeriodMillis))
            : setTimer(() => ((stalled = !cancelPost), grant(frameMillis)), stalled ? 2 * frameMillis : stalledMillis)
        return () => [cancelFrame, cancelPost, cancelTimer].forEach((cancel) => cancel?.())
      }
    )

  return {
    get slice() {
      return slice(1)
    },
    requestPeriod,
    requestGap: (callback) => (now() < gapsEnd ? post(() => callback()) : undefined),
    post: (callback) => post(() => callback())
  }
}

export const frameHost: () => Host = /* @__PURE__ */ defineHost(make)
