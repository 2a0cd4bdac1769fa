/** What `Observability` needs from the platform. */
import type { Slice } from "../core/observe.ts"
import { attempt, globals } from "./platform.ts"

/** Shows a slice in the performance panel. A recording keeps it, so it is cleared at once and no buffer grows. */
export const markSlice = ({ duration, group, kind, overdue, start }: Slice): void => {
  const label = overdue ? "overdue" : kind
  const name = `${group ?? "effect-idle"} ${label ? `${label} slice` : "slice"}`
  const tracks = group === undefined ? { track: "effect-idle" } : { track: group, trackGroup: "effect-idle groups" }
  const devtools = { dataType: "track-entry", ...tracks, color: overdue ? "error" : "primary" }
  performance.measure?.(name, { start, duration, detail: { devtools } })
  performance.clearMeasures?.(name)
}

/** A shorter stop is not worth telling from a step, and one of a system call uses no processor time either. */
const shortestFreezeMillis = 500

/** Where processor time is unknown, a step is taken for a freeze above this: a browser would have offered to end the page. */
const longestStepMillis = 30_000

const processorMillis = (): number | undefined => {
  const usage = attempt(() => globals.process!.cpuUsage!())
  return usage && (usage.user + usage.system) / 1000
}

/** Starts a measurement. Its result says whether `millis` that have passed since were spent frozen or asleep. */
export const watchForFreeze = (): ((millis: number) => boolean) => {
  const before = processorMillis()
  return (millis) =>
    before === undefined
      ? millis > longestStepMillis
      : millis > shortestFreezeMillis && processorMillis()! - before < millis / 2
}
