import { describe, expect } from "@effect/vitest"
import { type Cause, Context, Effect, Exit, Fiber, Queue, Scope } from "effect"
import * as Idle from "effect-idle"
import { TestIdle } from "effect-idle/testing"
import { TestClock } from "effect/testing"
import { expectNothingLeft, finalizerCount, isDone, note, settle, start, steps, test } from "../support/basics.ts"

describe("whenIdle", () => {
  test("gives the whole period's deadline, which falls as time is spent", function* (log) {
    yield* start(
      Effect.gen(function* () {
        const deadline = yield* Idle.whenIdle()
        log.push(deadline.didTimeout, deadline.timeRemaining(), Idle.shouldContinue(deadline))
        yield* TestIdle.spend(30)
        log.push(deadline.timeRemaining(), Idle.shouldContinue(deadline))
      })
    )
    yield* TestClock.adjust("1 hour")
    expect(log).toEqual([])
    yield* TestIdle.grant(30)
    expect(log).toEqual([false, 30, true, 0, false])
  })

  for (const [name, wrap] of [
    ["normal", <A>(a: A) => a],
    ["idle", Idle.withIdleScheduler({ timeout: Infinity })]
  ] as const) {
    test(`times out on time in ${name} work`, function* () {
      const fiber = yield* start(wrap(Idle.whenIdle({ timeout: 100 })))
      if (name === "idle") yield* TestIdle.grant()
      yield* TestClock.adjust(99)
      expect(isDone(fiber)).toBe(false)
      yield* TestClock.adjust(1)
      const deadline = yield* Fiber.join(fiber)
      expect([deadline.didTimeout, deadline.timeRemaining(), Idle.shouldContinue(deadline)]).toEqual([true, 0, true])
    })
  }

  test("waits for the next period when called in one", function* (log) {
    yield* start(Effect.forever(Effect.andThen(Idle.whenIdle(), note(log, "period"))))
    yield* TestIdle.grant()
    yield* TestIdle.grant()
    expect(log).toHaveLength(2)
  })

  test("500 calls leave no finalizer in the scope", function* () {
    const scope = yield* Scope.make()
    const fibers = yield* Effect.replicateEffect(start(Idle.whenIdle().pipe(Scope.provide(scope))), 500)
    expect(finalizerCount(scope)).toBe(500)
    yield* Fiber.interruptAll(fibers.slice(0, 100))
    yield* TestIdle.grant()
    expect(fibers.every(isDone)).toBe(true)
    expect(finalizerCount(scope)).toBe(0)
  })

  test("of 100,000 waiters that share a timeout, the half that is not cancelled keeps its order", function* (log) {
    const wait = Idle.whenIdle({ timeout: 100 })
    const fork = Effect.runForkWith(yield* Effect.context<Scope.Scope>())
    const fibers = Array.from({ length: 100_000 }, (_, n) => fork(Effect.map(wait, () => log.push(n))))
    fibers.forEach((fiber, n) => n % 2 === 1 && fiber.interruptUnsafe())
    yield* TestClock.adjust(100)
    yield* Fiber.awaitAll(fibers)
    expect(log).toEqual(Array.from({ length: 50_000 }, (_, n) => 2 * n))
    yield* expectNothingLeft
  })
})

for (const [name, make] of Object.entries({
  whenIdle: Idle.whenIdle({ timeout: 10 }),
  whileIdle: Idle.whileIdle({ while: Effect.succeed(true), body: Effect.void }),
  dequeueWhileIdle: Effect.flatMap(Queue.unbounded(), (queue) => Idle.dequeueWhileIdle(queue, () => Effect.void))
})) {
  test(`closing the scope interrupts ${name}`, function* () {
    const scope = yield* Scope.make()
    const wait = make.pipe(Effect.asVoid, Scope.provide(scope))
    const fiber = yield* start(wait)
    yield* Scope.close(scope, Exit.void)
    expect(Exit.hasInterrupts(yield* Fiber.await(fiber))).toBe(true)
    expect(Exit.hasInterrupts(yield* Fiber.await(yield* start(wait)))).toBe(true)
    yield* expectNothingLeft
  })
}

describe("whileIdle", () => {
  const fiveTimes = (log: Array<unknown>, timeout?: number) =>
    Idle.whileIdle({ while: Effect.sync(() => log.length < 5), body: note(log, "body"), timeout })

  test("checks its condition before every body", function* (log) {
    const fiber = yield* start(fiveTimes(log))
    yield* settle
    expect(log).toEqual([])
    yield* TestIdle.grant()
    yield* Fiber.join(fiber)
    expect(log).toHaveLength(5)
  })

  test("ends when it has timed out", function* (log) {
    const fiber = yield* start(fiveTimes(log, 1))
    yield* TestClock.adjust(1)
    yield* Fiber.join(fiber)
    expect(log).toHaveLength(5)
  })

  test("an endless overdue loop keeps short slices, lets timers fire and can be interrupted", function* (log) {
    const fiber = yield* start(Idle.whileIdle({ while: Effect.succeed(true), body: steps(10, 0.5), timeout: 1 }))
    yield* start(Effect.andThen(Effect.sleep(100), note(log, "timer")))
    yield* TestClock.adjust(200)
    expect(log).toEqual(["timer"])
    expect((yield* TestIdle.snapshot).longestSlice).toBe(1)
    yield* Fiber.interrupt(fiber)
    yield* expectNothingLeft
  })

  test("fails with the body's error", function* () {
    const fiber = yield* start(Idle.whileIdle({ while: Effect.succeed(true), body: Effect.fail("no") }))
    yield* TestIdle.grant()
    expect(yield* Fiber.await(fiber)).toEqual(Exit.fail("no"))
  })
})

describe("dequeueWhileIdle", () => {
  test("sleeps while the queue is empty, and handles items in idle time only", function* (log) {
    class Jobs extends Context.Service<Jobs, Queue.Dequeue<number>>()("Jobs") {}
    const queue = yield* Queue.unbounded<number>()
    yield* start(Idle.dequeueWhileIdle(Jobs, (n) => note(log, n)).pipe(Effect.provideService(Jobs, queue)))
    yield* TestIdle.grant()
    yield* expectNothingLeft
    yield* Queue.offerAll(queue, [1, 2])
    yield* settle
    expect(log).toEqual([])
    yield* TestIdle.grant()
    expect(log).toEqual([1, 2])
  })

  type Jobs = Queue.Queue<number, Cause.Done | string>
  for (const [name, finish, exit] of [
    ["returns when the queue ends", (queue: Jobs) => Queue.end(queue), Exit.void],
    ["returns when the queue shuts down", (queue: Jobs) => Queue.shutdown(queue), Exit.void],
    ["fails with the queue's error", (queue: Jobs) => Queue.fail(queue, "queue"), Exit.fail("queue")],
    ["fails with the handler's error", (queue: Jobs) => Queue.offer(queue, 0), Exit.fail("handler")]
  ] as const) {
    test(name, function* () {
      const queue: Jobs = yield* Queue.unbounded<number, Cause.Done | string>()
      const fiber = yield* start(Idle.dequeueWhileIdle(queue, () => Effect.fail("handler")))
      yield* TestIdle.grant()
      yield* finish(queue)
      yield* TestIdle.grant()
      expect(yield* Fiber.await(fiber)).toEqual(exit)
    })
  }

  const handlers = (log: Array<unknown>) => ({
    sync: (n: number) => note(log, n),
    gen: (n: number) =>
      Effect.gen(function* () {
        yield* note(log, n)
      }),
    traced: Effect.fn("handle")(
      function* (n: number) {
        yield* note(log, n)
      },
      Effect.scoped,
      Effect.annotateLogs("a", 1)
    ),
    timeout: (n: number) => note(log, n).pipe(Effect.timeout(5000), Effect.orDie)
  })

  for (const name of ["sync", "gen", "traced", "timeout"] as const) {
    test(`an interrupt leaves unstarted items in the queue (${name} handler)`, function* (log) {
      const queue = yield* Queue.unbounded<number>()
      yield* Queue.offerAll(queue, [1, 2, 3])
      // The period ends just as an item is taken.
      const handle = (n: number) => (TestIdle.spendUnsafe(5), handlers(log)[name](n))
      const fiber = yield* start(Idle.dequeueWhileIdle(queue, handle))
      yield* TestIdle.grant(1)
      yield* Fiber.interrupt(fiber)
      expect(log.length).toBeGreaterThan(0)
      expect([...log, ...(yield* Queue.clear(queue))]).toEqual([1, 2, 3])
    })
  }

  test("slices long handlers, and long runs of short ones", function* () {
    const queue = yield* Queue.unbounded<number>()
    yield* Queue.offerAll(queue, [100, ...Array<number>(100).fill(1)])
    yield* start(Idle.dequeueWhileIdle(queue, (count) => steps(count, 1)))
    yield* TestIdle.drain
    expect((yield* TestIdle.snapshot).longestSlice).toBeLessThanOrEqual(3)
  })
})

test("10. an observer that throws after whenIdle is reported, and later wake-ups still arrive", function* (log) {
  const waiting = yield* start(Idle.withIdleScheduler(Effect.scoped(Idle.whenIdle())))
  waiting.addObserver(() => {
    throw new Error("observer")
  })
  const maker = yield* start(Idle.withIdleScheduler(Queue.unbounded<string>()))
  yield* TestIdle.drain
  const queue = yield* Fiber.join(maker)
  yield* start(Effect.map(Queue.take(queue), (item) => log.push(item)))
  yield* Effect.andThen(Queue.offer(queue, "item"), settle)
  expect([log, (yield* TestIdle.snapshot).errors]).toEqual([["item"], [new Error("observer")]])
})
