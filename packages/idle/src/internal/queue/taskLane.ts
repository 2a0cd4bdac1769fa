/** All that a queue needs from the fiber layer: a lane for each task, and news of urgency from surrounding work. */
import { MixedScheduler, type Scheduler } from "effect/Scheduler"
import type { Loop } from "../core/loop.ts"
import type { Reason } from "../core/taskQueue.ts"
import { protectFirstStep } from "../fiber/firstStep.ts"
import { Gate, type Waiter } from "../fiber/gate.ts"
import { Lane } from "../fiber/lane.ts"
import type { AnyFiber, Settings } from "../fiber/record.ts"
import { takeTurn } from "../fiber/turn.ts"

export type { AnyFiber, Settings }

/** Holds one task to idle time, until it is hurried. */
export class TaskLane {
  readonly #gate = new Gate()
  readonly #lane: Lane

  constructor(settings: Settings, priority: number) {
    this.#lane = new Lane({ ...settings, priority, gates: [...settings.gates, this.#gate] })
  }

  /** Calls `fork` with the task's scheduler. A task that `needs` time was promised it, so its first step does not park. */
  start(loop: Loop, reason: Reason, needs: number, fork: (scheduler: Scheduler) => void): void {
    if (reason === "idle") {
      takeTurn(this.#lane, loop, (turn) => {
        if (needs > 0) protectFirstStep(turn)
        fork(this.#lane)
      })
    } else {
      this.hurry(reason)
      fork(this.#lane)
    }
  }

  /** Runs the rest of the task at normal priority. A page that is being left has microtasks, but no later turn. */
  hurry(reason: Reason): void {
    this.#gate.open(reason === "hidden" ? new MixedScheduler("sync") : this.#lane.settings.base)
  }
}

/** Whether the idle work around a queue has become urgent. */
export const isUrgent = ({ gates }: Settings): boolean => gates.some((gate) => gate.scheduler)

/** Schedules `callback` when the idle work around a queue becomes urgent. Returns how to stop watching. */
export const onUrgent = ({ gates }: Settings, callback: () => void): (() => void) => {
  const waiter: Waiter = { release: () => callback }
  for (const gate of gates) gate.waiting.add(waiter)
  return () => {
    for (const gate of gates) gate.waiting.delete(waiter)
  }
}
