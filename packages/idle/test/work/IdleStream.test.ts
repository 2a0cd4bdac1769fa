import { expect, it } from "@effect/vitest"
import { Effect, Fiber, Queue, Stream } from "effect"
import { paced } from "effect-idle/IdleStream"
import { assertIdle, TestIdle } from "effect-idle/testing"
import { TestClock } from "effect/testing"
import * as fc from "fast-check"
import { startIdle, test } from "../support/busy.ts"
import { expectNothingLeft, isDone, settle, start, steps } from "../support/basics.ts"

const numbers = (length: number) => Stream.fromIterable(Array.from({ length }, (_, index) => index))

/** Gives the sizes of the chunks, when each element costs `cost` ms downstream. */
const sizes = <E>(stream: Stream.Stream<number, E>, cost: (n: number) => number) =>
  stream.pipe(
    Stream.map((n) => TestIdle.spendUnsafe(cost(n))),
    Stream.chunks,
    Stream.map((chunk) => chunk.length),
    Stream.runCollect
  )

const finishIdle = Effect.fnUntraced(function* <A, E>(effect: Effect.Effect<A, E>) {
  const fiber = yield* startIdle(effect)
  while (!isDone(fiber)) yield* Effect.andThen(TestIdle.grant(5), TestClock.adjust(20))
  return yield* Fiber.join(fiber)
})

test("starts small, and grows to a slice's worth", function* () {
  const seen = yield* finishIdle(sizes(paced(numbers(199)), () => 1 / 8))
  expect(seen).toEqual([1, 2, 4, ...Array<number>(24).fill(8)])
  assertIdle.noSliceLongerThan(yield* TestIdle.snapshot, 3)
})

test("follows a change of cost, both ways", function* () {
  const seen = yield* finishIdle(sizes(paced(numbers(400)), (n) => (n >= 127 && n < 199 ? 1 / 4 : 1 / 32)))
  expect(seen.slice(4, 10)).toEqual([16, 32, 32, 32, 32, 4])
  expect(seen.slice(-5, -1)).toEqual([32, 32, 32, 32])
})

test("a chunk of free elements is small enough for a frame if they turn costly", function* () {
  yield* finishIdle(sizes(paced(numbers(20_000)), (n) => (n > 19_000 ? 0.1 : 0)))
  assertIdle.noSliceLongerThan(yield* TestIdle.snapshot, 16)
})

test("a very long stream of free elements earns chunks of a thousandth of its length", function* () {
  const seen = yield* finishIdle(sizes(paced(numbers(300_000)), () => 0))
  expect([Math.max(...seen.slice(0, 1000)), Math.max(...seen)]).toEqual([128, 292])
})

const waits: Record<string, (stream: Stream.Stream<number>) => Stream.Stream<number, unknown>> = {
  "a consumer that sleeps": (stream) =>
    Stream.mapArrayEffect(paced(stream), (chunk) => Effect.as(Effect.sleep(9), chunk)),
  "a slow source": (stream) =>
    paced(Stream.mapArrayEffect(Stream.rechunk(stream, 16), (chunk) => Effect.as(steps(2, 1), chunk))),
  "a fiber for each pull": (stream) => Stream.timeout(paced(stream), "1 hour")
}

for (const [name, pipeline] of Object.entries(waits)) {
  test(`${name} does not mislead it`, function* () {
    const seen = yield* finishIdle(sizes(pipeline(numbers(96)), () => 1 / 8))
    expect([Math.max(...seen), seen.length < 18]).toEqual([8, true])
  })
}

test("nor does other idle work", function* () {
  const [seen] = yield* finishIdle(
    Effect.all([sizes(paced(numbers(47)), () => 1 / 8), steps(30, 1)], { concurrency: 2 })
  )
  expect(seen).toEqual([1, 2, 4, 8, 8, 8, 8, 8])
})

test("holds no element back", function* (log) {
  const queue = yield* Queue.unbounded<number>()
  yield* start(Stream.runForEach(paced(Stream.fromQueue(queue)), (n) => Effect.sync(() => log.push(n))))
  for (const count of [50, 1, 3]) {
    yield* Queue.offerAll(queue, Array<number>(count).fill(0))
    yield* settle
    expect(log.splice(0)).toHaveLength(count)
  }
})

it("rejects what is not a stream", () => expect(() => paced([] as never)).toThrow("stream must be a Stream, got []"))

it("gives the elements, order, failure and interruption of the stream itself", () =>
  fc.assert(
    fc.asyncProperty(
      fc.array(fc.array(fc.nat(8), { minLength: 1, maxLength: 40 }), { maxLength: 5 }),
      fc.constantFrom("done", "fail", "die", "never"),
      fc.option(fc.nat(60)),
      async (chunks, end, take) => {
        const run = (pace: typeof paced) =>
          Effect.gen(function* () {
            const log: Array<unknown> = []
            const ends = { done: Stream.empty, fail: Stream.fail("no"), die: Stream.die("bug"), never: Stream.never }
            const fiber = yield* Stream.fromArrays(...chunks).pipe(
              Stream.concat<never, string, never>(ends[end]),
              Stream.ensuring(Effect.sync(() => log.push("closed"))),
              pace,
              Stream.take(take ?? Infinity),
              Stream.runForEach((n) => (log.push(n), TestIdle.spend(n / 16))),
              startIdle
            )
            yield* TestIdle.drain
            const exit = fiber.pollUnsafe()
            yield* Fiber.interrupt(fiber)
            yield* expectNothingLeft
            return [log, JSON.stringify(exit)]
          }).pipe(Effect.provide(TestIdle.layer), Effect.provide(TestClock.layer()), Effect.runPromise)
        expect(await run(paced)).toEqual(await run((stream) => stream))
      }
    ),
    { seed: 8, numRuns: 100 }
  ))
