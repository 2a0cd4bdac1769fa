export type { IdleDeadline } from "../internal/core/deadline.ts"
export type { TaskState } from "../internal/core/taskQueue.ts"
export { IdleQueue, type IdleQueueOptions, type IdleTaskOptions } from "./IdleQueue.ts"
export { IdleValue, type IdleValueOptions } from "./IdleValue.ts"
export { getCancelIdleCallback, getIdleCallback, hasIdleCallback } from "./platform.ts"
export { cancelIdleCallback, type IdleRequestOptions, requestIdleCallback } from "./requestIdleCallback.ts"
export {
  type IdleHandle,
  scheduleIdleCallback,
  setDefaultIdleTimeout,
  setDefaultMaxExecutionTime
} from "./scheduleIdleCallback.ts"
export { type YieldOptions, yieldToIdle } from "./yieldToIdle.ts"
