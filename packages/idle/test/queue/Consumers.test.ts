import { describe, expect, it } from "@effect/vitest"
import { type Cause, Context, Effect, Exit, Fiber, Logger, PubSub, Queue, Scope } from "effect"
import * as Idle from "effect-idle"
import { TestIdle } from "effect-idle/testing"
import { TestClock } from "effect/testing"
import { expectNothingLeft, isDone, note, settle, start, steps, test } from "../support/basics.ts"

const range = (count: number, from = 0) => Array.from({ length: count }, (_, index) => from + index)

/** Lets urgent work take many turns, and grants no idle time. */
const turns = Effect.repeat(settle, { times: 20 })

const logTo = (log: Array<unknown>) =>
  Effect.provide(Logger.layer([Logger.make(({ message }) => log.push(String(message)))]))

interface Source {
  /** The overloads for a subscription are checked by the type tests. */
  readonly dequeue: Queue.Dequeue<number, Cause.Done>
  readonly offer: (items: Array<number>) => Effect.Effect<unknown>
  /** Adds a last item. */
  readonly end: (last: number) => Effect.Effect<unknown>
  readonly takeRest: Effect.Effect<Array<number>>
}

const queueSource = (capacity = Infinity): Effect.Effect<Source> =>
  Effect.map(Queue.bounded<number, Cause.Done>(capacity), (queue) => ({
    dequeue: queue,
    offer: (items) => Queue.offerAll(queue, items),
    end: (last) => Effect.andThen(Queue.offer(queue, last), Queue.end(queue)),
    takeRest: Queue.clear(queue)
  }))

const subscriptionSource = Effect.fnUntraced(function* (capacity = Infinity) {
  const pubsub = yield* PubSub.bounded<number>(capacity)
  const subscription = yield* PubSub.subscribe(pubsub)
  const source: Source = {
    dequeue: subscription as never,
    offer: (items) => PubSub.publishAll(pubsub, items),
    end: (last) => PubSub.end(pubsub, last),
    takeRest: PubSub.takeUpTo(subscription, Infinity)
  }
  return source
})

describe.each([
  ["a Queue", queueSource],
  ["a subscription", subscriptionSource]
] as const)("with %s", (_, make: (capacity?: number) => Effect.Effect<Source, never, Scope.Scope>) => {
  describe("concurrency", () => {
    test("starts that many handlers in order, and returns after the last has ended", function* (log) {
      const { dequeue, end, offer } = yield* make()
      yield* Effect.andThen(offer(range(4)), end(4))
      const handle = (n: number) => Effect.andThen(note(log, n), Effect.sleep(10 + n))
      const fiber = yield* start(Idle.dequeueWhileIdle(dequeue, handle, { concurrency: 3 }))
      yield* TestIdle.grant()
      expect(log).toEqual([0, 1, 2])
      yield* Effect.andThen(TestClock.adjust(10), TestIdle.grant())
      expect(log).toEqual([0, 1, 2, 3])
      yield* Effect.andThen(TestClock.adjust(5), TestIdle.grant())
      expect([log, isDone(fiber)]).toEqual([range(5), false])
      yield* Effect.andThen(TestClock.adjust(14), TestIdle.grant())
      expect(fiber.pollUnsafe()).toEqual(Exit.void)
      yield* expectNothingLeft
    })

    test("a failure interrupts the other handlers, and leaves the rest", function* (log) {
      const { dequeue, offer, takeRest } = yield* make()
      yield* offer(range(4))
      const handle = (n: number) => (n === 1 ? Effect.fail("no") : Effect.ensuring(Effect.never, note(log, n)))
      const fiber = yield* start(Idle.dequeueWhileIdle(dequeue, handle, { concurrency: 3 }))
      yield* TestIdle.grant()
      expect([yield* Fiber.await(fiber), log, yield* takeRest]).toEqual([Exit.fail("no"), [0], [2, 3]])
    })

    for (const millis of [1, 2, 3]) {
      test(`an interrupt after ${millis} ms leaves every item that has not started`, function* (log) {
        const { dequeue, offer, takeRest } = yield* make()
        yield* offer(range(20))
        const handle = (n: number) => (TestIdle.spendUnsafe(0.7), Effect.andThen(note(log, n), Effect.never))
        const fiber = yield* start(Idle.dequeueWhileIdle(dequeue, handle, { concurrency: "unbounded" }))
        yield* TestIdle.grant(millis)
        yield* Fiber.interrupt(fiber)
        expect(log.length).toBeGreaterThan(0)
        expect([...log, ...(yield* takeRest)]).toEqual(range(20))
      })
    }
  })

  describe.each([1, 3])("at a concurrency of %d", (concurrency) => {
    test("a drain finishes what was running or queued with no idle time, and no more", function* (log) {
      const { dequeue, offer, takeRest } = yield* make()
      const scope = yield* Scope.make()
      yield* offer(range(10))
      const handle = (n: number) => Effect.all([steps(4, 1), offer([100 + n]), note(log, n)])
      yield* start(Scope.provide(Idle.dequeueWhileIdle(dequeue, handle, { concurrency, drain: 1000 }), scope))
      yield* TestIdle.grant(2)
      const closing = yield* start(Scope.close(scope, Exit.void))
      expect(log.length).toBeLessThan(3)
      yield* Fiber.join(closing)
      expect([log, yield* takeRest]).toEqual([range(10), range(10, 100)])
      yield* expectNothingLeft
    })

    test("a drain that runs out of time interrupts the handlers, leaves the rest and says so", function* (log) {
      const { dequeue, offer, takeRest } = yield* make()
      yield* offer(range(5))
      const handle = () => Effect.ensuring(Effect.never, note(log, "stopped"))
      const fiber = yield* start(logTo(log)(Idle.dequeueWhileIdle(dequeue, handle, { concurrency, drain: 100 })))
      const stopping = yield* start(Fiber.interrupt(fiber))
      yield* Effect.andThen(settle, TestClock.adjust(99))
      expect([log, isDone(stopping)]).toEqual([[], false])
      yield* Effect.andThen(TestClock.adjust(1), Fiber.join(stopping))
      expect([log, yield* takeRest]).toEqual([
        [
          ...Array(concurrency).fill("stopped"),
          `effect-idle: a consumer's drain ran out of time. Items left: ${5 - concurrency}`
        ],
        range(5 - concurrency, concurrency)
      ])
    })

    test("urgentAbove needs no idle time from above the mark until half is left, each time", function* (log) {
      const { dequeue, offer } = yield* make()
      yield* start(Idle.dequeueWhileIdle(dequeue, (n) => note(log, n), { concurrency, urgentAbove: 10 }))
      yield* Effect.andThen(offer(range(10)), turns)
      expect(log).toEqual([])
      yield* Effect.andThen(offer([10]), turns)
      expect(log).toEqual(range(6))
      yield* Effect.andThen(offer(range(6, 11)), turns)
      expect(log).toEqual(range(12))
      yield* TestIdle.grant()
      expect(log).toEqual(range(17))
      yield* expectNothingLeft
    })
  })

  test("with urgentAbove, a producer never waits for idle time, even if the queue is smaller", function* (log) {
    const { dequeue, offer } = yield* make(4)
    yield* start(Idle.dequeueWhileIdle(dequeue, (n) => note(log, n), { urgentAbove: 100 }))
    for (const n of range(50)) yield* offer([n])
    yield* settle
    expect(log.length).toBeGreaterThanOrEqual(46)
  })

  test("a failure in a drain is logged", function* (log) {
    const { dequeue, offer } = yield* make()
    yield* offer([1])
    const consumer = Idle.dequeueWhileIdle(dequeue, () => Effect.fail("no"), { drain: 100 })
    yield* Fiber.interrupt(yield* start(logTo(log)(consumer)))
    expect(log).toEqual(["effect-idle: a consumer failed as it drained"])
  })

  describe("batches", () => {
    const consume = (dequeue: Source["dequeue"], log: Array<unknown>, options: Idle.BatchOptions) =>
      start(Idle.dequeueBatchesWhileIdle(dequeue, (batch) => note(log, batch), options))

    const after = (millis: number) => Effect.all([settle, TestClock.adjust(millis), TestIdle.grant()])

    test("take what is there, up to their size", function* (log) {
      const { dequeue, offer } = yield* make()
      yield* consume(dequeue, log, { size: 2 })
      yield* Effect.andThen(offer(range(3)), after(0))
      expect(log).toEqual([[0, 1], [2]])
    })

    test("wait to fill up from their first item on, and stay in the queue meanwhile", function* (log) {
      const { dequeue, offer, takeRest } = yield* make()
      const fiber = yield* consume(dequeue, log, { size: 3, within: 100 })
      yield* Effect.all([after(500), offer([0]), after(60), offer([1]), after(39)])
      expect(log).toEqual([])
      yield* after(1)
      expect(log).toEqual([[0, 1]])
      yield* Effect.all([offer([2]), after(90), offer([3, 4, 5]), after(0), after(99)])
      yield* Fiber.interrupt(fiber)
      expect([log.slice(1), yield* takeRest]).toEqual([[[2, 3, 4]], [5]])
      yield* expectNothingLeft
    })

    test("count the time that an item waits while the handler is busy", function* (log) {
      const { dequeue, offer } = yield* make()
      const handle = (batch: Array<number>) => Effect.andThen(note(log, batch), Effect.sleep(80))
      yield* start(Idle.dequeueBatchesWhileIdle(dequeue, handle, { size: 2, within: 100 }))
      yield* Effect.all([offer([0, 1]), after(0), offer([2]), after(80), after(20)])
      expect(log).toEqual([[0, 1], [2]])
    })

    for (const [name, finish] of [
      ["ends", (source: Source) => source.end(1)],
      ["is full", (source: Source) => source.offer([1])],
      [
        "is drained",
        (source: Source, fiber: Fiber.Fiber<void>) => Effect.all([source.offer([1]), Fiber.interrupt(fiber)])
      ]
    ] as const) {
      test(`do not wait once the queue ${name}`, function* (log) {
        const source = yield* make(name === "is full" ? 2 : 10)
        const fiber = yield* consume(source.dequeue, log, { size: 5, within: "1 hour", drain: 100 })
        yield* Effect.all([source.offer([0]), after(0), finish(source, fiber), after(0)])
        expect(log).toEqual([[0, 1]])
      })
    }
  })

  test("takes a service key, with every option", function* (log) {
    const { dequeue, offer } = yield* make()
    const Items = Context.Service<Source["dequeue"]>("Items")
    const options = { size: 2, within: 10, concurrency: 2, urgentAbove: 10, drain: 100 }
    const consumer = Idle.dequeueBatchesWhileIdle(Items, (batch) => note(log, batch), options)
    const fiber = yield* start(Effect.provideService(consumer, Items, dequeue))
    yield* Effect.andThen(offer(range(3)), Fiber.interrupt(fiber))
    expect(log).toEqual([[0, 1], [2]])
  })
})

for (const capacity of [0, 2]) {
  test(`a drain takes the items of producers that wait for a queue of ${capacity}`, function* (log) {
    const { dequeue, offer } = yield* queueSource(capacity)
    const producer = yield* start(offer(range(6)))
    yield* Fiber.interrupt(yield* start(Idle.dequeueWhileIdle(dequeue, (n) => note(log, n), { drain: 100 })))
    expect([log, isDone(producer)]).toEqual([range(6), true])
  })
}

test("a queue's error comes after the handlers that are running", function* (log) {
  const queue = yield* Queue.unbounded<number, string>()
  yield* Effect.andThen(Queue.offer(queue, 1), Queue.fail(queue, "queue"))
  const fiber = yield* start(Idle.dequeueWhileIdle(queue, (n) => Effect.delay(note(log, n), 10), { concurrency: 2 }))
  yield* Effect.all([TestIdle.grant(), TestClock.adjust(10), TestIdle.grant()])
  expect([yield* Fiber.await(fiber), log]).toEqual([Exit.fail("queue"), [1]])
})

test("a consumer inside a job drains with no idle time", function* (log) {
  const { dequeue, offer } = yield* queueSource()
  const consumer = Idle.dequeueWhileIdle(dequeue, (n) => note(log, n), { drain: 100 })
  const job = yield* start(
    Idle.withIdleScheduler(Effect.scoped(Effect.andThen(Effect.forkScoped(consumer), Effect.never)))
  )
  yield* Effect.all([TestIdle.grant(), offer(range(3)), Fiber.interrupt(job)])
  expect(log).toEqual(range(3))
})

it.each<[object | undefined, string]>([
  [undefined, "size must be a positive integer, got undefined"],
  [{ size: 0 }, "size must be a positive integer, got 0"],
  [{ size: 1, within: -1 }, "within must be zero or more, got -1"],
  [{ size: 1, concurrency: 1.5 }, 'concurrency must be a positive integer or "unbounded", got 1.5'],
  [{ size: 1, drain: true }, "drain must be a duration"],
  [{ size: 1, urgentAbove: -1 }, "urgentAbove must be an integer, 0 or more, got -1"]
])("rejects %o", (options, message) => {
  const queue = Effect.runSync(Queue.unbounded<number>())
  expect(() => Idle.dequeueBatchesWhileIdle(queue, () => Effect.void, options as never)).toThrow(message)
})
