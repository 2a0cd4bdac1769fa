/**
 * `TestClock.adjust` waits only for tasks on the test's own scheduler. Idle work on a real host would reach its sleeps
 * after the time had passed, and hang. So a test that provides no host gets one that is idle at each of those tasks.
 */
import { Clock } from "effect/Clock"
import * as Context from "effect/Context"
import type { Scheduler } from "effect/Scheduler"
import { countdown, maxPeriodMillis } from "../core/deadline.ts"
import type { Host } from "../core/host.ts"
import { detectHost } from "../host/detect.ts"
import { once } from "../host/guard.ts"
import { memoize } from "./adapter.ts"
import type { AnyFiber } from "./record.ts"

const slotOf = /* @__PURE__ */ memoize<Clock, { host?: Host }>(() => ({}))

export const hostUnderTestClock = (fiber: AnyFiber | undefined, base: Scheduler | undefined): Host | undefined => {
  const clock = fiber && Context.getOrUndefined(fiber.context, Clock)
  if (!clock || !("setTime" in clock)) return undefined
  const slot = slotOf(clock)
  if (slot.host) return slot.host
  const real = detectHost()
  const post: Host["post"] = (callback) =>
    once<void>(callback, (task) => (base ?? fiber.cache.scheduler).makeDispatcher().scheduleTask(task, 0))
  // On the test's time, slices end by their count of steps, so each run is the same. A deadline must still fall.
  return (slot.host = {
    ...real,
    now: () => clock.currentTimeMillisUnsafe(),
    post,
    requestPeriod: (callback) => post(() => callback(countdown(real.now, maxPeriodMillis)))
  })
}
