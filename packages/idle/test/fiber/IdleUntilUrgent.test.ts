import { expect } from "@effect/vitest"
import { Effect, Exit, Fiber, Scope } from "effect"
import * as Idle from "effect-idle"
import { TestIdle } from "effect-idle/testing"
import { TestClock } from "effect/testing"
import { expectNothingLeft, finalizerCount, note, settle, start, steps, test } from "../support/basics.ts"

test("computes once in idle time, and leaves no finalizer", function* (log) {
  const get = yield* Idle.idleUntilUrgent(Effect.as(note(log, "ran"), 1))
  yield* settle
  expect(log).toEqual([])
  yield* TestIdle.grant()
  expect([log, finalizerCount(yield* Effect.scope), yield* get, yield* get]).toEqual([["ran"], 0, 1, 1])
})

test("a half-done fiber and its children carry on for several waiters, and other work stays idle", function* (log) {
  const part = steps(10, 1, note(log, "step"))
  const get = yield* Idle.idleUntilUrgent(
    Effect.as(Effect.all([part, part.pipe(Idle.withIdleScheduler({ priority: 5 }))], { concurrency: 2 }), "done")
  )
  yield* TestIdle.grant(4)
  expect(log).toHaveLength(4)
  yield* start(Idle.withIdleScheduler(note(log, "other")))
  expect(yield* Effect.all([get, get, get], { concurrency: 3 })).toEqual(["done", "done", "done"])
  expect(log).toEqual(Array(20).fill("step"))
})

test("urgency reaches a sleeping fiber, whenIdle and a queue inside it", function* (log) {
  const work = Effect.gen(function* () {
    const queue = yield* Idle.makeIdleQueue({ timeout: Infinity })
    yield* queue.pushTask(Effect.sleep(10))
    yield* queue.pushTask(note(log, "queued"))
    yield* queue.awaitEmpty
    yield* queue.pushTask(note(log, "queued later"))
    return (yield* Idle.whenIdle()).didTimeout
  })
  const get = yield* Idle.idleUntilUrgent(work)
  yield* TestIdle.grant(1)
  const waiter = yield* start(get)
  yield* TestClock.adjust(10)
  expect([yield* Fiber.join(waiter), log]).toEqual([true, ["queued", "queued later"]])
})

test("work that an idle fiber started can be promoted before its first step", function* () {
  const maker = yield* start(Idle.withIdleScheduler(Idle.idleUntilUrgent(Effect.succeed(1), { priority: 9 })))
  yield* start(Idle.withIdleScheduler(steps(100, 1)))
  yield* TestIdle.grant(1)
  expect(yield* yield* Fiber.join(maker)).toBe(1)
})

test("the result of synchronous work can be had with runSync", function* () {
  const get = yield* Idle.idleUntilUrgent(Effect.as(steps(10, 1), 7))
  yield* TestIdle.grant(2)
  expect(Effect.runSync(get)).toBe(7)
})

test("every waiter gets the failure", function* (log) {
  const get = yield* Idle.idleUntilUrgent(Effect.andThen(note(log, "ran"), Effect.fail("no")))
  expect([yield* Effect.flip(get), yield* Effect.flip(get), log]).toEqual(["no", "no", ["ran"]])
})

test("a waiter that is interrupted does not stop the work", function* (log) {
  const get = yield* Idle.idleUntilUrgent(Effect.all([note(log, "start"), Effect.sleep(10), note(log, "end")]))
  yield* Fiber.interrupt(yield* start(get))
  yield* settle
  yield* TestClock.adjust(10)
  yield* get
  expect(log).toEqual(["start", "end"])
})

test("a scope that closes first stops the work and interrupts waiters", function* (log) {
  const scope = yield* Scope.make()
  const get = yield* Scope.provide(Idle.idleUntilUrgent(Effect.ensuring(steps(10, 1), note(log, "stopped"))), scope)
  yield* TestIdle.grant(2)
  yield* Scope.close(scope, Exit.void)
  expect([log, Exit.hasInterrupts(yield* Fiber.await(yield* start(get)))]).toEqual([["stopped"], true])
  yield* expectNothingLeft
})

test("an idle reader leaves the work idle, until the reader itself is needed", function* (log) {
  const getInner = yield* Idle.idleUntilUrgent(Effect.as(steps(10, 1, note(log, "step")), 1), { priority: 1 })
  const getOuter = yield* Idle.idleUntilUrgent(Effect.map(getInner, (n) => n + 1))
  yield* Effect.andThen(TestIdle.grant(3), settle)
  expect(log).toHaveLength(3)
  expect([Effect.runSync(getOuter), log.length]).toEqual([2, 10])
})

test("a job that is inside runSync gets the result", function* () {
  const get = yield* Idle.idleUntilUrgent(Effect.as(steps(10, 1), 7))
  expect(Effect.runSyncWith(yield* Effect.context<never>())(Idle.withIdleScheduler(get))).toBe(7)
})

test("runSync gets the result although another reader has just asked", function* () {
  const get = yield* Idle.idleUntilUrgent(Effect.as(steps(10, 1), 7))
  yield* start(get)
  expect(Effect.runSync(get)).toBe(7)
})
