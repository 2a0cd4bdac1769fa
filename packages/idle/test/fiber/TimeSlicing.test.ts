// Work that somebody waits for, a limit on a job's share, and progress.
import { describe, expect, it } from "@effect/vitest"
import { Effect, Exit, Fiber, PubSub, Scheduler, Semaphore, Stream } from "effect"
import * as Idle from "effect-idle"
import * as IdleArray from "effect-idle/IdleArray"
import * as Observability from "effect-idle/Observability"
import { TestIdle } from "effect-idle/testing"
import { TestClock } from "effect/testing"
import { finish, idle, promptly, startIdle, stayBusy, test } from "../support/busy.ts"
import { endless, expectNothingLeft, isDone, note, start, steps } from "../support/basics.ts"

const range = (length: number) => Array.from({ length }, (_, index) => index)

/** Runs a job that logs each millisecond, beside a fiber that yields. Gives the longest run that the two leave unbroken. */
const longestBlock = Effect.fnUntraced(function* (log: Array<unknown>, job: Effect.Effect<unknown>) {
  const blocks: Array<number> = []
  const turn = Effect.sync(() => blocks.push(log.splice(0).length))
  const other = yield* start(endless(Effect.andThen(Effect.yieldNow, turn)))
  yield* promptly(job)
  yield* Effect.andThen(Fiber.interrupt(other), turn)
  return { longest: Math.max(...blocks), all: blocks.reduce((sum, block) => sum + block) }
})

describe("withTimeSlicing", () => {
  const jobs: Record<string, (log: Array<unknown>) => Effect.Effect<unknown>> = {
    steps: (log) => steps(60, 1, note(log, "step")),
    IdleArray: (log) => IdleArray.map(range(60), () => log.push(TestIdle.spendUnsafe(1))),
    forEach: (log) => Idle.forEach(range(60), () => steps(1, 1, note(log, "step")), { concurrency: 4 })
  }

  for (const [name, job] of Object.entries(jobs)) {
    test(`runs ${name} with no idle time, and gives the thread back every 2 ms`, function* (log) {
      const { all, longest } = yield* longestBlock(log, Idle.withTimeSlicing(job(log)))
      expect(all).toBe(60)
      expect(longest).toBeLessThanOrEqual(4)
      yield* expectNothingLeft
    })
  }

  test("needs no idle time inside a job, which is idle again afterwards", function* (log) {
    yield* startIdle(Effect.andThen(Idle.withTimeSlicing(steps(20, 1, note(log, "sliced"))), note(log, "idle")))
    yield* TestIdle.grant(1)
    yield* stayBusy()
    expect(log).toEqual(Array(20).fill("sliced"))
    yield* TestIdle.grant()
    expect(log.at(-1)).toBe("idle")
  })

  test("leaves a job inside it idle, until that is promoted", function* (log) {
    const job = Effect.flatMap(Idle.idleUntilUrgent(steps(5, 1, note(log, "promoted"))), (result) => result)
    const fiber = yield* start(Idle.withTimeSlicing(Effect.all([job, idle(note(log, "idle"))])))
    yield* stayBusy()
    expect([log.splice(0), isDone(fiber)]).toEqual([Array(5).fill("promoted"), false])
    yield* TestIdle.grant()
    yield* finish(fiber)
    expect(log).toEqual(["idle"])
  })

  test("can lend its priority", function* () {
    const fiber = yield* startIdle(Effect.as(steps(20, 1), 7))
    expect(yield* promptly(Idle.withTimeSlicing(Idle.lendPriority(Fiber.join(fiber))))).toBe(7)
  })

  test("keeps its place at a semaphore", function* (log) {
    const lock = yield* Semaphore.make(0)
    yield* start(Idle.withTimeSlicing(lock.withPermit(note(log, "sliced"))))
    yield* stayBusy()
    yield* start(lock.withPermit(note(log, "normal")))
    yield* Effect.andThen(lock.release(1), stayBusy())
    expect(log).toEqual(["sliced", "normal"])
  })

  test("goes ahead of an idle job at a semaphore", function* (log) {
    const lock = yield* Semaphore.make(0)
    yield* startIdle(lock.withPermit(note(log, "idle")))
    yield* TestIdle.grant()
    yield* start(Idle.withTimeSlicing(lock.withPermit(note(log, "sliced"))))
    yield* Effect.all([stayBusy(), lock.release(1), stayBusy()])
    expect(log).toEqual(["sliced"])
  })

  test("leaves a job inside it idle under a context that another job captured", function* (log) {
    const captured = yield* startIdle(Effect.context<never>())
    yield* TestIdle.grant()
    const job = Effect.provideContext(Idle.withIdleScheduler(note(log, "idle")), yield* Fiber.join(captured))
    yield* start(Idle.withTimeSlicing(job))
    yield* stayBusy()
    expect(log).toEqual([])
    yield* TestIdle.grant()
    expect(log).toEqual(["idle"])
  })

  test("keeps the order of its fibers", function* () {
    const hub = yield* PubSub.unbounded<number>()
    const subscriber = Effect.andThen(steps(9, 1), Stream.runCollect(Stream.take(Stream.fromPubSub(hub), 2)))
    const both = Effect.all([subscriber, PubSub.publishAll(hub, [1, 2])], { concurrency: 2 })
    expect(yield* promptly(Idle.withTimeSlicing(both))).toEqual([[1, 2], true])
  })

  test("can be interrupted", function* (log) {
    const fiber = yield* start(Idle.withTimeSlicing(Effect.ensuring(endless(TestIdle.spend(1)), note(log, "stopped"))))
    yield* Effect.andThen(stayBusy(1), Fiber.interrupt(fiber))
    expect(log).toEqual(["stopped"])
  })

  it("works under runSync, and rejects what is no effect", () => {
    expect(Effect.runSync(Idle.withTimeSlicing(Effect.sync(() => 1)))).toBe(1)
    expect(() => Idle.withTimeSlicing(1 as never)).toThrow("effect must be an Effect, got 1")
  })
})

describe("maxShare", () => {
  const step = (log: Array<unknown>) => Effect.sync(() => log.push(TestIdle.spendUnsafe(1)))

  const starts: Record<string, (log: Array<unknown>, maxShare: number) => ReturnType<typeof start>> = {
    "a job": (log, maxShare) => start(Idle.withIdleScheduler({ maxShare })(endless(step(log)))),
    "a job with other jobs inside it": (log, maxShare) => {
      const inner = Idle.withIdleScheduler({ priority: 1 })(endless(step(log)))
      return start(Idle.withIdleScheduler({ maxShare })(Effect.all([inner, inner], { concurrency: 2 })))
    },
    "a Layer": (log, maxShare) => start(Effect.provide(endless(step(log)), Idle.layer({ maxShare }))),
    "a queue": (log, maxShare) =>
      Effect.flatMap(Idle.makeIdleQueue({ maxShare }), (queue) =>
        Effect.andThen(Effect.replicateEffect(queue.pushTask(step(log)), 400), Effect.never)
      ).pipe(Effect.scoped, start)
  }

  for (const [name, begin] of Object.entries(starts)) {
    for (const maxShare of [0.1, 0.5]) {
      test(`holds ${name} to ${maxShare} of an idle thread`, function* (log) {
        const { now } = yield* Idle.Host
        yield* begin(log, maxShare)
        while (now() < 400) yield* Effect.andThen(TestIdle.grant(), TestClock.adjust(1))
        expect(log.length / now()).toBeGreaterThan(maxShare * 0.9)
        expect(log.length / now()).toBeLessThan(maxShare * 1.1)
      })
    }
  }

  test("a job that rests asks for no idle time, and is interrupted at once", function* (log) {
    const fiber = yield* starts["a job"]!(log, 0.01)
    yield* TestIdle.grant()
    expect(yield* TestIdle.snapshot).toMatchObject({ pending: 0, armed: 1 })
    yield* Fiber.interrupt(fiber)
    yield* expectNothingLeft
  })

  it.each([0, 1.5, NaN])("rejects %d", (maxShare) => {
    expect(() => Idle.withIdleScheduler({ maxShare })).toThrow(
      `maxShare must be above 0 and at most 1, got ${maxShare}`
    )
    expect(() => Idle.layer({ maxShare })).toThrow("maxShare must be")
  })
})

describe.each([1, 3])("forEach's onProgress, with concurrency %d", (concurrency) => {
  const run = Effect.fnUntraced(function* (items: Iterable<number>, f: (n: number) => Effect.Effect<unknown, string>) {
    const { now } = yield* Idle.Host
    const calls: Array<{ at: number; done: number; total: number | undefined }> = []
    const onProgress = (done: number, total: number | undefined) => calls.push({ at: now(), done, total })
    const fiber = yield* start(Idle.forEach(items, f, { concurrency, onProgress }))
    yield* TestIdle.drain
    return { calls, exit: fiber.pollUnsafe()! }
  })

  test("is called once in 16 ms, and at the end", function* () {
    const { calls } = yield* run(range(50), () => TestIdle.spend(1))
    expect(calls).toEqual([16, 32, 48, 50].map((done) => ({ at: done, done, total: 50 })))
  })

  test("has a total for a Set and for no elements, and none for an iterator", function* () {
    for (const [items, done, total] of [
      [new Set([1, 2]), 2, 2],
      [[], 0, 0],
      [range(3).values(), 3, undefined]
    ] as const) {
      expect((yield* run(items, Effect.succeed)).calls).toMatchObject([{ done, total }])
    }
  })

  test("does not report an end after a failure", function* () {
    expect(yield* run(range(3), () => Effect.fail("no"))).toEqual({ calls: [], exit: Exit.fail("no") })
  })
})

it("forEach rejects an onProgress that is no function", () => {
  expect(() => Idle.forEach([], Effect.succeed, { onProgress: 1 as never })).toThrow("onProgress must be a function")
})

it("time-sliced work takes its turns on the scheduler that the user chose", () => {
  const tasks: Array<() => void> = []
  const scheduler = new Scheduler.MixedScheduler("async", (task) => (tasks.push(task), () => {}))
  const fiber = Effect.runFork(Idle.withTimeSlicing(Effect.sync(() => "done")), { scheduler })
  for (const task of tasks) task()
  expect(fiber.pollUnsafe()).toEqual(Exit.succeed("done"))
})

test("time-sliced work that is interrupted while it waits leaves no task behind", function* (log) {
  const fibers = yield* Effect.replicateEffect(start(Idle.withTimeSlicing(steps(5, 1))), 3)
  yield* Observability.observe({ onTask: () => log.push("task") })
  for (const fiber of fibers) fiber.interruptUnsafe()
  yield* stayBusy()
  expect([log, (yield* TestIdle.snapshot).errors]).toEqual([[], []])
})
