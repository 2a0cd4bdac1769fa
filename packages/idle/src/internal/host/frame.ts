import { countdown, maxPeriodMillis } from "../core/deadline.ts"
import type { Cancel, LoopHost } from "../core/host.ts"
import { defineHost } from "./define.ts"
import { byWindow } from "./messages.ts"
import type { Send } from "./watchdog.ts"

/** A frame at 60 Hz. Frames that come more slowly are late, which is no reason to take longer periods. */
export const frameMillis: number = 1000 / 60

/** A period ends this long before the next frame, because a 1 ms clock may let its last slice run over. */
const marginMillis = 1

/**
 * WebKit often starts a frame some milliseconds after it is due. Sliced work goes on until it does, for at most half a
 * frame, and holds it up by one slice.
 */
const lateMillis = 8

/** With no frame for this long, the page is not being drawn: it is covered, or in a frame that is out of view. */
const stalledMillis = 100

/** Once frames have stopped, this is enough to see them come back. */
const twoFramesMillis = 34

export const hasFrames = (): boolean => typeof requestAnimationFrame === "function" && typeof document === "object"

/** Idle time is from a paint to the next frame. */
export const frameHost: () => LoopHost = /* @__PURE__ */ defineHost(({ now, request, setTimer }, post) => {
  let lastFrame = -Infinity
  let intervals = [frameMillis, frameMillis, frameMillis]
  let patience = stalledMillis
  /** Until when the gaps after the current period last. */
  let gapsEnd = -Infinity

  const byFrame: Send<number> = (answer) => {
    const frame = requestAnimationFrame((time) => answer(time ?? now()))
    return () => cancelAnimationFrame(frame)
  }

  const requestPeriod: LoopHost["requestPeriod"] = (callback) => {
    const grant = (millis: number): void => callback(countdown(now, millis))
    const onFrame = (frame?: number): void => {
      patience = frame === undefined ? twoFramesMillis : stalledMillis
      if (frame === undefined) return grant(frameMillis)
      // The median of three intervals follows a faster screen, and ignores one odd frame.
      intervals = [...intervals.slice(1), Math.min(frame - lastFrame, frameMillis)]
      const end = frame + [...intervals].sort((a, b) => a - b)[1]! - marginMillis
      lastFrame = frame
      gapsEnd = -Infinity
      // The browser paints before it delivers the message.
      cancel = post(() => {
        if (now() < end) gapsEnd = end + lateMillis
        grant(Math.min(end - now(), frameMillis))
      })
    }
    const isVisible = globalThis.document?.visibilityState !== "hidden"
    let cancel: Cancel =
      (isVisible ? request(byFrame, patience, onFrame) : undefined) ?? setTimer(() => grant(maxPeriodMillis), 1)
    return cancel && (() => cancel?.())
  }

  return {
    slice: 1,
    send: byWindow(),
    requestPeriod,
    requestGap: (callback) => (now() < gapsEnd ? post(callback) : undefined)
  }
})
