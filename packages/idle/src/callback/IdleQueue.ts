import { guarded, type Loop, loopOf } from "../internal/core/loop.ts"
import { memoize } from "../internal/core/memoize.ts"
import {
  defaultTimeoutMillis,
  optionalBoolean,
  optionalNonNegative,
  optionalTimeout,
  requireFunction,
  requireOptions
} from "../internal/core/options.ts"
import { Rush } from "../internal/core/rush.ts"
import { TaskQueue, type TaskState } from "../internal/core/taskQueue.ts"
import { detectHost } from "../internal/host/detect.ts"
import { mayBeLastTurn } from "../internal/host/page.ts"
import { epochMillis } from "../internal/host/platform.ts"
import { markRequests } from "./requestIdleCallback.ts"

export interface IdleQueueOptions {
  /** Runs pending tasks when the page is hidden or left. Tasks added while it is hidden run in a microtask. */
  readonly ensureTasksRun?: boolean | undefined
  /** The `minTaskTime` of tasks that set none: 0 by default. */
  readonly defaultMinTaskTime?: number | undefined
  /** Milliseconds that a task waits for idle time before it is overdue: 1,000 by default. */
  readonly timeout?: number | undefined
}

export interface IdleTaskOptions {
  /** The task does not start with fewer milliseconds than this left in the period, unless it is overdue. */
  readonly minTaskTime?: number | undefined
}

interface QueuedCallback {
  readonly run: (state: TaskState) => void
  readonly isBehind: (loop: Loop) => boolean
  readonly state: TaskState
}

const rushOf = /* @__PURE__ */ memoize((loop: Loop) => new Rush(loop.host))

/**
 * Runs functions in idle time, in order. One that throws is reported as an uncaught error, and the rest go on.
 *
 * ```ts
 * const queue = new IdleQueue({ ensureTasksRun: true })
 * queue.pushTask(({ time }) => track("click", time))
 * ```
 */
export class IdleQueue {
  readonly #tasks: TaskQueue<QueuedCallback>
  readonly #defaultNeeds: number
  #state: TaskState | null = null

  constructor(options?: IdleQueueOptions) {
    requireOptions(options)
    this.#defaultNeeds = optionalNonNegative("defaultMinTaskTime", options?.defaultMinTaskTime) ?? 0
    this.#tasks = new TaskQueue(() => loopOf(detectHost()), {
      rushOf,
      mayBeLastTurn,
      isBehind: (task, loop) => task.isBehind(loop),
      timeoutMillis: optionalTimeout(options?.timeout) ?? defaultTimeoutMillis,
      ensureTasksRun: optionalBoolean("ensureTasksRun", options?.ensureTasksRun) ?? false,
      start: (task) => this.#run(task)
    })
    // So that it can be passed as an event listener.
    this.runTasksImmediately = this.runTasksImmediately.bind(this)
  }

  pushTask(task: (state: TaskState) => void, options?: IdleTaskOptions): void {
    this.#add(task, options, false)
  }

  unshiftTask(task: (state: TaskState) => void, options?: IdleTaskOptions): void {
    this.#add(task, options, true)
  }

  /**
   * Runs the pending tasks before it returns, but not those that they add. Called from a task, it runs them as soon as
   * that task returns.
   */
  runTasksImmediately(): void {
    this.#tasks.runUnbroken()
  }

  hasPendingTasks(): boolean {
    return this.#tasks.size > 0
  }

  clearPendingTasks(): void {
    for (const entry of this.#tasks.entries.toArray()) this.#tasks.remove(entry)
  }

  /** In a task, the state from when it was added; otherwise `null`. */
  getState(): TaskState | null {
    return this.#state
  }

  /** Drops the pending tasks. An empty queue holds no timer or listener. */
  destroy(): void {
    this.clearPendingTasks()
  }

  #add(task: QueuedCallback["run"], options: IdleTaskOptions | undefined, front: boolean): void {
    requireFunction("task", task)
    requireOptions(options)
    const needs = optionalNonNegative("minTaskTime", options?.minTaskTime) ?? this.#defaultNeeds
    const host = detectHost()
    const state: TaskState = { time: epochMillis(), visibilityState: host.isHidden() ? "hidden" : "visible" }
    const run = host.bindContext<TaskState>(() => guarded(host, () => task(state)))
    this.#tasks.add({ run, state, isBehind: markRequests() }, 0, needs, front)
    if (this.#tasks.hidden) void Promise.resolve().then(() => this.#tasks.rush())
  }

  #run({ run, state }: QueuedCallback): void {
    const outer = this.#state
    this.#state = state
    run(state)
    this.#state = outer
    this.#tasks.done()
  }
}
