// These pin the private parts of Effect that the scheduler reads. If one fails after an upgrade, mend inspect.ts.
import { expect, it } from "@effect/vitest"
import { Effect, Fiber } from "effect"
import * as Inspect from "../src/internal/fiber/inspect.ts"

const read = <A>(f: (fiber: Inspect.AnyFiber) => A) => Effect.withFiber((fiber) => Effect.succeed(f(fiber)))

it("sees interruption, even in an uninterruptible fiber", () => {
  const seen: Array<boolean> = []
  const fiber = Effect.runFork(Effect.uninterruptible(Effect.callback(() => {})))
  Inspect.watchInterrupts(fiber, () => seen.push(Inspect.isInterrupted(fiber)))
  expect([Inspect.isInterrupted(fiber), Inspect.isUninterruptible(fiber)]).toEqual([false, true])
  Effect.runFork(Fiber.interrupt(fiber))
  expect(seen).toEqual([true])
})

it.effect("tells a finalizer from an uninterruptible region", () =>
  Effect.gen(function* () {
    const seen: Array<boolean> = []
    const check = Effect.map(
      read((fiber) => Inspect.isFinalizing(fiber, false)),
      (answer) => void seen.push(answer)
    )
    yield* check
    yield* Effect.uninterruptible(check)
    yield* Effect.ensuring(Effect.void, check)
    yield* Effect.ignore(Effect.ensuring(Effect.fail("no"), check))
    yield* Effect.scoped(Effect.addFinalizer(() => check))
    yield* Effect.acquireUseRelease(
      check,
      () => check,
      () => check
    )
    expect(seen).toEqual([false, false, true, true, true, false, false, true])
  })
)

it.effect("sees the stack grow", () =>
  Effect.gen(function* () {
    const depth = read(Inspect.stackDepth)
    expect(yield* Effect.asVoid(Effect.void).pipe(Effect.andThen(Effect.map(depth, (n) => n)))).toBe((yield* depth) + 1)
  })
)
