import { countdown } from "../core/deadline.ts"
import type { Host } from "../core/host.ts"
import { defineHost, now, setTimer } from "./platform.ts"

/**
 * The period of a host that cannot foresee work. A callback that uses it all holds up others for half a frame, and
 * one that asks for 5 ms, as the W3C example does, still gets to run.
 */
export const shortPeriodMillis = 8

/** The host of last resort. It cannot see other work, so it leaves the thread free between slices. */
export const timerHost: () => Host = /* @__PURE__ */ defineHost(() => ({
  slice: 1,
  requestPeriod: (callback) => setTimer(() => callback(countdown(now, shortPeriodMillis)), 1),
  post: (callback) => setTimer(callback, 1)
}))
