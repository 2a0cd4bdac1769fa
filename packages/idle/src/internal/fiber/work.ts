/** Which fibers belong to a piece of idle work. A lane in a fiber's context does not say, as contexts get captured. */
import * as Context from "effect/Context"
import type { FiberRecord, Work } from "./record.ts"

export const CurrentWork: Context.Reference<Work | undefined> = /* @__PURE__ */ Context.Reference<Work | undefined>(
  // Copies of the library read each other's, so another shape needs another key.
  "effect-idle/CurrentWork/1",
  { defaultValue: () => undefined }
)

export const belongsTo = (record: FiberRecord, work: Work): boolean =>
  record.freedFrom !== work && (work.maker === record.fiber ? work.isRunning() : record.bornIn === work)

/**
 * A new fiber is idle work if idle work started it, other than in a finalizer. One that a runner starts is idle work
 * also while the work that made the runner lasts.
 */
export const inheritWork = (record: FiberRecord, byRunner: boolean): void => {
  const { parent } = record
  const work = record.fiber.getRef(CurrentWork)
  if (work === undefined || (parent && parent.finalizerDepth >= 0)) return
  if ((parent && belongsTo(parent, work)) || (byRunner && work.isRunning())) record.bornIn = work
  record.started = parent?.started === true
}
