import type * as Duration from "effect/Duration"
import * as Effect from "effect/Effect"
import * as Option from "effect/Option"
import type * as Scope from "effect/Scope"
import { loopOf } from "./internal/core/loop.ts"
import { optionalBoolean } from "./internal/core/options.ts"
import type { TaskState } from "./internal/core/taskQueue.ts"
import { hostFor } from "./internal/fiber/hostFor.ts"
import { checkOptions, nonNegativeMillis, requireEffect } from "./internal/fiber/options.ts"
import { ownSettingsFor } from "./internal/fiber/settings.ts"
import { complete } from "./internal/host/detect.ts"
import { mayBeLastTurn } from "./internal/host/page.ts"
import { markRequest } from "./internal/host/platform.ts"
import { FiberQueue } from "./internal/queue/fiberQueue.ts"
import { checkConsumerOptions, type ConsumerOptions, optionalCount } from "./internal/queue/options.ts"
import type { TaskRequest } from "./internal/queue/task.ts"

export type { TaskState } from "./internal/core/taskQueue.ts"

export interface IdleQueueOptions extends ConsumerOptions {
  /** The `minTaskTime` of tasks that set none: 0 by default. */
  readonly defaultMinTaskTime?: Duration.Input | undefined
  /** Runs pending tasks when the page is hidden or left, and when the queue's scope closes. */
  readonly ensureTasksRun?: boolean | undefined
  /** How many tasks may be pending before producers are suspended. There is no limit by default. */
  readonly capacity?: number | undefined
}

export interface IdleTaskOptions {
  /** Lower numbers run first. The default is the queue's. */
  readonly priority?: number | undefined
  /** The task does not start with less than this left in the period, unless it is overdue. */
  readonly minTaskTime?: Duration.Input | undefined
}

/**
 * Runs tasks in idle time, in order and by default one at a time, each with the services of whoever added it. A task
 * that fails is logged, and the queue goes on.
 *
 * A task may use its own queue. Nothing then waits for the task itself: a full queue takes one more, and
 * `runTasksImmediately`, `awaitEmpty` and `interrupt` return at once.
 *
 * On Cloudflare, make a queue in each request. A request that adds to or waits for a queue while another request's
 * tasks are in it dies with an error that says so.
 */
export interface IdleQueue<I> {
  /**
   * Adds a task, in place of a pending one for an equal `part`. Closing the caller's scope removes or interrupts this
   * task, never its replacement. Two tasks for one `part` never overlap.
   */
  readonly add: <E, R>(
    part: I,
    task: Effect.Effect<unknown, E, R>,
    options?: IdleTaskOptions
  ) => Effect.Effect<void, never, R | Scope.Scope>
  /** Adds a task at the back. It lives as long as the queue. */
  readonly pushTask: <E, R>(
    task: Effect.Effect<unknown, E, R>,
    options?: IdleTaskOptions
  ) => Effect.Effect<void, never, R>
  /** Adds a task ahead of the others of its priority. */
  readonly unshiftTask: <E, R>(
    task: Effect.Effect<unknown, E, R>,
    options?: IdleTaskOptions
  ) => Effect.Effect<void, never, R>
  /** Makes the tasks that are pending or running now urgent, and waits for them. Interrupting it ends the urgency. */
  readonly runTasksImmediately: Effect.Effect<void>
  readonly hasPendingTasks: Effect.Effect<boolean>
  /** How many tasks have not started. */
  readonly size: Effect.Effect<number>
  /** Drops the tasks that have not started. */
  readonly clearPendingTasks: Effect.Effect<void>
  /** Waits until no task is pending or running. */
  readonly awaitEmpty: Effect.Effect<void>
  /** In a task, the state from when it was added. */
  readonly getState: Effect.Effect<Option.Option<TaskState>>
  /** Stops the running tasks, drops the rest and closes the queue. Adding afterwards interrupts the caller. */
  readonly interrupt: Effect.Effect<void>
}

/**
 * Makes a queue that closes with the scope.
 *
 * ```ts
 * const queue = yield* makeIdleQueue<string>({ ensureTasksRun: true })
 * yield* queue.add("draft", save(draft))
 * ```
 */
export const makeIdleQueue = <I>(options?: IdleQueueOptions): Effect.Effect<IdleQueue<I>, never, Scope.Scope> => {
  const checked = checkOptions(options)
  const consuming = checkConsumerOptions(options)
  const defaultNeeds = nonNegativeMillis("defaultMinTaskTime", options?.defaultMinTaskTime) ?? 0
  const ensureTasksRun = optionalBoolean("ensureTasksRun", options?.ensureTasksRun) ?? false
  const capacity = optionalCount("capacity", options?.capacity) ?? Infinity

  return Effect.gen(function* () {
    const scope = yield* Effect.scope
    const fiber = yield* Effect.fiber
    const settings = ownSettingsFor(fiber, checked)
    const queue = yield* Effect.acquireRelease(
      Effect.sync(
        () =>
          new FiberQueue(() => loopOf(complete(hostFor(settings, undefined))), settings, {
            ...consuming,
            scope,
            maker: fiber,
            mayBeLastTurn,
            ensureTasksRun,
            capacity,
            markRequest
          })
      ),
      (made) => Effect.withFiber((closer) => made.release(closer))
    )
    const request = (
      task: Effect.Effect<unknown, unknown, unknown>,
      taskOptions: IdleTaskOptions | undefined,
      front = false
    ): TaskRequest => {
      requireEffect("task", task)
      return {
        // The task runs with the context of the fiber that adds it, which the signatures require to have `R`.
        effect: task as Effect.Effect<unknown, unknown>,
        priority: checkOptions(taskOptions).priority,
        needs: nonNegativeMillis("minTaskTime", taskOptions?.minTaskTime) ?? defaultNeeds,
        front
      }
    }
    return {
      add: (part, task, taskOptions) => queue.add(part, request(task, taskOptions)),
      pushTask: (task, taskOptions) => queue.push(request(task, taskOptions)),
      unshiftTask: (task, taskOptions) => queue.push(request(task, taskOptions, true)),
      runTasksImmediately: queue.flush(),
      hasPendingTasks: Effect.sync(() => queue.size > 0),
      size: Effect.sync(() => queue.size),
      clearPendingTasks: Effect.sync(() => queue.clear()),
      awaitEmpty: queue.awaitEmpty(),
      getState: Effect.withFiber((caller) => Effect.succeed(Option.fromUndefinedOr(queue.taskOf(caller)?.state))),
      interrupt: Effect.withFiber((caller) => queue.interrupt(caller))
    }
  })
}
