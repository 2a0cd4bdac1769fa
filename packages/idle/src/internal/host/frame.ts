import { countdown, maxPeriodMillis } from "../core/deadline.ts"
import type { Host } from "../core/host.ts"
import { postToWindow } from "./message.ts"
import { isHidden } from "./page.ts"
import { defineHost, type HostParts, now, once, setTimer } from "./platform.ts"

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

  const requestPeriod: HostParts["requestPeriod"] = (callback) =>
    once<number>(
      (millis) => callback(countdown(now, millis)),
      (grant) => {
        const frame = requestAnimationFrame((time) => {
          const end = nextFrameAfter(time) - marginMillis
          // The browser paints before it delivers the message.
          postToWindow(() => grant(Math.min(end - now(), frameMillis)))
        })
        const cancelTimer = isHidden()
          ? setTimer(() => grant(maxPeriodMillis), 1)
          : setTimer(() => grant(frameMillis), stalledMillis)
        return () => {
          cancelAnimationFrame(frame)
          cancelTimer?.()
        }
      }
    )

  return { slice: 1, requestPeriod, post: postToWindow }
}

export const frameHost: () => Host = /* @__PURE__ */ defineHost(make)
