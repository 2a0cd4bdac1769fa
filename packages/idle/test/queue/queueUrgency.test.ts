// What makes an idle queue urgent, and that it is idle work again afterwards.
import { describe, expect } from "@effect/vitest"
import { Effect, Exit, Fiber, Latch, Logger, Scope } from "effect"
import * as Idle from "effect-idle"
import * as Observability from "effect-idle/Observability"
import { TestIdle } from "effect-idle/testing"
import { TestClock } from "effect/testing"
import { expectNothingLeft, isDone, note, settle, start, steps, test } from "../support/basics.ts"

/** Lets urgent work take many turns, and grants no idle time. */
const turns = Effect.repeat(settle, { times: 20 })

const close = (scope: Scope.Closeable) => Scope.close(scope, Exit.void)

/** Counts how many entries the log gets between two turns of other work, at most. */
const watchTurns = Effect.fnUntraced(function* (log: Array<unknown>) {
  const watch = { most: 0, seen: log.length }
  const look = Effect.sync(() => {
    watch.most = Math.max(watch.most, log.length - watch.seen)
    watch.seen = log.length
  })
  yield* start(Effect.forever(look))
  return Effect.map(look, () => watch.most)
})

describe("a flush", () => {
  for (const method of ["pushTask", "unshiftTask"] as const) {
    test(`covers what was there, and not what ${method} adds meanwhile`, function* (log) {
      const queue = yield* Idle.makeIdleQueue()
      for (const n of [1, 2, 3]) yield* queue.pushTask(Effect.andThen(note(log, n), queue[method](note(log, "later"))))
      yield* queue.unshiftTask(note(log, 0))
      yield* Effect.andThen(queue.runTasksImmediately, turns)
      expect(log).toEqual([0, 1, 2, 3])
      yield* TestIdle.grant()
      expect(log).toHaveLength(7)
      yield* expectNothingLeft
    })
  }

  for (const [tasks, each] of [
    [60, 1],
    [3, 20]
  ] as const) {
    test(`gives the thread back, with ${tasks} tasks of ${each} ms`, function* (log) {
      const queue = yield* Idle.makeIdleQueue()
      for (let count = 0; count < tasks; count++) yield* queue.pushTask(steps(each, 1, note(log, "step")))
      const most = yield* watchTurns(log)
      yield* queue.runTasksImmediately
      expect(log).toHaveLength(60)
      expect(yield* most).toBeLessThanOrEqual(8)
    })
  }

  test("ends when its last caller goes, for running and pending tasks", function* (log) {
    const queue = yield* Idle.makeIdleQueue()
    const gates = [Latch.makeUnsafe(), Latch.makeUnsafe()]
    for (const [index, gate] of gates.entries()) yield* queue.pushTask(Effect.andThen(gate.await, note(log, index)))
    yield* queue.pushTask(note(log, "pending"))
    const [first, second] = [yield* start(queue.runTasksImmediately), yield* start(queue.runTasksImmediately)]
    yield* Effect.all([Fiber.interrupt(first), gates[0]!.open, turns])
    yield* Effect.all([Fiber.interrupt(second), gates[1]!.open, turns])
    expect(log).toEqual([0])
    yield* TestIdle.grant()
    expect(log).toEqual([0, 1, "pending"])
  })

  test("works inside runSync, however long it takes", function* (log) {
    const queue = yield* Idle.makeIdleQueue()
    for (const n of [1, 2]) yield* queue.pushTask(Effect.andThen(steps(20, 1), note(log, n)))
    Effect.runSync(queue.runTasksImmediately)
    expect(log).toEqual([1, 2])
  })

  test("reaches a queue that a task has made", function* (log) {
    const queue = yield* Idle.makeIdleQueue()
    const task = Effect.flatMap(Idle.makeIdleQueue(), (inner) =>
      Effect.andThen(inner.pushTask(note(log, "inner")), inner.awaitEmpty)
    )
    yield* queue.pushTask(Effect.scoped(task))
    yield* Effect.andThen(start(queue.runTasksImmediately), turns)
    expect(log).toEqual(["inner"])
  })
})

describe("a page", () => {
  const make = Idle.makeIdleQueue({ ensureTasksRun: true })

  for (const how of ["hide", "leave"] as const) {
    test(`that is back after TestIdle.${how} makes a waiting task idle work again`, function* (log) {
      const queue = yield* make
      const gate = Latch.makeUnsafe()
      yield* queue.pushTask(Effect.all([note(log, "began"), gate.await, steps(20, 1), note(log, "ended")]))
      yield* Effect.all([how === "hide" ? TestIdle.hide : TestIdle.leave, TestIdle.show, gate.open, turns])
      expect(log).toEqual(["began"])
      yield* TestIdle.grant()
      expect([log, (yield* TestIdle.snapshot).longestSlice]).toEqual([["began", "ended"], 1])
    })
  }

  test("that is hidden gets the thread back from all its queues together", function* (log) {
    for (let count = 0; count < 60; count++) yield* (yield* make).pushTask(steps(1, 1, note(log, "step")))
    const most = yield* watchTurns(log)
    yield* Effect.andThen(TestIdle.hide, turns)
    expect(log).toHaveLength(60)
    expect(yield* most).toBeLessThanOrEqual(8)
  })

  for (const millis of [0, 1]) {
    test(`that is left ends a task of ${millis} ms that adds itself, but runs all that was there`, function* (log) {
      const queue = yield* make
      let runs = 0
      const again: Effect.Effect<void> = Effect.suspend(() =>
        ++runs < 100_000 ? Effect.andThen(TestIdle.spend(millis), queue.unshiftTask(again)) : Effect.void
      )
      yield* Effect.all([queue.pushTask(again), queue.pushTask(steps(900, 1)), queue.pushTask(note(log, "last"))])
      const leaving = yield* start(TestIdle.leave)
      expect(log).toEqual(["last"])
      expect(runs).toBeGreaterThan(10)
      expect(runs).toBeLessThan(5000)
      yield* Effect.andThen(queue.interrupt, Fiber.join(leaving))
    })
  }
})

describe("the scope's close", () => {
  test("with drain, runs tasks with no idle time, and gives up at the limit with a warning", function* (log) {
    const scope = yield* Scope.make()
    const logger = Logger.layer([Logger.make(({ message }) => log.push(String(message)))])
    const queue = yield* Idle.makeIdleQueue({ drain: 100, ensureTasksRun: true }).pipe(
      Scope.provide(scope),
      Effect.provide(logger)
    )
    yield* queue.pushTask(note(log, "quick"))
    yield* queue.pushTask(Effect.ensuring(Effect.never, note(log, "stopped")))
    yield* queue.pushTask(note(log, "dropped"))
    const closing = yield* start(close(scope))
    yield* TestClock.adjust(99)
    expect([log, isDone(closing)]).toEqual([["quick"], false])
    yield* Effect.andThen(TestClock.adjust(1), Fiber.join(closing))
    expect(log).toEqual(["quick", "stopped", "effect-idle: a queue's drain ran out of time. Unfinished tasks: 2"])
    yield* expectNothingLeft
  })

  test("with drain, has its limit when a task closes it", function* (log) {
    const scope = yield* Scope.make()
    const queue = yield* Scope.provide(Idle.makeIdleQueue({ drain: 100 }), scope).pipe(Effect.provide(Logger.layer([])))
    yield* queue.pushTask(Effect.ensuring(Effect.andThen(close(scope), Effect.never), note(log, "stopped")))
    yield* Effect.all([TestIdle.grant(), TestClock.adjust(100), turns])
    expect(log).toEqual(["stopped"])
  })

  for (const options of [{ ensureTasksRun: true }, { drain: 100 }]) {
    test(`with ${Object.keys(options)[0]}, takes more from its tasks, and interrupts other producers`, function* (log) {
      const scope = yield* Scope.make()
      const queue = yield* Scope.provide(Idle.makeIdleQueue(options), scope)
      const gate = Latch.makeUnsafe()
      yield* Scope.provide(queue.add("key", Effect.andThen(gate.await, queue.pushTask(note(log, "follow-up")))), scope)
      const closing = yield* start(close(scope))
      const late = yield* Fiber.await(yield* start(queue.pushTask(note(log, "late"))))
      yield* Effect.andThen(gate.open, Fiber.join(closing))
      expect([log, Exit.hasInterrupts(late)]).toEqual([["follow-up"], true])
    })
  }
})

describe("urgentAbove", () => {
  test("reaches a task that has begun, and lasts until half are left", function* (log) {
    const queue = yield* Idle.makeIdleQueue({ urgentAbove: 4 })
    yield* Effect.andThen(queue.pushTask(Effect.andThen(steps(3, 1), note(log, 0))), TestIdle.grant(1))
    for (const n of [1, 2, 3, 4]) yield* queue.pushTask(note(log, n))
    yield* turns
    expect(log).toEqual([])
    yield* Effect.andThen(queue.pushTask(note(log, 5)), turns)
    expect(log).toEqual([0, 1, 2, 3])
  })

  test("keeps a producer from waiting for idle time", function* (log) {
    const queue = yield* Idle.makeIdleQueue({ capacity: 2, urgentAbove: 10 })
    for (let n = 0; n < 20; n++) yield* queue.pushTask(note(log, n))
    expect(log.length).toBeGreaterThanOrEqual(18)
  })
})

test("a flush that is given up at once takes no urgent turn", function* (log) {
  const queue = yield* Idle.makeIdleQueue()
  for (let count = 0; count < 30; count++) yield* queue.pushTask(TestIdle.spend(1))
  const flush = yield* start(queue.runTasksImmediately)
  flush.interruptUnsafe()
  yield* Observability.observe({ onTask: ({ kind }) => log.push(kind) })
  yield* turns
  expect(log).toEqual([])
})
