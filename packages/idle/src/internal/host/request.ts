/** A wait that follows `requestIdleCallback`, as that function and `whenIdle` make. */
import { type IdleDeadline, makeDeadline } from "../core/deadline.ts"
import type { Loop } from "../core/loop.ts"
import { onTerms, type Terms } from "../core/tasks.ts"
import { endAtNextFrame, nativeHost } from "./native.ts"

/** It needs a deadline, so it waits for a new period, and does not run in a gap. */
export const asRequest = (): Terms => onTerms({ request: true, fresh: true, fits: (millis) => millis > 0 })

/** Makes the deadline for a request that the loop is running. */
export const grantDeadline = (loop: Loop, overdue: boolean): IdleDeadline => {
  const period = overdue ? undefined : loop.period
  if (period && loop.tasks.ready.first && loop.host === nativeHost()) endAtNextFrame(period)
  return makeDeadline(overdue, period)
}
