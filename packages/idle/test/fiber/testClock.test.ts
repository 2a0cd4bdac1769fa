// Users' tests on a TestClock: first with no TestIdle, and then with it.
import { describe, expect, it } from "@effect/vitest"
import { Clock, Effect, Fiber, Layer, Queue, type Scope, Stream } from "effect"
import * as Idle from "effect-idle"
import { paced } from "effect-idle/IdleStream"
import { assertIdle, TestIdle } from "effect-idle/testing"
import { TestClock } from "effect/testing"
import { readFile } from "node:fs/promises"

const tick = Effect.andThen(Effect.sleep("1 second"), Clock.currentTimeMillis)

const ways: Record<string, (job: Effect.Effect<unknown>) => Effect.Effect<unknown, unknown, Scope.Scope>> = {
  withIdleScheduler: Idle.withIdleScheduler,
  layer: Effect.provide(Idle.layer()),
  forEach: (job) => Idle.forEach([job], (self) => self),
  whenIdle: (job) => Effect.andThen(Idle.whenIdle(), job),
  idleUntilUrgent: (job) => Effect.andThen(Idle.idleUntilUrgent(job), Effect.sleep("9 seconds"))
}

describe.each(Object.entries(ways))("%s", (_, way) => {
  it.effect("sleeps on the test's time, as normal work does", () =>
    Effect.gen(function* () {
      const times: Array<number> = []
      const job = Effect.replicateEffect(
        Effect.map(tick, (time) => times.push(time)),
        3
      )
      const fiber = yield* Effect.forkChild(Effect.scoped(way(job)))
      yield* TestClock.adjust("10 seconds")
      yield* Fiber.join(fiber)
      expect(times).toEqual([1000, 2000, 3000])
    })
  )
})

it.effect("a queue's tasks and a consumer sleep on the test's time", () =>
  Effect.gen(function* () {
    const times: Array<number> = []
    const note = Effect.map(tick, (time) => times.push(time))
    const [queue, items] = [yield* Idle.makeIdleQueue(), yield* Queue.unbounded<number>()]
    yield* queue.pushTask(note)
    yield* queue.pushTask(note)
    yield* TestClock.adjust("5 seconds")
    yield* Queue.offer(items, 1)
    yield* Effect.forkChild(Idle.dequeueWhileIdle(items, () => note))
    yield* TestClock.adjust("5 seconds")
    expect(times).toEqual([1000, 2000, 6000])
  })
)

it.effect("long work between two sleeps takes none of the test's time", () =>
  Effect.gen(function* () {
    const long = Effect.replicateEffect(Effect.sync(Math.random), 20_000)
    const fiber = yield* Effect.forkChild(Idle.withIdleScheduler(Effect.andThen(Effect.andThen(tick, long), tick)))
    yield* TestClock.adjust("10 seconds")
    expect(yield* Fiber.join(fiber)).toBe(2000)
  })
)

it.effect("an endless job gives way, and a deadline falls", () =>
  Effect.gen(function* () {
    let steps = 0
    const step = Effect.sync(() => steps++)
    yield* Effect.forkChild(Idle.withIdleScheduler(Effect.forever(step, { disableYield: true })))
    const deadline = yield* Idle.whenIdle()
    while (deadline.timeRemaining() > 0);
    yield* TestClock.adjust(1)
    expect(steps).toBeGreaterThan(0)
  })
)

it.effect("a paced stream ends after the clock was moved to infinity", () =>
  Effect.gen(function* () {
    yield* TestClock.adjust(Infinity)
    expect(yield* Stream.runCount(paced(Stream.range(1, 100)))).toBe(100)
  })
)

const year = 365 * 86_400_000

const moves: Record<string, Effect.Effect<void>> = {
  "a real date": TestClock.setTime(Date.UTC(2026, 0, 1)),
  "the last date": TestClock.setTime(8.64e15),
  "a date before 1970": TestClock.setTime(-year),
  "a time that was set back": Effect.andThen(TestClock.setTime(year), TestClock.setTime(5)),
  infinity: TestClock.adjust(Infinity),
  "a time after infinity": Effect.andThen(TestClock.adjust(Infinity), TestClock.setTime(0))
}

const spending = Effect.replicateEffect(TestIdle.spend("0.1 millis"), 100)

/** The slices of a job that starts after the clock has moved. */
const slicesAfter = (move: Effect.Effect<unknown>) =>
  Effect.gen(function* () {
    yield* move
    const fiber = yield* Effect.forkChild(Idle.withIdleScheduler({ timeout: Infinity })(spending))
    assertIdle.pendingCount(yield* TestIdle.snapshot, 1)
    yield* TestIdle.drain
    yield* Fiber.join(fiber)
    const snapshot = yield* TestIdle.snapshot
    assertIdle.noSliceLongerThan(snapshot, "1 millis")
    return snapshot.slices.map((slice) => slice.duration.toFixed(6))
  }).pipe(Effect.provide(Layer.fresh(TestIdle.layer)), Effect.provide(TestClock.layer()))

describe.each(Object.entries(moves))("at %s", (_, move) => {
  it.effect("jobs run with no TestIdle, before and after the move", () =>
    Effect.gen(function* () {
      const job = Idle.withIdleScheduler({ maxShare: 0.5 })(Effect.andThen(Idle.whenIdle(), Effect.succeed(1)))
      expect(yield* Effect.all([job, Effect.andThen(move, job)])).toEqual([1, 1])
    })
  )

  it.effect("a job has the same slices as at time 0, also after other work", () =>
    Effect.gen(function* () {
      const expected = yield* slicesAfter(Effect.void)
      expect(yield* slicesAfter(move)).toEqual(expected)
      expect(yield* slicesAfter(Effect.andThen(TestIdle.spend(3), move))).toEqual(expected)
    })
  )

  it.effect("a job with a timeout and a share ends", () =>
    Effect.gen(function* () {
      const before = yield* Effect.forkChild(Idle.withIdleScheduler(spending))
      yield* TestIdle.grant(2)
      yield* move
      const after = yield* Effect.forkChild(Idle.withIdleScheduler({ maxShare: 0.5 })(spending))
      for (let round = 0; round < 30; round++) yield* Effect.andThen(TestIdle.drain, TestClock.adjust(10))
      expect([before.pollUnsafe()?._tag, after.pollUnsafe()?._tag]).toEqual(["Success", "Success"])
      assertIdle.nothingArmed(yield* TestIdle.snapshot)
    }).pipe(Effect.provide(TestIdle.layer))
  )
})

it.effect("a timeout keeps its length at a real date, and when the clock is set back", () =>
  Effect.gen(function* () {
    const date = Date.UTC(2026, 0, 1)
    yield* Effect.andThen(TestIdle.spend(0.3), TestClock.setTime(date))
    yield* Effect.forkChild(Idle.whenIdle({ timeout: 100 }))
    yield* TestClock.adjust(60)
    yield* TestClock.setTime(date - year)
    yield* TestClock.adjust(39)
    assertIdle.notTimedOut(yield* TestIdle.snapshot)
    yield* TestClock.adjust(1)
    const { slices, timeouts } = yield* TestIdle.snapshot
    expect(timeouts).toBe(1)
    expect(slices[0]!.start).toBeCloseTo(date - year + 40)
    expect(yield* Clock.currentTimeMillis).toBeCloseTo(date - year + 40)
  }).pipe(Effect.provide(TestIdle.layer))
)

it.effect("a fiber that goes on granting idle time lets a job await real I/O", () =>
  Effect.gen(function* () {
    const read = Effect.promise(() => readFile(import.meta.filename, "utf8"))
    yield* Effect.forkChild(
      Effect.forever(Effect.andThen(TestIdle.drain, TestClock.withLive(Effect.sleep("1 millis"))))
    )
    const texts = yield* Idle.withIdleScheduler(Effect.replicateEffect(Effect.tap(read, spending), 3))
    expect(texts).toHaveLength(3)
    assertIdle.notTimedOut(yield* TestIdle.snapshot)
  }).pipe(Effect.provide(TestIdle.layer))
)
