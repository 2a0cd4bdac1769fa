import { countdown } from "../core/deadline.ts"
import type { LoopHost } from "../core/host.ts"
import { defineHost } from "./define.ts"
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
