// Users' tests that have a TestClock and no TestIdle.
import { describe, expect, it } from "@effect/vitest"
import { Clock, Effect, Fiber, Queue, type Scope, Stream } from "effect"
import * as Idle from "effect-idle"
import { paced } from "effect-idle/IdleStream"
import { TestClock } from "effect/testing"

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
