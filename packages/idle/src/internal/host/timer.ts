import { countdown } from "../core/deadline.ts"
import type { Cancel, Host } from "../core/host.ts"
import { defineHost, type HostParts } from "./platform.ts"
import { currentTimers, shortPeriodMillis, type Timers } from "./timers.ts"

/** For each open request, how to put a new timer behind it. */
const renewals = new WeakMap<Timers, Set<() => void>>()
let renewed = false

const make = (timers: Timers): HostParts => {
  const { now, perRequest, slice, soon } = timers
  const open = new Set<() => void>()
  if (!perRequest) renewals.set(timers, open)

  const post: Host["post"] = (callback) => {
    let cancelSpare: Cancel
    const close = (): void => void (open.delete(renew), cancel?.(), cancelSpare?.())
    const fire = (): void => (close(), callback())
    // The first timer stays, or work that keeps arriving would put the request off for good.
    const renew = (): void => void (cancelSpare?.(), (cancelSpare = soon(fire)))
    const cancel = soon(fire)
    return cancel && (open.add(renew), close)
  }

  return {
    get slice() {
      return slice()
    },
    requestPeriod: (callback) => post(() => callback(countdown(now, shortPeriodMillis))),
    post,
    perRequest
  }
}

const current = /* @__PURE__ */ defineHost(make)

/** The host of last resort. It cannot see other work, so it leaves the thread free between slices. */
export const timerHost = (): Host => {
  // A test may clear all timers, which leaves no trace. So new work, once in a task, backs up the requests that are open.
  const open = renewals.get(currentTimers())
  if (open?.size && !renewed) {
    renewed = true
    void Promise.resolve().then(() => (renewed = false))
    for (const renew of open) renew()
  }
  return current()
}
