import type { Period } from "./host.ts"
import type { Loop } from "./loop.ts"

/** How much of a period is left. The same shape as the DOM's `IdleDeadline`. */
export interface IdleDeadline {
  /** True if the timeout ended the wait. */
  readonly didTimeout: boolean
  timeRemaining(): number
}

/** The W3C limit: input that arrives as a period starts can still be answered within 100 ms. */
export const maxPeriodMillis = 50

/** A period that starts now. */
export const countdown = (now: () => number, millis: number): Period => {
  const end = now() + millis
  return { timeRemaining: () => Math.max(0, end - now()) }
}

/** The deadline for a request that the loop is running. */
export const deadlineOf = (loop: Loop, overdue: boolean): IdleDeadline => {
  const period = overdue ? undefined : loop.period
  return { didTimeout: overdue, timeRemaining: () => period?.timeRemaining() ?? 0 }
}
