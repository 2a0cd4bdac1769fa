/** What a queue keeps for each task. */
import { Clock } from "effect/Clock"
import type * as Context from "effect/Context"
import type * as Effect from "effect/Effect"
import type { Entry } from "../core/entries.ts"
import type { Host } from "../core/host.ts"
import type { TaskState } from "../core/taskQueue.ts"
import type { AnyFiber } from "../effect/fiber.ts"
import type { Producer } from "./capacity.ts"
import type { Tie } from "./ties.ts"

export interface TaskRequest {
  readonly effect: Effect.Effect<unknown, unknown>
  /** Only if the task has one of its own. */
  readonly priority: number | undefined
  readonly needs: number
  readonly front: boolean
}

export interface QueuedEffect {
  readonly request: TaskRequest
  readonly context: Context.Context<never>
  readonly state: TaskState
  /** Calls a function under the `AsyncLocalStorage` stores of whoever added the task. */
  readonly within: (f: () => void) => void
  readonly tie: Tie | undefined
  /** Set until the task starts or is dropped. */
  entry: Entry<QueuedEffect> | undefined
  producer: Producer | undefined
  /** While its producer waits, the task that it replaced. That one's `add` has succeeded, so it returns if this is withdrawn. */
  replaced: QueuedEffect | undefined
  /** Set while the task runs. */
  fiber: AnyFiber | undefined
}

const call = (f: () => void): void => f()

/** Captures what a task takes from the fiber that adds it. */
export const makeTask = (host: Host, fiber: AnyFiber, request: TaskRequest, tie: Tie | undefined): QueuedEffect => ({
  request,
  tie,
  state: {
    time: fiber.getRef(Clock).currentTimeMillisUnsafe(),
    visibilityState: host.isHidden() ? "hidden" : "visible"
  },
  context: fiber.context,
  within: host.bindContext(call),
  entry: undefined,
  producer: undefined,
  replaced: undefined,
  fiber: undefined
})
