// Random graphs of idle and normal fibers that wait for each other, on a host that is never idle once they have started.
import { expect, it } from "@effect/vitest"
import { Effect, Exit, Fiber, identity } from "effect"
import { lendPriority } from "effect-idle"
import { assertIdle, TestIdle } from "effect-idle/testing"
import { TestClock } from "effect/testing"
import * as fc from "fast-check"
import { drainOnError, idle, shares } from "../support/busy.ts"
import { expectNothingLeft, isDone, start, steps } from "../support/basics.ts"

/** Waits for some of the owners. The indices wrap around. */
const needs = fc.record({
  owners: fc.array(fc.nat(5), { minLength: 1, maxLength: 3 }),
  how: fc.constantFrom("in turn", "at once", "race", "timeout")
})
const owner = fc.record({
  resource: fc.constantFrom(...(Object.keys(shares) as Array<keyof typeof shares>)),
  isIdle: fc.constantFrom(true, true, true, false),
  sleep: fc.integer({ min: 1, max: 6 }),
  cost: fc.nat(10),
  needs: fc.option(needs)
})
const lender = fc.record({ needs, delay: fc.nat(6), interruptAt: fc.option(fc.nat(4), { freq: 2 }) })

type Of<T> = T extends fc.Arbitrary<infer A> ? A : never

const waitFor = ({ how, owners }: Of<typeof needs>, waits: Array<Effect.Effect<number>>) => {
  const checked = owners.map((index) =>
    Effect.map(waits[index % waits.length]!, (value) => expect(value).toBe(index % waits.length))
  )
  const all = Effect.all(checked, { concurrency: how === "at once" ? "unbounded" : 1, discard: true })
  if (how === "race") return Effect.raceFirst(all, Effect.never)
  return how === "timeout" ? Effect.orDie(Effect.timeout(all, "1 hour")) : all
}

const check = Effect.fnUntraced(function* (owners: Array<Of<typeof owner>>, lenders: Array<Of<typeof lender>>) {
  const runs = owners.map(() => ({ started: 0, steps: 0, ended: 0 }))
  const waits: Array<Effect.Effect<number>> = []
  for (const [id, { cost, isIdle, needs, resource, sleep }] of owners.entries()) {
    const count = (what: keyof (typeof runs)[number]) => Effect.sync(() => runs[id]![what]++)
    // An owner needs only earlier ones, so there is no deadlock. It sleeps first, so that all start before time passes.
    const work = Effect.all([
      count("started"),
      Effect.sleep(sleep),
      needs && id > 0 ? waitFor(needs, [...waits]) : Effect.void,
      steps(cost, 1, count("steps")),
      count("ended")
    ])
    waits.push(yield* shares[resource](Effect.as(work, id), isIdle ? idle : identity))
  }
  yield* TestIdle.grant()
  expect(runs.map((run) => run.started)).toEqual(owners.map(() => 1))

  const fibers = yield* Effect.forEach(lenders, ({ delay, needs }) =>
    start(lendPriority(Effect.andThen(Effect.sleep(delay), waitFor(needs, waits))))
  )
  for (let round = 0; !fibers.every(isDone); round++) {
    expect(round, "every lender ends with no idle time").toBeLessThan(200)
    for (const [id, fiber] of fibers.entries()) if (lenders[id]!.interruptAt === round) fiber.interruptUnsafe()
    yield* TestClock.adjust(2)
  }
  for (const [id, fiber] of fibers.entries()) {
    if (lenders[id]!.interruptAt === null || !Exit.hasInterrupts(fiber.pollUnsafe()!)) yield* Fiber.join(fiber)
  }
  assertIdle.notTimedOut(yield* TestIdle.snapshot)

  yield* TestClock.adjust(6)
  yield* TestIdle.drain
  expect(runs).toEqual(owners.map(({ cost }) => ({ started: 1, steps: cost, ended: 1 })))
  yield* expectNothingLeft
})

it("no wait under lendPriority needs a period or a timeout, and nothing runs twice", () =>
  fc.assert(
    fc.asyncProperty(
      fc.array(owner, { minLength: 1, maxLength: 6 }),
      fc.array(lender, { minLength: 1, maxLength: 3 }),
      (owners, lenders) =>
        check(owners, lenders).pipe(
          drainOnError,
          Effect.scoped,
          Effect.provide(TestIdle.layer),
          Effect.provide(TestClock.layer()),
          Effect.runPromise
        )
    ),
    { seed: 5, numRuns: 200 }
  ))
