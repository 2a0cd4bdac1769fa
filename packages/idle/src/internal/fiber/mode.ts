/** How a fiber runs now. */
import { isFlushed } from "./dispatcher.ts"
import type { Job, Member } from "./model.ts"
import { steeringOf } from "./steering.ts"
import { isUrgent } from "./urgent.ts"

/**
 * - `"idle"`: in slices, in idle time.
 * - `"urgent"`: in slices, as often as normal work gets a turn, for as long as something needs it.
 * - `"time-sliced"`: the same from start to end, because the user asked for it.
 * - `"normal"`: as plain Effect runs it.
 */
export type Mode = "idle" | "urgent" | "time-sliced" | "normal"

/** That of a job's fibers, unless one of them has a reason of its own. */
export const modeOfJob = (job: Job | undefined): Mode => {
  if (!job || job.settings.promotions.scheduler) return "normal"
  return steeringOf?.(job.settings)?.host ? "time-sliced" : "idle"
}

export const modeOf = (member: Member): Mode => {
  const { job } = member
  const mode = modeOfJob(job)
  if (mode === "normal" || isFlushed(member)) return "normal"
  if (job!.isNormal && !steeringOf?.(job!.settings)?.isPaused) return "normal"
  return isUrgent(member) ? "urgent" : mode
}
