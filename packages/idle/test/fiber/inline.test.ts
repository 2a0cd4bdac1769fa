// Guarantee 4 for work that Effect runs without a step, and for promises.
import { describe, expect } from "@effect/vitest"
import { Effect, Exit, Fiber } from "effect"
import { checkpoint } from "effect-idle"
import { assertIdle, TestIdle } from "effect-idle/testing"
import { startIdle, stayBusy, test } from "../support/busy.ts"
import { expectNothingLeft, note, steps } from "../support/basics.ts"

const costly = (n: number) => (TestIdle.spendUnsafe(1), n + 1)

describe.each<[string, (inner: Effect.Effect<number>) => Effect.Effect<number>]>([
  ["map", Effect.map(costly)],
  ["match", Effect.match({ onFailure: () => 0, onSuccess: costly })],
  [
    "a generator's return",
    (inner) =>
      Effect.gen(function* () {
        return costly(yield* inner)
      })
  ]
])("4. the way back from a recursion of %s", (_, wrap) => {
  const depth = (n: number): Effect.Effect<number> =>
    n === 0 ? Effect.sync(() => 0) : wrap(Effect.suspend(() => depth(n - 1)))

  test("is sliced", function* () {
    const fiber = yield* startIdle(depth(100))
    yield* TestIdle.drain
    expect(yield* Fiber.join(fiber)).toBe(100)
    assertIdle.noSliceLongerThan(yield* TestIdle.snapshot, 14)
  })
})

describe("checkpoint", () => {
  const loop = (log: Array<unknown>) =>
    Effect.gen(function* () {
      for (let n = 0; n < 20; n++) {
        log.push(yield* Exit.succeed(costly(n)))
        yield* checkpoint
      }
    })

  test("lets a loop over ready values park", function* (log) {
    yield* startIdle(loop(log))
    yield* TestIdle.grant(5)
    expect(log).toEqual([1, 2, 3, 4, 5])
    assertIdle.noSliceLongerThan(yield* TestIdle.snapshot, 1)
  })

  test("waits for nothing in normal work", function* (log) {
    yield* loop(log)
    expect(log).toHaveLength(20)
  })
})

describe("a promise", () => {
  const settled = Effect.promise(async () => void (await Promise.resolve().then()))

  test("that is settled lets its fiber carry on within the slice, and no longer", function* (log) {
    yield* startIdle(steps(40, 0.25, Effect.andThen(settled, note(log, "step"))))
    yield* TestIdle.grant(3)
    yield* stayBusy()
    const { slices } = yield* TestIdle.snapshot
    expect(slices.every((slice) => slice.tasks === 1 && slice.duration <= 1.25)).toBe(true)
    expect([slices.length, log.length >= 12 && log.length <= 13]).toEqual([3, true])
    yield* TestIdle.drain
    expect(log).toHaveLength(40)
    yield* expectNothingLeft
  })

  test("that settles after the slice does not, and holds up no other fiber", function* (log) {
    const { promise, resolve } = Promise.withResolvers<void>()
    yield* startIdle(
      Effect.andThen(
        Effect.promise(() => promise),
        note(log, "resumed")
      )
    )
    yield* startIdle(note(log, "other"))
    yield* TestIdle.grant()
    resolve()
    yield* stayBusy()
    expect(log).toEqual(["other"])
    yield* TestIdle.grant()
    expect(log).toEqual(["other", "resumed"])
  })

  test("at each step of an endless job still ends each slice, on a clock that stands still", function* () {
    const fiber = yield* startIdle(Effect.forever(settled, { disableYield: true }))
    yield* TestIdle.grant(0.5)
    yield* Fiber.interrupt(fiber)
    yield* expectNothingLeft
  })
})
