import { describe, expect, it } from "@effect/vitest"
import { Cause, Deferred, Effect, Exit, Fiber, pipe } from "effect"
import { forEach, lendPriority, withoutIdleScheduler } from "effect-idle"
import { assertIdle, TestIdle } from "effect-idle/testing"
import { TestClock } from "effect/testing"
import * as fc from "fast-check"
import { promptly, startIdle, stayBusy, test } from "../support/busy.ts"
import { expectNothingLeft, isDone, start } from "../support/basics.ts"

const range = (length: number) => Array.from({ length }, (_, index) => index)

describe.each([1, 3, "unbounded"] as const)("with concurrency %s", (concurrency) => {
  const forms: Record<string, (n: number) => Effect.Effect<number>> = {
    "ready values": (n) => (TestIdle.spendUnsafe(0.5), Exit.succeed(n)),
    steps: (n) => Effect.as(TestIdle.spend(0.5), n),
    "fibers that yield": (n) => (TestIdle.spendUnsafe(0.5), Effect.as(Effect.yieldNow, n))
  }

  for (const [name, f] of Object.entries(forms)) {
    test(`${name} run in slices of idle time`, function* (log) {
      const fiber = yield* start(forEach(range(200), (n) => (log.push(n), f(n)), { concurrency }))
      yield* stayBusy()
      expect(log).toEqual([])
      yield* TestIdle.drain
      expect([yield* Fiber.join(fiber), log]).toEqual([range(200), range(200)])
      assertIdle.noSliceLongerThan(yield* TestIdle.snapshot, 3)
      yield* expectNothingLeft
    })
  }

  test("it needs no idle time inside withoutIdleScheduler, or for a lender", function* () {
    const job = forEach(new Set(range(50)), forms["fibers that yield"]!, { concurrency })
    expect(yield* promptly(withoutIdleScheduler(job))).toEqual(range(50))
    expect(yield* promptly(lendPriority(Fiber.join(yield* start(job))))).toEqual(range(50))
  })

  test("it is dual, can discard, and can run twice", function* () {
    const job = pipe(
      "ab",
      forEach((letter, index) => Effect.sync(() => letter + index), { concurrency })
    )
    const fiber = yield* start(Effect.all([job, job, forEach([1], Effect.succeed, { concurrency, discard: true })]))
    yield* TestIdle.drain
    expect(yield* Fiber.join(fiber)).toEqual([["a0", "b1"], ["a0", "b1"], undefined])
  })
})

test("a failure stops thousands of others, with no idle time", function* (log) {
  const wait = Effect.onInterrupt(Effect.never, () => Effect.sync(() => log.push("stopped")))
  const fiber = yield* start(forEach(range(2001), (n) => (n < 2000 ? wait : Effect.fail("no")), { concurrency: 5000 }))
  yield* TestIdle.drain
  expect([fiber.pollUnsafe(), log.length]).toEqual([Exit.fail("no"), 2000])
})

test("after a failure, none of a thousand others runs on, and all clean up", function* (log) {
  const ready = yield* Deferred.make<void>()
  let released = 0
  const f = (index: number) =>
    Deferred.await(ready).pipe(
      Effect.andThen(index === 0 ? Effect.fail("first") : Effect.sync(() => log.push(index))),
      Effect.ensuring(Effect.sync(() => released++))
    )
  const fiber = yield* start(forEach([...Array(1000).keys()], f, { concurrency: "unbounded" }))
  yield* TestIdle.drain
  yield* Deferred.succeed(ready, undefined)
  yield* TestIdle.drain
  expect([log, released, fiber.pollUnsafe()]).toEqual([[], 1000, Exit.fail("first")])
})

test("7. after a failure, a thousand others clean up with no more idle time", function* (log) {
  const ready = yield* Deferred.make<void>()
  const failing = Effect.andThen(Deferred.await(ready), Effect.fail("first"))
  const other = Effect.ensuring(
    Effect.never,
    Effect.sync(() => log.push(TestIdle.spendUnsafe(log.length === 0 ? 2 : 0)))
  )
  const job = forEach(range(1001), (index) => (index === 0 ? failing : other), { concurrency: "unbounded" })
  yield* startIdle(job)
  yield* TestIdle.drain
  yield* Deferred.succeed(ready, undefined)
  yield* TestIdle.grant(1)
  yield* stayBusy()
  expect(log).toHaveLength(1000)
})

test("a thousand others that are ahead of the caller in line stop too, when one is interrupted", function* (log) {
  const ready = yield* Deferred.make<void>()
  const fibers: Array<Fiber.Fiber<unknown, unknown>> = []
  const f = (index: number) =>
    Effect.withFiber((self) => (fibers.push(self), Effect.map(Deferred.await(ready), () => log.push(index))))
  const fiber = yield* start(forEach(range(1000), f, { concurrency: "unbounded" }))
  yield* TestIdle.drain
  yield* Deferred.succeed(ready, undefined)
  yield* Fiber.interrupt(fibers[0]!)
  yield* TestIdle.drain
  expect([log, fibers.filter(isDone).length, Exit.hasInterrupts(fiber.pollUnsafe()!)]).toEqual([[], 1000, true])
})

it("rejects bad arguments at the call", () => {
  expect(() => forEach(1 as never, Effect.succeed)).toThrow("self must be iterable, got 1")
  expect(() => forEach([], "f" as never)).toThrow("f must be a function")
  expect(() => forEach([], Effect.succeed, { concurrency: NaN })).toThrow("concurrency must be a number")
})

const item = fc.record({
  sleep: fc.nat(4),
  end: fc.constantFrom(...Array<string>(12).fill("value"), "ready", "ready", "fail", "die", "throw", "interrupt"),
  release: fc.constantFrom("quiet", "quiet", "slow", "die")
})

const program = fc.record({
  items: fc.array(item, { maxLength: 8 }),
  concurrency: fc.constantFrom(undefined, 0, 2, 3, "unbounded" as const),
  discard: fc.boolean(),
  uninterruptible: fc.boolean(),
  interruptAt: fc.option(fc.nat(4), { freq: 2 })
})

type Program = typeof program extends fc.Arbitrary<infer A> ? A : never

/** Gives the outcome, and what happened in each millisecond. */
const trace = (subject: typeof forEach, { interruptAt, items, uninterruptible, ...options }: Program) =>
  Effect.gen(function* () {
    const log: Array<string> = []
    const note = (event: string) => Effect.sync(() => void log.push(event))
    const f = ({ end, release, sleep }: Program["items"][number], index: number): Effect.Effect<number, string> => {
      log.push(`call ${index}`)
      if (end === "throw") throw `thrown ${index}`
      if (end === "ready") return Exit.succeed(index)
      const ends = { value: Effect.succeed(index), fail: Effect.fail(`failed ${index}`), die: Effect.die(index) }
      // No two wake in the same millisecond, so the order is defined.
      return Effect.sleep(sleep && sleep * 256 + 2 ** index).pipe(
        Effect.andThen(ends[end as "value"] ?? Effect.interrupt),
        Effect.ensuring(note(`end ${index}`)),
        Effect.onInterrupt(() =>
          release === "die" ? Effect.die(`release ${index}`) : Effect.sleep(+(release === "slow"))
        )
      )
    }
    const job = subject(items, f, options)
    const fiber = yield* start(uninterruptible ? Effect.uninterruptible(job) : job)
    for (let round = 0; yield* TestIdle.drain, !isDone(fiber); round++) {
      const next = (yield* TestClock.testClockWith(Effect.succeed)).stateUnsafe()
      if (round === interruptAt) fiber.interruptUnsafe()
      else yield* TestClock.setTime(next.sleeps[0]![0])
    }
    yield* expectNothingLeft
    const exit = fiber.pollUnsafe()!
    const describe = (reason: Cause.Reason<string>) =>
      Cause.isInterruptReason(reason)
        ? "interrupt"
        : `${reason._tag} ${String(Cause.squash(Cause.fromReasons([reason])))}`
    return { log, outcome: Exit.isSuccess(exit) ? exit.value : new Set(exit.cause.reasons.map(describe)) }
  }).pipe(Effect.provide(TestIdle.layer), Effect.provide(TestClock.layer()), Effect.runPromise)

it("gives the results, order, failure and interruption of Effect.forEach", () =>
  fc.assert(
    fc.asyncProperty(program, async (input) => {
      expect(await trace(forEach, input)).toEqual(await trace(Effect.forEach, input))
    }),
    { seed: 7, numRuns: 200 }
  ))
