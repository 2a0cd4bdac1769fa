import type { Period } from "./host.ts"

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

/** Code that looks for the native function checks this tag. */
const tagged = /* @__PURE__ */ (() => ({ [Symbol.toStringTag]: "IdleDeadline" }))()

export const makeDeadline = (didTimeout: boolean, period: Period | undefined): IdleDeadline =>
  ({ __proto__: tagged, didTimeout, timeRemaining: () => period?.timeRemaining() ?? 0 }) as IdleDeadline
