import { layer, makeIdleQueue, whenIdle, withIdleScheduler } from "effect-idle"
import { IdleQueue, IdleValue, requestIdleCallback, scheduleIdleCallback, yieldToIdle } from "effect-idle/callback"
import * as Effect from "effect/Effect"
import * as ManagedRuntime from "effect/ManagedRuntime"

const sharedQueue = new IdleQueue({ ensureTasksRun: true })
const sharedRuntime = ManagedRuntime.make(layer())

/**
 * Each calls `task` in idle time.
 * @type {Record<string, (task: () => void) => unknown>}
 */
export const apis = {
  withIdleScheduler: (task) => Effect.runFork(withIdleScheduler(Effect.sync(task))),
  "a job of many slices": (task) =>
    Effect.runFork(withIdleScheduler(Effect.map(Effect.replicateEffect(Effect.yieldNow, 2000), task))),
  "a runtime that all tests share": (task) => sharedRuntime.runFork(Effect.sync(task)),
  whenIdle: (task) => Effect.runFork(Effect.scoped(Effect.map(whenIdle(), task))),
  makeIdleQueue: (task) =>
    Effect.gen(function* () {
      const queue = yield* makeIdleQueue({ ensureTasksRun: true })
      yield* queue.pushTask(Effect.sync(task))
      yield* queue.awaitEmpty
    }).pipe(Effect.scoped, Effect.runFork),
  requestIdleCallback: (task) => requestIdleCallback(task),
  scheduleIdleCallback: (task) => scheduleIdleCallback(task, 10),
  IdleQueue: (task) => new IdleQueue().pushTask(task),
  "an IdleQueue that all tests share": (task) => sharedQueue.pushTask(task),
  IdleValue: (task) => new IdleValue(task),
  yieldToIdle: (task) => yieldToIdle().then(task)
}
