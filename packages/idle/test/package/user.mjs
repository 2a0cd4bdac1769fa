// A user's program, which touches every entry point.
import { withIdleScheduler } from "effect-idle"
import { arrLastIndexOf } from "effect-idle/Array"
import { requestIdleCallback } from "effect-idle/callback"
import * as IdleArray from "effect-idle/IdleArray"
import * as IdleGroup from "effect-idle/IdleGroup"
import * as IdleHttpApi from "effect-idle/IdleHttpApi"
import * as IdleJson from "effect-idle/IdleJson"
import * as IdleRpc from "effect-idle/IdleRpc"
import * as IdleStream from "effect-idle/IdleStream"
import * as Observability from "effect-idle/Observability"
import { assertIdle, TestIdle } from "effect-idle/testing"
import { Effect, Metric, Order, Stream } from "effect"
import { HttpApi } from "effect/http-api"
import { RpcSerialization } from "effect/rpc"
import { TestClock } from "effect/testing"
import assert from "node:assert/strict"
import { createRequire } from "node:module"

const run = Effect.runPromise
const idle = await run(withIdleScheduler(Effect.succeed("idle")))
const sorted = await run(Effect.provide(IdleArray.sort([3, 1, 2], Order.Number), Observability.layer()))
const waits = await run(Metric.value(Observability.metrics.waitTime))
const deadline = await new Promise((resolve) => requestIdleCallback(resolve))
const test = Effect.andThen(Effect.forkChild(withIdleScheduler(Effect.void)), TestIdle.snapshot)
assertIdle.pendingCount(await run(test.pipe(Effect.provide(TestIdle.layer), Effect.provide(TestClock.layer()))), 1)
assert.equal(IdleGroup.makeUnsafe({ name: "search" }).statusUnsafe().name, "search")
assert.equal(IdleHttpApi.sliced(HttpApi.make("shop")).identifier, "shop")
const serialization = Effect.provide(RpcSerialization.RpcSerialization, IdleRpc.sliced(RpcSerialization.layerJson))
assert.equal((await run(serialization)).contentType, "application/json")

console.log(
  idle,
  sorted.join(),
  waits.count > 0,
  deadline.didTimeout,
  arrLastIndexOf([2, 5, 2], 2),
  await run(IdleJson.stringify([1])),
  (await run(Stream.runCollect(IdleStream.paced(Stream.make(1, 2))))).join(),
  createRequire(import.meta.url)("effect-idle/package.json").name
)
