import { urgentSliceMillis } from "../fiber/urgent.ts"
import type { Pace } from "../sliced.ts"

/**
 * Makes a check for a stream to call between chunks, which is true once for each slice of normal work. Such work gets a
 * new slice after every pull, even one that did not wait, so without this it would never give the thread back.
 */
export const makeMustYield = (pace: Pace): (() => boolean) => {
  let yieldedAt: number | undefined
  return () => {
    const time = pace.now()
    yieldedAt ??= time
    if (time - yieldedAt < urgentSliceMillis) return false
    yieldedAt = time
    return true
  }
}
