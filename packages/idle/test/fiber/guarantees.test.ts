import { AsyncLocalStorage } from "node:async_hooks"
import { describe, expect } from "@effect/vitest"
import { Deferred, Effect, Exit, Fiber, Latch, Pool, PubSub, Queue, Scheduler, Scope } from "effect"
import * as Idle from "effect-idle"
import { TestIdle } from "effect-idle/testing"
import { TestClock } from "effect/testing"
import { endless, expectNothingLeft, isDone, note, settle, start, steps, test } from "../support/basics.ts"

type Wrap = <A, E, R>(effect: Effect.Effect<A, E, R>) => Effect.Effect<A, E, R>

describe.each<[string, Wrap]>([
  ["withIdleScheduler", Idle.withIdleScheduler],
  ["setIdleScheduler", Effect.provide(Idle.setIdleScheduler)],
  ["layer", Effect.provide(Idle.layer())]
])("%s", (_, idle) => {
  describe("3. idle only", () => {
    test("the first step waits for a period", function* (log) {
      yield* start(idle(note(log, "step")))
      yield* settle
      expect(log).toEqual([])
      yield* TestIdle.grant()
      expect(log).toEqual(["step"])
    })

    for (const wait of ["promise", "sleep", "Deferred"] as const) {
      for (const region of ["interruptible", "uninterruptible"] as const) {
        test(`the step after a ${wait} waits for a period (${region})`, function* (log) {
          const deferred = yield* Deferred.make<void>()
          const promise = Promise.withResolvers<void>()
          const waits = {
            promise: Effect.promise(() => promise.promise),
            sleep: Effect.sleep(5),
            Deferred: Deferred.await(deferred)
          }
          yield* start(
            idle(
              { interruptible: Effect.interruptible, uninterruptible: Effect.uninterruptible }[region](
                Effect.map(waits[wait], () => log.push("resumed"))
              )
            )
          )
          yield* TestIdle.grant()
          promise.resolve()
          yield* Deferred.succeed(deferred, undefined)
          yield* TestClock.adjust(5)
          yield* settle
          expect(log).toEqual([])
          yield* TestIdle.grant()
          expect(log).toEqual(["resumed"])
        })
      }
    }

    test("forks are idle work too", function* (log) {
      const child = Effect.andThen(Effect.sleep(5), note(log, "child"))
      yield* start(idle(Effect.flatMap(Effect.forkChild(child), Fiber.join)))
      yield* TestIdle.grant()
      yield* TestClock.adjust(5)
      yield* settle
      expect(log).toEqual([])
      yield* TestIdle.grant()
      expect(log).toEqual(["child"])
    })

    test("a long uninterruptible job stops when its period does", function* (log) {
      yield* start(idle(Effect.uninterruptible(steps(20, 1, note(log, "step")))))
      yield* TestIdle.grant(5)
      expect(log).toHaveLength(5)
    })
  })

  describe("4. short slices", () => {
    test("3,000 steps of 0.5 ms run in short blocks only", function* () {
      const fiber = yield* start(idle(steps(3000, 0.5)))
      yield* TestIdle.drain
      expect(isDone(fiber)).toBe(true)
      expect((yield* TestIdle.snapshot).longestSlice).toBeLessThanOrEqual(1.5)
    })

    test("no block exceeds a frame when cheap steps turn into 1 ms steps", function* () {
      let count = 0
      yield* start(idle(endless(Effect.sync(() => TestIdle.spendUnsafe(++count % 1001 > 950 ? 1 : 0)))))
      for (let period = 0; period < 20; period++) yield* TestIdle.grant()
      const { longestSlice } = yield* TestIdle.snapshot
      expect(longestSlice).toBeGreaterThan(1)
      expect(longestSlice).toBeLessThan(16)
    })

    test("an endless loop yields when the clock stands still", function* () {
      const fiber = yield* start(idle(endless(Effect.void)))
      yield* TestIdle.grant()
      expect((yield* TestIdle.snapshot).slices.length).toBeGreaterThan(1)
      expect(isDone(fiber)).toBe(false)
    })
  })

  describe("5. no starvation", () => {
    test("on a host that is never idle, work waits 1 s and then gets 5% of the thread", function* (log) {
      yield* start(idle(endless(Effect.sync(() => log.push(TestIdle.spendUnsafe(0.25))))))
      yield* TestClock.adjust(999)
      expect(log).toEqual([])
      yield* TestClock.adjust(2001)
      expect((log.length * 0.25) / 2000).toBeCloseTo(0.05, 2)
      expect((yield* TestIdle.snapshot).longestSlice).toBeLessThanOrEqual(1)
    })

    test("overdue work that sleeps or forks does not wait its timeout again", function* () {
      const item = Effect.flatMap(Effect.forkChild(Effect.andThen(Effect.sleep(1), TestIdle.spend(1))), Fiber.join)
      const fiber = yield* start(idle(steps(10, 0, item)))
      yield* TestClock.adjust(1500)
      expect(isDone(fiber)).toBe(true)
    })

    test("once idle time has returned, work waits its timeout again", function* (log) {
      yield* start(idle(endless(Effect.andThen(TestIdle.spend(1), note(log, "step")))))
      yield* TestClock.adjust(1100)
      yield* TestIdle.grant(10)
      log.length = 0
      yield* TestClock.adjust(900)
      expect(log).toEqual([])
    })
  })

  describe("7. clean-up never waits", () => {
    const release = (log: Array<unknown>) =>
      Effect.andThen(
        Effect.timeout(
          Effect.promise(async () => {}),
          5000
        ),
        note(log, "released")
      ).pipe(Effect.orDie)

    test("interruption runs finalizers on the interrupter's stack", function* (log) {
      const job = endless(TestIdle.spend(1)).pipe(Effect.ensuring(steps(50, 1)), Effect.ensuring(note(log, "done")))
      const fiber = yield* start(idle(job))
      yield* TestIdle.grant(3)
      fiber.interruptUnsafe()
      expect(log).toEqual(["done"])
      yield* expectNothingLeft
    })

    test("a finalizer that waits and forks needs no idle time, in children too", function* (log) {
      const child = Effect.ensuring(Effect.never, release(log))
      const fiber = yield* start(idle(Effect.andThen(Effect.forkChild(child), child)))
      yield* TestIdle.grant()
      yield* Fiber.interrupt(fiber)
      expect(log).toEqual(["released", "released"])
    })

    test("a fiber that is parked in an uninterruptible region finishes it when interrupted", function* (log) {
      const fiber = yield* start(idle(Effect.uninterruptible(steps(20, 1, note(log, "step")))))
      yield* TestIdle.grant(5)
      yield* Fiber.interrupt(fiber)
      expect(log).toHaveLength(20)
      yield* expectNothingLeft
    })

    for (const [name, end] of [
      ["success", Effect.void],
      ["failure", Effect.fail("no")]
    ] as const) {
      test(`finalizers after ${name} outlast the period`, function* (log) {
        const finalizer = steps(3, 1).pipe(Effect.andThen(Effect.sleep(5)), Effect.andThen(note(log, "released")))
        const scoped = Effect.scoped(
          Effect.andThen(
            Effect.addFinalizer(() => finalizer),
            end
          )
        )
        yield* start(idle(Effect.ensuring(scoped, note(log, "outer"))))
        yield* TestIdle.grant(1)
        yield* TestClock.adjust(5)
        expect(log).toEqual(["released", "outer"])
      })
    }

    test("a finalizer that idle work left in an outer scope runs when normal work closes it", function* (log) {
      const scope = yield* Scope.make()
      yield* start(idle(Effect.addFinalizer(() => release(log))).pipe(Scope.provide(scope)))
      yield* TestIdle.grant()
      yield* Scope.close(scope, Exit.void)
      expect(log).toEqual(["released"])
    })
  })

  describe("8. normal work never waits for idle time", () => {
    const madeIdle = Effect.fnUntraced(function* <A, R>(make: Effect.Effect<A, never, R>) {
      const made = yield* Deferred.make<A>()
      yield* start(idle(Effect.andThen(Deferred.complete(made, make as Effect.Effect<A>), Effect.never)))
      yield* TestIdle.grant()
      return yield* Deferred.await(made)
    })

    test("on a Queue that idle work made", function* () {
      const queue = yield* madeIdle(Queue.unbounded<number>())
      const taker = yield* start(Queue.take(queue))
      yield* Queue.offer(queue, 1)
      expect(yield* Fiber.join(taker)).toBe(1)
    })

    test("on a PubSub subscription that idle work made", function* () {
      const pubsub = yield* madeIdle(PubSub.unbounded<number>())
      const taker = yield* start(PubSub.take(yield* madeIdle(PubSub.subscribe(pubsub))))
      yield* PubSub.publish(pubsub, 1)
      expect(yield* Fiber.join(taker)).toBe(1)
    })

    test("on a Pool that idle work made, when it has to acquire", function* () {
      const acquire = Effect.promise(async () => "item")
      const pool = yield* madeIdle(Pool.makeWithTTL({ acquire, min: 0, max: 2, timeToLive: "1 minute" }))
      expect(yield* Effect.scoped(Pool.get(pool))).toBe("item")
    })

    test("on what idle work signalled as its period ended", function* (log) {
      const latch = yield* Latch.make()
      const deferred = yield* Deferred.make<void>()
      const queue = yield* Queue.unbounded<void>()
      const pool = yield* Pool.make({ acquire: Effect.void, size: 1 })
      const signal = Effect.all([
        Effect.sleep(1),
        latch.open,
        Deferred.succeed(deferred, undefined),
        Queue.offer(queue, undefined)
      ])
      yield* start(
        idle(
          Effect.andThen(
            Pool.use(pool, () => signal),
            endless(TestIdle.spend(50))
          )
        )
      )
      yield* TestIdle.grant()
      for (const wait of [latch.await, Deferred.await(deferred), Queue.take(queue), Pool.get(pool)]) {
        yield* start(wait.pipe(Effect.andThen(Effect.yieldNow), Effect.andThen(note(log, "woken"))))
      }
      yield* TestClock.adjust(1)
      yield* TestIdle.grant(1)
      expect(log).toHaveLength(4)
    })

    test("the caller is back on its own scheduler afterwards", function* (log) {
      const before = yield* Scheduler.Scheduler
      const after = Effect.andThen(steps(5, 1, Effect.yieldNow), Scheduler.Scheduler)
      const fiber = yield* start(Effect.andThen(idle(note(log, "idle")), after))
      yield* TestIdle.grant(1)
      expect(yield* Fiber.join(fiber)).toBe(before)
    })
  })

  test("10. nothing is lost or run twice when one fiber dies", function* (log) {
    const a = yield* start(idle(note(log, "a")))
    const b = yield* start(idle(Effect.sync(() => JSON.parse("{"))))
    const c = yield* start(idle(note(log, "c")))
    yield* TestIdle.grant()
    yield* TestClock.adjust(5000)
    expect(log).toEqual(["a", "c"])
    expect((yield* Fiber.awaitAll([a, b, c])).map((exit) => exit._tag)).toEqual(["Success", "Failure", "Success"])
    yield* expectNothingLeft
  })

  describe("11. nothing is left behind", () => {
    test("waiting fibers share one request and one timer, which go when they finish", function* () {
      for (let n = 0; n < 50; n++) yield* start(idle(steps(3, 1)))
      expect(yield* TestIdle.snapshot).toMatchObject({ pending: 50, armed: 2 })
      yield* TestIdle.drain
      yield* expectNothingLeft
    })

    test("work that is cancelled between periods never comes back", function* (log) {
      const fiber = yield* start(idle(steps(10, 1, note(log, "step"))))
      yield* TestIdle.grant(2)
      yield* Fiber.interrupt(fiber)
      yield* expectNothingLeft
      yield* TestIdle.grant()
      expect(log).toHaveLength(2)
    })

    test("work that cancels itself never comes back", function* (log) {
      yield* start(
        idle(
          Effect.andThen(
            Effect.withFiber((self) => Effect.sync(() => self.interruptUnsafe())),
            note(log, "late")
          )
        )
      )
      yield* TestIdle.grant()
      expect(log).toEqual([])
      yield* expectNothingLeft
    })
  })

  test("12. context stays with its owner", function* (log) {
    const storage = new AsyncLocalStorage<number>()
    const fork = Effect.runForkWith(yield* Effect.context<never>())
    const read = Effect.map(Effect.currentSpan, (span) => log.push([span.name, String(storage.getStore())]))
    for (let id = 0; id < 20; id++) {
      storage.run(id, () => fork(idle(steps(2, 1, Effect.orDie(read))).pipe(Effect.withSpan(String(id)))))
    }
    yield* TestIdle.drain
    expect(log).toHaveLength(40)
    for (const [span, store] of log as Array<Array<string>>) expect(store).toBe(span)
  })
})

describe("5. no starvation", () => {
  test("overdue work advances behind an endless job of higher priority", function* (log) {
    yield* start(endless(TestIdle.spend(1)).pipe(Idle.withIdleScheduler({ priority: -1 })))
    yield* start(
      endless(Effect.sync(() => log.push(TestIdle.spendUnsafe(1)))).pipe(Idle.withIdleScheduler({ timeout: 100 }))
    )
    for (let period = 0; period < 22; period++) yield* TestIdle.grant()
    expect(log.length / 1000).toBeCloseTo(0.05, 2)
  })

  test("overdue jobs share the ration", function* (log) {
    for (const name of "ab")
      yield* start(Idle.withIdleScheduler(endless(Effect.andThen(note(log, name), TestIdle.spend(1)))))
    yield* TestClock.adjust(1100)
    expect(log.join("")).toBe("ababab")
  })

  test("a timeout of Infinity turns it off, and one of zero or less is ignored", function* (log) {
    for (const timeout of [Infinity, 0, -5, "2 seconds"] as const) {
      yield* start(note(log, timeout).pipe(Idle.withIdleScheduler({ timeout })))
    }
    yield* TestClock.adjust(999)
    expect(log).toEqual([])
    yield* TestClock.adjust(500)
    expect(log).toEqual([0, -5])
    yield* TestClock.adjust("1 day")
    expect(log).toEqual([0, -5, "2 seconds"])
  })
})

describe("9. order", () => {
  const at = (priority: number) => Idle.withIdleScheduler({ priority })

  test("lower numbers run first, ties in arrival order", function* (log) {
    for (const [name, priority] of [
      ["d", 2],
      ["b", 1],
      ["c", 1],
      ["a", -1]
    ] as const)
      yield* start(at(priority)(note(log, name)))
    yield* TestIdle.grant()
    expect(log.join("")).toBe("abcd")
  })

  test("a priority survives yields and waits, and forks inherit it", function* (log) {
    const job = (name: string) =>
      Effect.gen(function* () {
        yield* Effect.sleep(5)
        yield* steps(2, 1, note(log, name))
        yield* Effect.yieldNow
        yield* Fiber.join(yield* Effect.forkChild(note(log, name.toUpperCase())))
      })
    yield* start(at(2)(job("b")))
    yield* TestIdle.grant()
    yield* start(at(1)(job("a")))
    yield* TestIdle.grant()
    yield* TestClock.adjust(5)
    yield* TestIdle.grant()
    expect(log.join("")).toBe("aaAbbB")
  })

  test("a fiber of low priority that is woken in a slice waits its turn", function* (log) {
    const deferred = yield* Deferred.make<void>()
    yield* start(at(5)(Effect.andThen(Deferred.await(deferred), note(log, "low"))))
    yield* TestIdle.grant()
    yield* start(at(0)(Effect.andThen(Deferred.succeed(deferred, undefined), note(log, "high"))))
    yield* TestIdle.grant()
    expect(log).toEqual(["high", "low"])
  })

  test("fibers that yield take turns, and yieldNowWith shifts one turn", function* (log) {
    const job = (name: string, priority: number) =>
      steps(2, 0, Effect.andThen(note(log, name), Effect.yieldNowWith(priority)))
    yield* start(Idle.withIdleScheduler(Effect.all([job("c", 1), job("a", 0), job("b", 0)], { concurrency: 3 })))
    yield* TestIdle.grant()
    expect(log.join("")).toBe("cababc")
  })
})
