// Guarantee 7: clean-up never waits, with all that it forks, and nothing else passes for clean-up.
import { describe, expect } from "@effect/vitest"
import { Deferred, Effect, Exit, Fiber, Latch, Scheduler, Scope } from "effect"
import { withoutIdleScheduler } from "effect-idle"
import { TestIdle } from "effect-idle/testing"
import { TestClock } from "effect/testing"
import { finish, idle, promptly, startIdle, stayBusy, test } from "../support/busy.ts"
import { expectNothingLeft, isDone, note, start, steps } from "../support/basics.ts"

type Body = Effect.Effect<unknown, string>
type Job = Effect.Effect<unknown>

const finalizers: Record<string, (body: Body, release: Job) => Body> = {
  ensuring: (body, release) => Effect.ensuring(body, release),
  onExit: (body, release) => Effect.onExit(body, () => Effect.asVoid(release)),
  acquireRelease: (body, release) =>
    Effect.acquireRelease(Effect.void, () => release).pipe(Effect.andThen(body), Effect.scoped),
  acquireUseRelease: (body, release) =>
    Effect.acquireUseRelease(
      Effect.void,
      () => body,
      () => Effect.asVoid(release)
    )
}

const forks: Record<string, (job: Job) => Job> = {
  "a concurrent forEach": (job) => Effect.forEach([steps(2, 1), job], (part) => part, { concurrency: 2 }),
  forkChild: (job) => Effect.flatMap(Effect.forkChild(job), Fiber.join),
  race: (job) => Effect.race(Effect.never, job),
  timeout: (job) => Effect.timeoutOption(job, "1 hour"),
  "a fork of a fork": (job) => Effect.race(Effect.never, Effect.flatMap(Effect.forkChild(job), Fiber.join))
}

const ends: Record<string, Body> = { success: Effect.void, failure: Effect.fail("no") }

describe.each(Object.entries(finalizers))("7. clean-up never waits: %s", (_, withFinalizer) => {
  describe.each(Object.entries(forks))("with %s", (_fork, fork) => {
    // The first sleep outlasts the period, so the finalizer forks on a busy thread.
    const release = (log: Array<unknown>) =>
      Effect.andThen(Effect.sleep(10), fork(Effect.all([steps(2, 1, Effect.yieldNow), note(log, "released")])))

    for (const [name, end] of Object.entries(ends)) {
      test(`after ${name}, and what follows is idle work again`, function* (log) {
        const after = Effect.andThen(note(log, "after"), fork(note(log, "forked after")))
        const fiber = yield* startIdle(Effect.andThen(Effect.exit(withFinalizer(end, release(log))), after))
        yield* TestIdle.grant()
        yield* TestClock.adjust(10)
        yield* stayBusy()
        expect(log).toEqual(["released"])
        yield* TestIdle.grant()
        expect(log).toEqual(["released", "after", "forked after"])
        expect(isDone(fiber)).toBe(true)
        yield* expectNothingLeft
      })
    }

    test("after an interruption", function* (log) {
      const fiber = yield* startIdle(withFinalizer(Effect.never, release(log)))
      yield* TestIdle.grant()
      fiber.interruptUnsafe()
      yield* TestClock.adjust(10)
      yield* stayBusy()
      expect(log).toEqual(["released"])
      expect(Exit.hasInterrupts(fiber.pollUnsafe()!)).toBe(true)
      yield* expectNothingLeft
    })
  })
})

describe.each(["sequential", "parallel"] as const)("7. closing a %s scope", (strategy) => {
  const closeOf = Effect.fnUntraced(function* (log: Array<unknown>) {
    const scope = yield* Scope.make(strategy)
    const release = Effect.andThen(Effect.sleep(10), Effect.race(Effect.never, note(log, "released")))
    yield* Effect.replicateEffect(Scope.addFinalizer(scope, release), 3)
    return Scope.close(scope, Exit.void)
  })

  for (const interrupted of [false, true]) {
    test(`runs every finalizer with no idle time${interrupted ? ", after an interruption" : ""}`, function* (log) {
      const close = yield* closeOf(log)
      const fiber = yield* startIdle(Effect.ensuring(interrupted ? Effect.never : Effect.void, close))
      yield* TestIdle.grant()
      if (interrupted) fiber.interruptUnsafe()
      for (let finalizer = 0; finalizer < 3; finalizer++) yield* Effect.andThen(stayBusy(), TestClock.adjust(10))
      yield* stayBusy()
      expect(log).toHaveLength(3)
    })
  }
})

describe("7. an uninterruptible job is idle work", () => {
  const operators: Record<string, (job: Job) => Job> = {
    "no operator": (job) => job,
    asVoid: Effect.asVoid,
    as: Effect.as(1),
    map: Effect.map(() => 1),
    "andThen(Effect.void)": Effect.andThen(Effect.void),
    "tap(Effect.void)": Effect.tap(Effect.void),
    exit: Effect.exit,
    ignore: (job) => Effect.ignore(job),
    ensuring: Effect.ensuring(Effect.void)
  }

  describe.each(Object.entries(operators))("under %s", (_, last) => {
    for (const forked of [false, true]) {
      test(forked ? "and so is what it forks" : "until it is interrupted", function* (log) {
        const work = steps(40, 1, note(log, "step"))
        const fiber = yield* startIdle(Effect.uninterruptible(last(forked ? forks.forkChild!(work) : work)))
        yield* TestIdle.grant(5)
        yield* stayBusy()
        expect(log).toHaveLength(5)
        if (forked) yield* TestIdle.drain
        else fiber.interruptUnsafe()
        yield* Effect.exit(finish(fiber))
        expect(log).toHaveLength(40)
        yield* expectNothingLeft
      })
    }
  })
})

test("7. a finalizer that leaves the idle scheduler and comes back loses no wake-up", function* (log) {
  const release = Effect.all([
    Effect.sleep(1),
    withoutIdleScheduler(Effect.void),
    Effect.yieldNow,
    note(log, "released")
  ])
  const fiber = yield* startIdle(Effect.ensuring(Effect.void, release))
  yield* TestIdle.grant()
  yield* TestClock.adjust(1)
  yield* stayBusy()
  expect(log).toEqual(["released"])
  yield* TestIdle.drain
  expect(isDone(fiber)).toBe(true)
})

describe.each(Object.entries(forks))("7. an interrupted fiber's children need no idle time: %s", (_, fork) => {
  const sections: Record<string, (job: Job) => Job> = {
    "an acquire": (job) => Effect.scoped(Effect.acquireRelease(job, () => Effect.void)),
    "an uninterruptible section": Effect.uninterruptible
  }

  for (const [name, section] of Object.entries(sections)) {
    for (const [state, period] of Object.entries({ asleep: 50, paused: 3 })) {
      test(`${state} in ${name}`, function* (log) {
        const child = Effect.all([steps(5, 1), Effect.sleep(20), steps(5, 1), note(log, "ended")])
        const fiber = yield* startIdle(Effect.andThen(section(fork(child)), Effect.never))
        yield* TestIdle.grant(period)
        fiber.interruptUnsafe()
        yield* stayBusy()
        yield* TestClock.adjust(20)
        yield* stayBusy()
        expect([log, isDone(fiber)]).toEqual([["ended"], true])
        yield* expectNothingLeft
      })
    }
  }
})

describe("7. a fiber that a finalizer awaits needs no idle time", () => {
  const waits: Record<string, (worker: Fiber.Fiber<unknown>, done: Deferred.Deferred<void>) => Job> = {
    "Fiber.await": (worker) => Fiber.await(worker),
    "Fiber.join under a timeout": (worker) => Effect.timeoutOption(Fiber.join(worker), "1 hour"),
    "a Deferred": (_, done) => Deferred.await(done)
  }

  describe.each(Object.entries(waits))("by %s", (name, wait) => {
    // Nothing tells which other job will complete a Deferred.
    for (const owner of name === "a Deferred" ? ["the same job"] : ["the same job", "another job"]) {
      for (const interrupted of [false, true]) {
        test(`in ${owner}, after ${interrupted ? "an interruption" : "success"}`, function* (log) {
          const [closing, done] = [yield* Latch.make(), yield* Deferred.make<void>()]
          const flush = Effect.all([closing.await, steps(20, 1, note(log, "step")), Deferred.succeed(done, undefined)])
          const outsider = owner === "another job" ? yield* startIdle(flush) : undefined
          const job = Effect.gen(function* () {
            const worker = outsider ?? (yield* Effect.forkScoped(flush))
            // The sleep outlasts the period, so the wait begins on a busy thread.
            const release = Effect.all([Effect.sleep(10), closing.open, wait(worker, done), note(log, "released")])
            yield* Effect.addFinalizer(() => release)
            yield* interrupted ? Effect.never : Effect.yieldNow
          })
          const fiber = yield* startIdle(Effect.scoped(job))
          yield* TestIdle.grant()
          if (interrupted) fiber.interruptUnsafe()
          yield* TestClock.adjust(10)
          yield* stayBusy()
          expect(log).toEqual([...Array<string>(20).fill("step"), "released"])
        })
      }
    }
  })
})

describe("7. another job stays idle while a finalizer only", () => {
  const releases: Record<string, Job> = {
    sleeps: Effect.sleep(20),
    "sleeps under a timeout": forks.timeout!(Effect.sleep(20)),
    "joins a fork that sleeps": forks.forkChild!(Effect.sleep(20))
  }

  for (const [name, release] of Object.entries(releases)) {
    test(name, function* (log) {
      const fiber = yield* startIdle(Effect.ensuring(Effect.never, release))
      yield* TestIdle.grant()
      yield* startIdle(steps(40, 1, note(log, "step")))
      yield* TestIdle.grant(2)
      fiber.interruptUnsafe()
      yield* stayBusy()
      expect([log.length, isDone(fiber)]).toEqual([2, false])
      yield* TestClock.adjust(20)
      yield* stayBusy()
      expect([log.length, isDone(fiber)]).toEqual([2, true])
    })
  }
})

test("7. a finalizer's wait reaches a fork whose parent has ended", function* (log) {
  const [closing, done] = [yield* Latch.make(), yield* Deferred.make<void>()]
  const worker = Effect.all([closing.await, note(log, "flushed"), Deferred.succeed(done, undefined)])
  const job = Effect.gen(function* () {
    yield* Effect.all([Effect.andThen(Effect.yieldNow, Effect.forkScoped(worker)), Effect.void], { concurrency: 2 })
    yield* Effect.addFinalizer(() => Effect.andThen(closing.open, Deferred.await(done)))
    return yield* Effect.never
  })
  const fiber = yield* startIdle(Effect.scoped(job))
  yield* TestIdle.grant()
  yield* promptly(Fiber.interrupt(fiber))
  expect(log).toEqual(["flushed"])
})

test("7. clean-up does not depend on the scheduler of an earlier job's caller", function* (log) {
  const job = Effect.ensuring(Effect.void, Effect.andThen(Effect.sleep(10), note(log, "released")))
  const stopped = new Scheduler.MixedScheduler("async", () => () => {})
  const earlier = yield* start(Effect.provideService(idle(job), Scheduler.Scheduler, stopped))
  yield* startIdle(job)
  yield* TestIdle.grant()
  yield* TestClock.adjust(10)
  yield* stayBusy()
  expect([log, isDone(earlier)]).toEqual([["released"], false])
  yield* TestIdle.drain
})
