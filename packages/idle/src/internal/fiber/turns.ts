/**
 * Orders time-sliced jobs, as FQ-CoDel orders flows. One that has just begun or woken goes first, until it has used up
 * a slice. So that those cannot starve the rest, each slice that they use up together earns the next in line a turn.
 */
import type { LoopHost } from "../core/host.ts"
import type { Loop } from "../core/loop.ts"
import { memoize } from "../core/memoize.ts"
import type { Steering } from "./model.ts"

/** Input and requests wait for one slice. Giving the thread back more often would cost the work over a percent. */
export const sliceMillis = 2

const priorities = { owed: -2, short: -1, long: 0 }

interface Line {
  /** For each long job that waits, oldest first, how to move it to the front. */
  readonly long: Set<() => void>
  /** What short jobs have used since a long one last had a turn. */
  shortMillis: number
}

const lineOf = /* @__PURE__ */ memoize<Loop, Line>(() => ({ long: new Set(), shortMillis: 0 }))

/** The turns of one job. */
export const turnsOn = (host: LoopHost): Steering => {
  /** What it has used since it began or woke. */
  let usedMillis = 0

  const add: Steering["add"] = (loop, options) => {
    const { long } = lineOf(loop)
    const isLong = usedMillis >= sliceMillis
    const run = (overdue: boolean): void => {
      long.delete(moveUp)
      options.run(overdue)
    }
    const addedAt = loop.host.now()
    let withdraw = loop.add({ ...options, run, priority: isLong ? priorities.long : priorities.short })
    const moveUp = (): void => {
      const withdrawOld = withdraw
      long.delete(moveUp)
      withdraw = loop.add({ ...options, run, priority: priorities.owed, since: () => addedAt })
      withdrawOld()
    }
    if (isLong) long.add(moveUp)
    return () => {
      long.delete(moveUp)
      withdraw()
    }
  }

  const charge: Steering["charge"] = (loop, start, hasMore) => {
    const line = lineOf(loop)
    const millis = loop.host.now() - start
    line.shortMillis = usedMillis >= sliceMillis ? 0 : line.shortMillis + millis
    usedMillis = hasMore ? usedMillis + millis : 0
    if (line.shortMillis < sliceMillis) return
    line.shortMillis = 0
    line.long.values().next().value?.()
  }

  return { host, add, charge }
}
