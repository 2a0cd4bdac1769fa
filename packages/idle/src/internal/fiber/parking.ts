import type { Loop, TaskOptions } from "../core/loop.ts"
import { stackDepth, thread } from "./adapter.ts"
import { park } from "./gate.ts"
import { mustNotWait } from "./policy.ts"
import type { FiberRecord, Settings } from "./record.ts"
import { sprintsOf } from "./sprint.ts"

/** The loop's task for work with these settings. `shift` is added to its priority. */
export const taskFor = (settings: Settings, loop: Loop, shift: number, run: () => void): TaskOptions => {
  const { owner, slice, timeout } = settings
  const priority = settings.priority + shift
  return { run, priority, dueAt: owner.dueAt(loop.ration, priority, timeout, loop.host.now()), slice, owner }
}

/**
 * Makes a fiber wait for `task` to run. If it turns out that the fiber must not wait, `resume` is called instead; and
 * if a gate opens, `onUrgent` before that.
 */
export const parkFiber = (
  record: FiberRecord,
  { base, gates }: Pick<Settings, "base" | "gates">,
  loop: Loop,
  task: TaskOptions,
  resume: () => void,
  onUrgent?: () => void
): void => {
  const cancel = (): void => {
    remove()
    record.stopwatch?.start()
    record.parked = undefined
    thread.parked.delete(record)
  }
  const parked = (record.parked = {
    cancel,
    resume: (): void => {
      if (record.parked !== parked) return
      cancel()
      resume()
    },
    hurry: (): void => sprintsOf(loop).add(record, base)
  })
  const run = (overdue: boolean): void => {
    cancel()
    task.run(overdue)
  }
  const remove = park(loop, gates, { ...task, run, dueAt: record.overdue ? -Infinity : task.dueAt }, () => {
    onUrgent?.()
    parked.resume()
  })
  record.stopwatch?.stop()
  record.overdue = false
  record.overrun = 0
  record.settledDepth = stackDepth(record.fiber)
  // A request may be abandoned with its fibers, and has idle time anyway.
  if (record.started && !loop.host.perRequest) thread.parked.add(record)
  if (mustNotWait(record)) parked.hurry()
}
