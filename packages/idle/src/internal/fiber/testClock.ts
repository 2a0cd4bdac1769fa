/**
 * `TestClock.adjust` waits only for tasks on the test's own scheduler. Idle work on a real host would reach its sleeps
 * after the time had passed, and hang. So a test that provides no host gets one that is idle at each of those tasks.
 */
import type { Clock } from "effect/Clock"
import type { Scheduler } from "effect/Scheduler"
import { countdown, maxPeriodMillis } from "../core/deadline.ts"
import type { Host } from "../core/host.ts"
import { detectHost } from "../host/detect.ts"
import { once } from "../host/guard.ts"
import type { AnyFiber } from "./member.ts"
import { serviceIn } from "./patches.ts"

const hosts = new WeakMap<Clock, Host>()

export const testClockHosts: WeakSet<Host> = new WeakSet()

export const hostUnderTestClock = (fiber: AnyFiber | undefined, base: Scheduler | undefined): Host | undefined => {
  const clock = fiber && serviceIn<Clock>(fiber.context, "effect/Clock")
  if (!clock || !("setTime" in clock)) return undefined
  if (hosts.has(clock)) return hosts.get(clock)
  const real = detectHost()
  const scheduler = base ?? fiber.cache.scheduler
  const post: Host["post"] = (callback) =>
    once<void>(callback, (task) => scheduler.makeDispatcher().scheduleTask(task, 0))
  const host: Host = {
    ...real,
    now: () => clock.currentTimeMillisUnsafe(),
    post,
    // A deadline must fall, although the test's time stands still.
    requestPeriod: (callback) => post(() => callback(countdown(real.now, maxPeriodMillis)))
  }
  hosts.set(clock, host)
  testClockHosts.add(host)
  return host
}
