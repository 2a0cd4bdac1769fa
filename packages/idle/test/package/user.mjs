// A user's program, which touches every entry point.
import { withIdleScheduler } from "effect-idle"
import { arrLastIndexOf } from "effect-idle/Array"
import { requestIdleCallback } from "effect-idle/callback"
import * as IdleArray from "effect-idle/IdleArray"
import * as Observability from "effect-idle/Observability"
import { assertIdle, TestIdle } from "effect-idle/testing"
import { Effect, Metric, Order } from "effect"
import { TestClock } from "effect/testing"

const run = Effect.runPromise
const idle = await run(withIdleScheduler(Effect.succeed("idle")))
const sorted = await run(Effect.provide(IdleArray.sort([3, 1, 2], Order.Number), Observability.layer()))
const waits = await run(Metric.value(Observability.metrics.waitTime))
const deadline = await new Promise((resolve) => requestIdleCallback(resolve))
const test = Effect.andThen(Effect.forkChild(withIdleScheduler(Effect.void)), TestIdle.snapshot)
assertIdle.pendingCount(await run(test.pipe(Effect.provide(TestIdle.layer), Effect.provide(TestClock.layer()))), 1)

console.log(
  process.version.slice(0, 3),
  idle,
  sorted.join(),
  waits.count > 0,
  deadline.didTimeout,
  arrLastIndexOf([2, 5, 2], 2)
)
