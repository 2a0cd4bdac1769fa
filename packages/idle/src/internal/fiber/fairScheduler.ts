import { constVoid } from "effect/Function"
import { MixedScheduler, type Scheduler } from "effect/Scheduler"
import type { LoopHost } from "../core/host.ts"
import { memoize } from "../core/memoize.ts"
import { detectLoopHost } from "../host/detect.ts"
import { byTurn, hasChannel, hasImmediate } from "../host/messages.ts"
import { defaultSettings } from "./settings.ts"

const byTurnOn = /* @__PURE__ */ memoize((_: LoopHost, base: Scheduler): Scheduler => {
  const send = byTurn()
  return send ? new MixedScheduler("async", (task) => send(task) ?? constVoid) : base
})

/**
 * A chain of the default scheduler's tasks holds back timers in Firefox's workers and I/O in Deno, and is slow in a hidden
 * tab. This gives one in its place whose tasks do not, unless the user has chosen the scheduler or the host.
 */
export const fairScheduler = (host: LoopHost, base: Scheduler): Scheduler => {
  const isStock = base === defaultSettings().base && host === detectLoopHost()
  return isStock && !host.perRequest && (hasImmediate() || hasChannel()) ? byTurnOn(host, base) : base
}
