import type { Scheduler, SchedulerDispatcher } from "effect/Scheduler"
import type { Loop } from "../core/loop.ts"
import { optionalNumber, requireFunction } from "../core/options.ts"
import { call, thread } from "./adapter.ts"
import { termsFor, Wait } from "./parking.ts"
import type { LaneFacts } from "./record.ts"

/**
 * A fiber's own dispatcher. Apart from parking, all that reaches it is a wake-up, which may be for normal work and so
 * runs promptly. An idle fiber that it wakes meets the policy, and parks.
 */
export class PromptDispatcher implements SchedulerDispatcher {
  readonly #lane: LaneFacts
  #scheduler: Scheduler | undefined
  #prompt: SchedulerDispatcher | undefined

  constructor(lane: LaneFacts) {
    this.#lane = lane
  }

  scheduleTask(task: () => void, priority: number): void {
    const { park } = call
    call.park = undefined
    if (park) return park(task)
    const wakeUp = priority === 0 ? task : () => withYieldPriority(priority, task)
    const { settings, urgent } = this.#lane
    // Inside a slice, the end of the running task is sooner than any other turn.
    if (thread.turn && !urgent) return void thread.turn.wakeUps.push(wakeUp)
    const next = urgent ?? settings.base
    if (this.#scheduler !== next) this.#prompt = (this.#scheduler = next).makeDispatcher()
    this.#prompt!.scheduleTask(wakeUp, 0)
  }

  flush(): void {
    this.#prompt?.flush()
  }
}

const withYieldPriority = (priority: number, task: () => void): void => {
  call.yieldPriority = priority
  try {
    task()
  } finally {
    call.yieldPriority = 0
  }
}

/** The dispatcher that a user gets from `makeDispatcher()`: its tasks wait for idle time. */
export const idleDispatcher = (lane: LaneFacts, loop: Loop): SchedulerDispatcher => {
  /** How to run each waiting task now, with its priority. */
  const waiting = new Map<() => void, number>()
  return {
    scheduleTask: (task, priority) => {
      requireFunction("task", task)
      const rank = optionalNumber("priority", priority) ?? 0
      const bound = loop.host.bindContext<void>(task)
      let wait: Wait | undefined
      const run = (): void => {
        wait?.cancel()
        if (waiting.delete(run)) bound()
      }
      waiting.set(run, rank)
      if (lane.urgent) lane.urgent.makeDispatcher().scheduleTask(run, 0)
      else wait = new Wait(termsFor(lane.settings, loop, rank), run)
    },
    flush: () => {
      while (waiting.size > 0) for (const [run] of [...waiting].sort((a, b) => a[1] - b[1])) run()
    }
  }
}
