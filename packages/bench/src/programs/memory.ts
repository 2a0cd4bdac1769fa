import { GCProfiler } from "node:v8"
import { sleep } from "../sleep.ts"

/** Bytes in use after a full collection. The process must run with `--expose-gc`. */
export const heapUsed = async (): Promise<number> => {
  // Weak references and async resources are let go only between turns.
  for (let pass = 0; pass < 2; pass++) {
    await sleep(10)
    gc!()
  }
  return process.memoryUsage().heapUsed
}

/** The most bytes in use after any collection during a job, or after a full one at its end. */
export const peakHeapDuring = async (job: () => unknown): Promise<number> => {
  const profiler = new GCProfiler()
  profiler.start()
  await job()
  const during = profiler.stop().statistics.map(({ afterGC }) => afterGC.heapStatistics.usedHeapSize)
  return Math.max(...during, await heapUsed())
}
