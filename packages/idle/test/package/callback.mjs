// The program of a user who has no Effect.
import { IdleQueue, IdleValue, requestIdleCallback, yieldToIdle } from "effect-idle/callback"

const first = await new Promise((resolve) => requestIdleCallback(() => resolve("callback")))
const second = await new Promise((resolve) => new IdleQueue().pushTask(() => resolve("task")))
await yieldToIdle()
console.log(first, second, new IdleValue(() => 42).getValue())
