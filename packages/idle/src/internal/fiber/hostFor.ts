/** Which host, and so which loop, a fiber waits on. */
import type { Clock } from "effect/Clock"
import type { Scheduler } from "effect/Scheduler"
import type { Host, LoopHost } from "../core/host.ts"
import { type Loop, loopOf } from "../core/loop.ts"
import { memoize } from "../core/memoize.ts"
import type { AnyFiber } from "../effect/fiber.ts"
import { type Optional, optionalService, testClockOf } from "../effect/services.ts"
import { detectLoopHost } from "../host/detect.ts"
import type { Settings } from "./model.ts"
import { steeringOf } from "./steering.ts"
import { alwaysIdle } from "./urgent.ts"

/** The host in a fiber's context, if one was provided. */
export const ProvidedHost: Optional<Host> = /* @__PURE__ */ optionalService("effect-idle/Host")

export const hostFor = (settings: Settings | undefined, fiber: AnyFiber | undefined): LoopHost =>
  steeringOf?.(settings)?.host ??
  fiber?.getRef(ProvidedHost) ??
  settings?.host ??
  hostUnderTestClock(fiber, settings?.base) ??
  detectLoopHost()

export const loopFor = (settings: Settings | undefined, fiber: AnyFiber | undefined): Loop =>
  loopOf(hostFor(settings, fiber))

/** About 300 years. After a longer leap, a number would have no room left for fractions of a slice. */
const longestLeapMillis = 1e13

/** A host's time is finite and never goes back, but a test may set its clock to anything. */
const steadyTimeOf = (clock: Clock): (() => number) => {
  let time = 0
  let last = 0
  return () => {
    const reading = clock.currentTimeMillisUnsafe()
    if (reading > last) time += Math.min(reading - last, longestLeapMillis)
    last = reading
    return time
  }
}

const hostOf = /* @__PURE__ */ memoize((clock: Clock, scheduler: Scheduler): LoopHost => ({
  // Its periods are on the real clock, because a deadline must fall although the test's time stands still.
  ...alwaysIdle(detectLoopHost(), scheduler),
  begunTimeout: 0,
  now: steadyTimeOf(clock)
}))

/**
 * `TestClock.adjust` waits only for tasks on the test's own scheduler. Idle work on a real host would reach its sleeps
 * after the time had passed, and hang. So a test that provides no host gets one that is idle at each of those tasks,
 * and on which a job that has begun is normal work.
 */
export const hostUnderTestClock = (fiber: AnyFiber | undefined, base: Scheduler | undefined): LoopHost | undefined => {
  const clock = testClockOf(fiber)
  return clock && hostOf(clock, base ?? fiber!.cache.scheduler)
}
