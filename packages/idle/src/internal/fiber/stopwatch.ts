import { memoize } from "../core/memoize.ts"
import type { AnyFiber } from "../effect/fiber.ts"
import { addWatcher } from "./member.ts"
import { memberOf } from "./supervisor.ts"

/** Reads the milliseconds since the first call in which a fiber has neither blocked nor paused. Call it in that fiber. */
export const stopwatchOf: (fiber: AnyFiber, now: () => number) => () => number = /* @__PURE__ */ memoize(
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
