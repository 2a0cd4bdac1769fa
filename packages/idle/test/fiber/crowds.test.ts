// What holds for one caller holds for many.
import { describe, expect } from "@effect/vitest"
import { Deferred, Effect, Exit, Fiber, Layer, Scope, Semaphore } from "effect"
import * as Idle from "effect-idle"
import * as Observability from "effect-idle/Observability"
import { TestIdle } from "effect-idle/testing"
import { TestClock } from "effect/testing"
import { finish, promptly, startIdle, stayBusy, test } from "../support/busy.ts"
import { endless, isDone, note, start, steps } from "../support/basics.ts"

const many = <A, R>(count: number, make: (index: number) => Effect.Effect<A, never, R>) =>
  Effect.forEach(Array.from({ length: count }), (_, index) => make(index))

const slicesOf = Effect.fnUntraced(function* () {
  const slices: Array<Observability.Slice> = []
  yield* Observability.observe({ onSlice: (slice) => slices.push(slice) })
  return slices
})

describe("time-sliced work", () => {
  test("gives normal work a turn after one slice, however many callers there are", function* () {
    const { now } = yield* Idle.Host
    const fibers = yield* many(50, () => start(Idle.withTimeSlicing(steps(20, 0.25))))
    let longest = 0
    while (!fibers.every(isDone)) {
      const before = now()
      yield* Effect.yieldNow
      longest = Math.max(longest, now() - before)
    }
    expect(now()).toBe(250)
    expect(longest).toBeLessThanOrEqual(2.25)
  })

  test("that has just begun or woken goes before work that has used up a slice", function* () {
    const { now } = yield* Idle.Host
    const signal = yield* Deferred.make<void>()
    const short = Effect.map(steps(2, 0.25), now)
    const woken = yield* start(Idle.withTimeSlicing(Effect.all([steps(20, 0.25), Deferred.await(signal), short])))
    yield* many(10, () => start(Idle.withTimeSlicing(endless(TestIdle.spend(0.25)))))
    while (now() < 100) yield* Effect.yieldNow
    const begunAt = now()
    expect((yield* Idle.withTimeSlicing(short)) - begunAt).toBeLessThanOrEqual(3)
    const wokenAt = now()
    yield* Deferred.succeed(signal, undefined)
    expect((yield* Fiber.join(woken))[2] - wokenAt).toBeLessThanOrEqual(3)
  })

  test("that is short cannot starve long work", function* () {
    const { now } = yield* Idle.Host
    const long = yield* start(Idle.withTimeSlicing(steps(80, 0.25)))
    yield* many(20, () => start(endless(Effect.andThen(Idle.withTimeSlicing(steps(4, 0.25)), Effect.yieldNow))))
    while (!isDone(long) && now() < 500) yield* Effect.yieldNow
    expect(now()).toBeLessThan(100)
  })
})

describe("lending", () => {
  test("ends only when the last of many lenders has gone", function* (log) {
    const job = yield* startIdle(endless(Effect.andThen(note(log, "step"), TestIdle.spend(1))))
    const [last, ...others] = yield* many(2000, () => start(Idle.lendPriority(Fiber.join(job))))
    yield* Fiber.interruptAll(others)
    log.length = 0
    yield* stayBusy(1)
    expect(log).not.toEqual([])
    yield* Fiber.interrupt(last!)
    log.length = 0
    yield* stayBusy(1)
    expect(log).toEqual([])
  })

  test("goes on through a chain when a lender to its last link has gone", function* (log) {
    const last = yield* startIdle(endless(Effect.andThen(note(log, "step"), TestIdle.spend(1))))
    const first = yield* startIdle(Fiber.join(last))
    yield* start(Idle.lendPriority(Fiber.join(first)))
    const direct = yield* start(Idle.lendPriority(Fiber.join(last)))
    yield* stayBusy(1)
    yield* Fiber.interrupt(direct)
    log.length = 0
    yield* stayBusy(1)
    expect(log).not.toEqual([])
  })

  test("ends a wait for whenIdle that the job had begun", function* () {
    const job = yield* startIdle(Effect.scoped(Idle.whenIdle()))
    yield* TestIdle.grant(1)
    expect(isDone(job)).toBe(false)
    expect(yield* promptly(Idle.lendPriority(Fiber.join(job)))).toMatchObject({ didTimeout: true })
  })

  test("leaves the order of the fibers that it reaches as it was", function* (log) {
    const job = yield* startIdle(
      Effect.all([steps(3, 0, note(log, "a")), steps(3, 0, note(log, "b"))], { concurrency: 2 })
    )
    yield* promptly(Idle.lendPriority(Effect.andThen(Fiber.join(job), note(log, "end"))))
    expect(log.join("")).toBe("aaabbbend")
  })

  test("by a thousand callers reaches a job of a thousand fibers", function* () {
    const job = yield* startIdle(Effect.replicateEffect(steps(3, 0), 1000, { concurrency: "unbounded" }))
    const lenders = yield* many(1000, () => start(Idle.lendPriority(Fiber.join(job))))
    expect(yield* promptly(Fiber.joinAll(lenders))).toHaveLength(1000)
  })

  test("follows a chain of waits that is deeper than the call stack", function* () {
    let last = yield* startIdle(Effect.andThen(Effect.sleep(1), Effect.as(steps(5, 1), 0)))
    for (let count = 0; count < 10_000; count++) {
      last = yield* startIdle(Effect.flatMap(Fiber.join(last), (depth) => Effect.as(Effect.yieldNow, depth + 1)))
    }
    yield* TestIdle.drain
    yield* TestClock.adjust(1)
    expect(yield* Idle.lendPriority(Fiber.join(last))).toBe(10_000)
  })

  test("ends although the fibers that it reached wait for each other", function* (log) {
    const fibers: Array<Fiber.Fiber<unknown>> = []
    const work = Effect.forkChild(endless(Effect.andThen(note(log, "step"), TestIdle.spend(1))))
    for (const other of [1, 0]) {
      fibers.push(
        yield* startIdle(
          Effect.andThen(
            work,
            Effect.suspend(() => Fiber.join(fibers[other]!))
          )
        )
      )
    }
    yield* TestIdle.grant(4)
    const lender = yield* start(Idle.lendPriority(Fiber.join(fibers[0]!)))
    yield* stayBusy(1)
    expect(log.length).toBeGreaterThan(10)
    yield* Fiber.interrupt(lender)
    log.length = 0
    yield* stayBusy(1)
    expect(log).toEqual([])
  })
})

test("a thousand finalizers that wait for one permit end with no idle time", function* (log) {
  const lock = yield* Semaphore.make(1)
  const one = Effect.ensuring(Effect.never, lock.withPermit(Effect.andThen(Effect.yieldNow, note(log, "closed"))))
  const job = yield* startIdle(Effect.replicateEffect(one, 1000, { concurrency: "unbounded" }))
  yield* TestIdle.drain
  yield* Fiber.interrupt(job)
  expect(log).toHaveLength(1000)
})

describe("a maxShare holds for all that is inside it:", () => {
  const spin = endless(TestIdle.spend(0.25))
  const inside = {
    "ten jobs with limits of their own": Effect.replicateEffect(Idle.withIdleScheduler({ maxShare: 0.1 })(spin), 10, {
      concurrency: "unbounded"
    }),
    "a Layer with a higher one": Effect.provide(spin, Idle.layer({ maxShare: 0.9 })),
    "a queue of short tasks": Effect.flatMap(Idle.makeIdleQueue(), (queue) =>
      Effect.andThen(Effect.replicateEffect(queue.pushTask(TestIdle.spend(0.25)), 2000), Effect.never)
    ),
    "a loop around whenIdle": endless(Effect.andThen(Idle.whenIdle(), TestIdle.spend(1)))
  }

  for (const [name, work] of Object.entries(inside)) {
    test(name, function* () {
      const { now } = yield* Idle.Host
      const slices = yield* slicesOf()
      yield* start(Idle.withIdleScheduler({ maxShare: 0.2 })(Effect.scoped(work as Effect.Effect<unknown>)))
      while (now() < 1000) yield* Effect.andThen(TestIdle.grant(), TestClock.adjust(1))
      const share = slices.reduce((sum, slice) => sum + slice.duration, 0) / now()
      expect(share).toBeGreaterThan(0.17)
      expect(share).toBeLessThan(0.21)
    })
  }
})

test("observers see time-sliced and urgent work, and which it is", function* (log) {
  yield* Observability.observe({ onStep: ({ duration, kind }) => duration > 0 && log.push([kind, duration]) })
  yield* promptly(Idle.withTimeSlicing(Effect.andThen(TestIdle.spend(80), Effect.void)))
  yield* promptly(Idle.lendPriority(Fiber.join(yield* startIdle(TestIdle.spend(70)))))
  yield* startIdle(TestIdle.spend(60))
  yield* TestIdle.drain
  expect(log).toEqual([
    ["time-sliced", 80],
    ["urgent", 70],
    [undefined, 60]
  ])
})

describe("a promotion", () => {
  /** Runs `work` inside this many Layers, one in another. */
  const nested = (depth: number, work: Effect.Effect<unknown>): Effect.Effect<unknown> =>
    depth === 0
      ? work
      : Effect.provide(
          Effect.suspend(() => nested(depth - 1, work)),
          Layer.fresh(Idle.layer())
        )

  test("reaches work that is hundreds of schedulers deep", function* (log) {
    const read = yield* Idle.idleUntilUrgent(nested(300, Effect.andThen(note(log, "begun"), steps(100, 1))))
    while (log.length === 0) yield* TestIdle.grant(2)
    yield* promptly(read)
  })

  test("of an inner scheduler leaves the outer one's work idle", function* (log) {
    const scope = yield* Scope.make()
    const outer = yield* startIdle(
      Effect.gen(function* () {
        const context = yield* Scope.provide(Layer.build(Idle.layer()), scope)
        yield* Effect.forkChild(Effect.provide(steps(50, 1, note(log, "inner")), context))
        yield* steps(50, 1, note(log, "outer"))
      })
    )
    yield* TestIdle.grant(4)
    const outerSteps = log.filter((name) => name === "outer").length
    yield* promptly(Scope.close(scope, Exit.void))
    yield* stayBusy()
    expect(log.filter((name) => name === "outer")).toHaveLength(outerSteps)
    expect(isDone(outer)).toBe(false)
  })

  test("reaches a fork that outlived the inner work that made it", function* (log) {
    const forked = yield* Deferred.make<Fiber.Fiber<unknown>>()
    const inner = Effect.flatMap(Effect.forkDetach(steps(100, 1, note(log, "step"))), (fork) =>
      Deferred.succeed(forked, fork)
    )
    const read = yield* Idle.idleUntilUrgent(
      Effect.andThen(Idle.idleUntilUrgent(inner), Effect.flatMap(Deferred.await(forked), Fiber.join))
    )
    yield* TestIdle.grant(5)
    expect(log.length).toBeLessThan(10)
    yield* finish(yield* start(read))
    expect(log).toHaveLength(100)
  })
})
