import { PerformanceObserver } from "node:perf_hooks"
import { sleep } from "../sleep.ts"
import type { Figures } from "../suite.ts"
import { gapsDuring, lengthOf, type Span } from "./gaps.ts"

const overlap = (gap: Span, { duration, startTime }: PerformanceEntry): number =>
  Math.max(0, Math.min(gap.end, startTime + duration) - Math.max(gap.start, startTime))

const sum = (values: ReadonlyArray<number>): number => values.reduce((total, value) => total + value, 0)

const descending = (values: ReadonlyArray<number>): Array<number> => values.toSorted((a, b) => b - a)

/** Times a job in Node, and its longest blocks with and without the pauses for garbage collection in them. */
export const watchThread = async (job: () => unknown): Promise<Figures> => {
  const pauses: Array<PerformanceEntry> = []
  const observer = new PerformanceObserver((list) => pauses.push(...list.getEntries()))
  observer.observe({ entryTypes: ["gc"] })
  const gaps = await gapsDuring(job)
  // The observer hears of a pause some turns after it.
  await sleep(20)
  observer.disconnect()
  const lengths = gaps.map(lengthOf)
  const outside = descending(gaps.map((gap) => lengthOf(gap) - sum(pauses.map((pause) => overlap(gap, pause)))))
  return {
    job: sum(lengths),
    block: descending(lengths)[0]!,
    blockOutsideGc: outside[0]!,
    secondOutsideGc: outside[1] ?? NaN
  }
}
