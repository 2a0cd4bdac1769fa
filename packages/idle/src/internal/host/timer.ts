import { countdown } from "../core/deadline.ts"
import type { Host } from "../core/host.ts"
import { defineHost, type HostParts } from "./platform.ts"
import { shortPeriodMillis, type Timers } from "./timers.ts"

const make = ({ now, slice, soon }: Timers): HostParts => ({
  get slice() {
    return slice()
  },
  requestPeriod: (callback) => soon(() => callback(countdown(now, shortPeriodMillis))),
  post: soon,
  perRequest: hasRequestTimers()
})

/** In Cloudflare's runtime, a timer belongs to the request that set it, and is dropped when that ends. */
export const hasRequestTimers = (): boolean => "WebSocketPair" in globalThis

/** The host of last resort. It cannot see other work, so it leaves the thread free between slices. */
export const timerHost: () => Host = /* @__PURE__ */ defineHost(make)
