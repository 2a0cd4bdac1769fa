import type { SchedulerDispatcher } from "effect/Scheduler"
import type { Loop } from "../core/loop.ts"
import { optionalNumber, requireFunction } from "../core/options.ts"
import type { Lane } from "./lane.ts"

/** The dispatcher that a user gets from `makeDispatcher()`: its tasks wait for idle time. */
export const directDispatcher = (lane: Lane, loop: Loop): SchedulerDispatcher => {
  /** How to run each waiting task now, with its priority. */
  const waiting = new Map<() => void, number>()
  return {
    scheduleTask: (task, priority) => {
      requireFunction("task", task)
      const rank = optionalNumber("priority", priority) ?? 0
      const bound = loop.host.bindContext<void>(task)
      let cancel: (() => void) | undefined
      const run = (): void => {
        cancel?.()
        if (waiting.delete(run)) bound()
      }
      waiting.set(run, rank)
      if (lane.urgent) lane.urgent.makeDispatcher().scheduleTask(run, 0)
      else cancel = lane.wait(loop, rank, run, run)
    },
    flush: () => {
      while (waiting.size > 0) for (const [run] of [...waiting].sort((a, b) => a[1] - b[1])) run()
    }
  }
}
