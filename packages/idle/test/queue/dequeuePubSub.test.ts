import { describe, expect } from "@effect/vitest"
import { Context, Effect, Exit, Fiber, PubSub, Scope } from "effect"
import { dequeueWhileIdle } from "effect-idle"
import { assertIdle, TestIdle } from "effect-idle/testing"
import { finish, stayBusy, test } from "../support/busy.ts"
import { expectNothingLeft, isDone, note, settle, start, steps } from "../support/basics.ts"

type Subscription = PubSub.Subscription<number>
type Handler = (message: number) => Effect.Effect<unknown, string>

class Messages extends Context.Service<Messages, Subscription>()("Messages") {}

const subscribed = Effect.fnUntraced(function* (capacity = 128) {
  const pubsub = yield* PubSub.bounded<number>(capacity)
  const scope = yield* Scope.fork(yield* Effect.scope)
  const subscription = yield* Scope.provide(PubSub.subscribe(pubsub), scope)
  return { pubsub, subscription, unsubscribe: Scope.close(scope, Exit.void) }
})

describe.each<[string, (subscription: Subscription, f: Handler) => Effect.Effect<void, string, Scope.Scope>]>([
  ["a subscription", (subscription, f) => dequeueWhileIdle(subscription, f)],
  [
    "a subscription's key",
    (subscription, f) => Effect.provideService(dequeueWhileIdle(Messages, f), Messages, subscription)
  ]
])("dequeueWhileIdle of %s", (_, consume) => {
  test("handles messages in order, in idle time only, and sleeps in between", function* (log) {
    const { pubsub, subscription } = yield* subscribed()
    yield* start(consume(subscription, (n) => note(log, n)))
    for (const first of [1, 4]) {
      const batch = [first, first + 1, first + 2]
      yield* PubSub.publishAll(pubsub, batch)
      yield* stayBusy()
      expect(log).toEqual([])
      yield* TestIdle.grant()
      expect(log.splice(0)).toEqual(batch)
      yield* expectNothingLeft
    }
  })

  test("slices a long run of messages", function* (log) {
    const { pubsub, subscription } = yield* subscribed()
    const messages = Array.from({ length: 100 }, (_, n) => n)
    yield* PubSub.publishAll(pubsub, messages)
    yield* start(consume(subscription, (n) => steps(1, 1, note(log, n))))
    yield* TestIdle.drain
    expect(log).toEqual(messages)
    assertIdle.noSliceLongerThan(yield* TestIdle.snapshot, 3)
  })

  for (const end of ["the PubSub shuts down", "the subscription closes"]) {
    for (const when of ["before it starts", "while it waits"]) {
      test(`returns when ${end} ${when}`, function* () {
        const { pubsub, subscription, unsubscribe } = yield* subscribed()
        const fiber = yield* start(consume(subscription, () => Effect.void))
        if (when === "while it waits") yield* TestIdle.grant()
        yield* end === "the PubSub shuts down" ? PubSub.shutdown(pubsub) : unsubscribe
        yield* TestIdle.grant()
        expect(fiber.pollUnsafe()).toEqual(Exit.void)
        yield* expectNothingLeft
      })
    }
  }

  test("handles replayed messages first, and the message that ends the PubSub once", function* (log) {
    const pubsub = yield* PubSub.unbounded<number>({ replay: 1 })
    yield* PubSub.publish(pubsub, 1)
    const fiber = yield* start(consume(yield* PubSub.subscribe(pubsub), (n) => note(log, n)))
    yield* PubSub.publish(pubsub, 2)
    yield* TestIdle.grant()
    yield* PubSub.end(pubsub, 3)
    yield* TestIdle.grant()
    expect([log, fiber.pollUnsafe()]).toEqual([[1, 2, 3], Exit.void])
  })

  test("fails with the handler's error, and leaves the later messages", function* () {
    const { pubsub, subscription } = yield* subscribed()
    yield* PubSub.publishAll(pubsub, [1, 2, 3])
    const fiber = yield* start(consume(subscription, (n) => (n === 2 ? Effect.fail("handler") : Effect.void)))
    yield* TestIdle.grant()
    expect(fiber.pollUnsafe()).toEqual(Exit.fail("handler"))
    expect(yield* PubSub.takeUpTo(subscription, 9)).toEqual([3])
    yield* expectNothingLeft
  })

  test("a bounded PubSub holds its publisher back until there is idle time", function* (log) {
    const { pubsub, subscription } = yield* subscribed(2)
    yield* start(consume(subscription, (n) => note(log, n)))
    yield* TestIdle.grant()
    const publisher = yield* start(Effect.forEach([1, 2, 3, 4, 5, 6], (n) => PubSub.publish(pubsub, n)))
    yield* stayBusy()
    expect([log, isDone(publisher)]).toEqual([[], false])
    yield* TestIdle.drain
    yield* finish(publisher)
    expect(log).toEqual([1, 2, 3, 4, 5, 6])
  })

  const handlers: Record<string, (step: Effect.Effect<void>) => Effect.Effect<unknown>> = {
    sync: (step) => step,
    traced: Effect.fn("handle")(function* (step) {
      yield* step
    }),
    timeout: Effect.timeoutOption(5000)
  }

  for (const [name, wrap] of Object.entries(handlers)) {
    test(`an interrupt as the period ends loses no message (${name} handler)`, function* (log) {
      const { pubsub, subscription } = yield* subscribed()
      yield* PubSub.publishAll(pubsub, [1, 2, 3])
      // The period ends just as a message is taken.
      const fiber = yield* start(consume(subscription, (n) => (TestIdle.spendUnsafe(1), wrap(note(log, n)))))
      yield* TestIdle.grant(1)
      yield* Fiber.interrupt(fiber)
      expect(log).not.toEqual([])
      expect([...log, ...(yield* PubSub.takeUpTo(subscription, 9))]).toEqual([1, 2, 3])
      yield* expectNothingLeft
    })
  }

  // A PubSub hands a message straight to a taker that is waiting.
  test("an interrupt loses no message that arrived while it waited", function* (log) {
    const { pubsub, subscription } = yield* subscribed()
    const fiber = yield* start(consume(subscription, (n) => note(log, n)))
    yield* TestIdle.grant()
    yield* PubSub.publishAll(pubsub, [1, 2, 3])
    yield* settle
    yield* Fiber.interrupt(fiber)
    expect([...log, ...(yield* PubSub.takeUpTo(subscription, 9))]).toEqual([1, 2, 3])
    yield* expectNothingLeft
  })
})
