import { countdown } from "../core/deadline.ts"
import type { LoopHost } from "../core/host.ts"
import { defineHost } from "./define.ts"
import { eventLoopHost } from "./eventLoop.ts"
import { frameHost, hasFrames } from "./frame.ts"
import { hasImmediate } from "./messages.ts"
import { isServer } from "./platform.ts"
import { shortPeriodMillis } from "./timers.ts"

/** The host of last resort. It cannot see other work, so it leaves the thread free between slices. */
export const timerHost: () => LoopHost = /* @__PURE__ */ defineHost(({ now, perRequest, reset }, post) => {
  // A deadline must fall although the clock stands still: Cloudflare's until the next I/O, and a test's until it is moved.
  const readingsPerMilli = perRequest ? 16 : 16_384
  return {
    slice: 1,
    // A test may clear all timers, which leaves no trace.
    onWork: reset,
    requestPeriod: (callback) =>
      post(() => {
        let readings = 0
        callback(countdown(() => now() + Math.floor(readings++ / readingsPerMilli), shortPeriodMillis))
      })
  }
})

/** The best host that needs no `requestIdleCallback`. */
export const fallbackHost = (): LoopHost => {
  if (hasImmediate()) return eventLoopHost()
  // A server's frames are simulated, as in jsdom. With its `setImmediate` faked or gone, it has only timers.
  if (isServer()) return timerHost()
  if (hasFrames()) return frameHost()
  // Dedicated workers have `onmessage`, and shared and service workers have `importScripts`.
  return "onmessage" in globalThis || "importScripts" in globalThis ? eventLoopHost() : timerHost()
}
