import { type Cause, Context, Effect, type PubSub, type Queue, type Scope } from "effect"
import { dequeueBatchesWhileIdle } from "effect-idle"
import type { NonEmptyArray } from "effect/Array"
import { expectTypeOf, it } from "vitest"

declare const queue: Queue.Dequeue<number, "queue" | Cause.Done>
declare const subscription: PubSub.Subscription<number>
class Items extends Context.Service<Items, typeof queue>()("Items") {}
class Messages extends Context.Service<Messages, typeof subscription>()("Messages") {}

const fail = () => Effect.fail("handler" as const)

it("a batch is not empty, and a consumer has its source's error and service", () => {
  const options = { size: 1, concurrency: "unbounded" } as const
  const handle = dequeueBatchesWhileIdle(
    queue,
    (batch) => (expectTypeOf(batch).toEqualTypeOf<NonEmptyArray<number>>(), fail()),
    options
  )
  expectTypeOf(handle).toEqualTypeOf<Effect.Effect<void, "queue" | "handler", Scope.Scope>>()
  expectTypeOf(dequeueBatchesWhileIdle(subscription, fail, options)).toEqualTypeOf<
    Effect.Effect<void, "handler", Scope.Scope>
  >()
  expectTypeOf(dequeueBatchesWhileIdle(Items, fail, options)).toEqualTypeOf<
    Effect.Effect<void, "queue" | "handler", Items | Scope.Scope>
  >()
  expectTypeOf(dequeueBatchesWhileIdle(Messages, fail, options)).toEqualTypeOf<
    Effect.Effect<void, "handler", Messages | Scope.Scope>
  >()
})
