import { memoize } from "../core/memoize.ts"
import type { AnyFiber } from "../effect/fiber.ts"
import { addWatcher } from "./member.ts"
import { memberOf } from "./supervisor.ts"

/** Gives the milliseconds for which a fiber has neither blocked nor paused. */
export type Stopwatch = () => number

/** The fiber's stopwatch, which starts at the first call. Call it while that fiber is running. */
export const stopwatchOf: (fiber: AnyFiber, now: () => number) => Stopwatch = /* @__PURE__ */ memoize(
  (running, now) => {
    let total = 0
    let since: number | undefined = now()
    const read = (): number => (since === undefined ? total : total + now() - since)
    addWatcher(memberOf(running), ({ blockedOn, fiber, pause }) => {
      total = read()
      since = blockedOn !== undefined || pause || fiber.pollUnsafe() ? undefined : now()
    })
    return read
  }
)
