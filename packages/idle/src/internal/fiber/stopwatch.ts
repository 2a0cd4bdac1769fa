import { recordOf } from "./adapter.ts"
import type { AnyFiber, Stopwatch } from "./record.ts"

/** Counts the time for which a fiber runs, from the first call on. Call it while that fiber is running. */
export const stopwatchOf = (fiber: AnyFiber, now: () => number): Stopwatch => (recordOf(fiber).stopwatch ??= make(now))

const make = (now: () => number): Stopwatch => {
  let total = 0
  let since: number | undefined = now()
  const read = (): number => (since === undefined ? total : total + now() - since)
  return {
    read,
    start: () => void (since ??= now()),
    stop: () => {
      total = read()
      since = undefined
    }
  }
}
