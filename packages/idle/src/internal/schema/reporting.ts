/** Progress for a schema's work, and for the JSON before or after it. */
import * as Effect from "effect/Effect"
import { type OnShare, type Report, startReport } from "../work/progress.ts"
import { FiberPace } from "../work/sliced.ts"

/** On ordinary documents, reading or writing the JSON takes about this part of the time, and the schema the rest. */
export const jsonPart = 0.3

/** Runs work that reports its progress, and says when it has succeeded. */
export const reporting = <A, E, R>(
  onProgress: OnShare,
  work: (report: Report) => Effect.Effect<A, E, R>
): Effect.Effect<A, E, R> =>
  Effect.withFiber((fiber) => {
    const { end, report } = startReport(onProgress, new FiberPace(fiber).now)
    return Effect.tap(work(report), () => Effect.sync(end))
  })
