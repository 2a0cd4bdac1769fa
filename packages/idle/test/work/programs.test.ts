// Random Effect programs against random idle periods.
import { expect, it } from "@effect/vitest"
import { Effect, Fiber, Queue, Semaphore, Stream } from "effect"
import * as Idle from "effect-idle"
import { TestIdle } from "effect-idle/testing"
import { TestClock } from "effect/testing"
import * as fc from "fast-check"
import { expectNothingLeft, isDone, start } from "../support/basics.ts"

type Program =
  | { op: "spend" | "sleep" | "fail" | "yield" | "promise"; n: number }
  | { op: (typeof nested)[number]; n: number; a: Program; b: Program }

const racy = ["race", "timeout", "interrupt"] as const
const steady = [
  "then",
  "fork",
  "all",
  "queue",
  "semaphore",
  "stream",
  "scoped",
  "ensuring",
  "mask",
  "priority",
  "urgent"
] as const
const nested = [...steady, ...racy] as const

const programs = (ops: ReadonlyArray<(typeof nested)[number]>, depth = 4): fc.Arbitrary<Program> => {
  const leaf = fc.record({ op: fc.constantFrom("spend", "sleep", "fail", "yield", "promise"), n: fc.nat(4) })
  if (depth === 0) return leaf
  const child = programs(ops, depth - 1)
  return fc.oneof(leaf, {
    weight: 4,
    arbitrary: fc.record({ op: fc.constantFrom(...ops), n: fc.nat(4), a: child, b: child })
  })
}

/** `released` gets one counter for each resource acquired. */
const compile = (program: Program, released: Array<number>, idle: boolean): Effect.Effect<unknown, unknown> => {
  const { n } = program
  if (!("a" in program)) {
    return {
      spend: Effect.as(TestIdle.spend(n / 2), n),
      sleep: Effect.as(Effect.sleep(n * 3), n),
      fail: Effect.fail(n),
      yield: Effect.yieldNow,
      promise: Effect.promise(async () => n)
    }[program.op]
  }
  const a = Effect.result(compile(program.a, released, idle))
  const b = Effect.result(compile(program.b, released, idle))
  const acquire = Effect.sync(() => released.push(0) - 1)
  const release = (id: number) =>
    Effect.andThen(
      Effect.yieldNow,
      Effect.sync(() => released[id]!++)
    )
  switch (program.op) {
    case "then":
      return Effect.zip(a, Effect.flatMap(b, Effect.fromResult))
    case "fork":
      return Effect.flatMap(Effect.forkChild(a), (fiber) => Effect.zip(b, Fiber.join(fiber)))
    case "all":
      return Effect.all([a, b], { concurrency: 2 })
    case "queue":
      return Effect.flatMap(Queue.bounded<unknown>(n), (queue) =>
        Effect.all(
          [
            Effect.forEach(
              [a, b],
              Effect.flatMap((item) => Queue.offer(queue, item))
            ),
            Effect.replicateEffect(Queue.take(queue), 2)
          ],
          { concurrency: 2 }
        )
      )
    case "semaphore":
      return Effect.flatMap(Semaphore.make(1), (lock) =>
        Effect.forEach([a, b], (item) => lock.withPermit(item), { concurrency: 2 })
      )
    case "stream":
      return Stream.make(a, b).pipe(
        Stream.mapEffect((item) => item, { concurrency: 2 }),
        Stream.buffer({ capacity: 1 }),
        Stream.runCollect
      )
    case "scoped":
      return Effect.scoped(Effect.andThen(Effect.acquireRelease(acquire, release), a))
    case "ensuring":
      return Effect.acquireUseRelease(
        acquire,
        () => a,
        (id) => Effect.andThen(b, release(id))
      )
    case "mask":
      return Effect.uninterruptible(a)
    case "priority":
      return idle ? a.pipe(Idle.withIdleScheduler({ priority: n })) : a
    case "urgent":
      return Idle.withoutIdleScheduler(a)
    case "race":
      return Effect.race(a, b)
    case "timeout":
      return Effect.timeoutOption(a, n * 2)
    case "interrupt":
      return Effect.flatMap(Effect.forkChild(a), (fiber) => Effect.andThen(b, Fiber.interrupt(fiber)))
  }
}

const schedules = fc.array(fc.record({ idle: fc.constantFrom(0, 0.5, 1, 3, 50), busy: fc.constantFrom(1, 7, 400) }), {
  minLength: 1,
  maxLength: 5
})

/** Runs a program to its end, or interrupts it after `rounds` rounds, and checks what must always hold. */
const run = (program: Program, schedule: Array<{ idle: number; busy: number }>, idle: boolean, rounds = Infinity) =>
  Effect.gen(function* () {
    const released: Array<number> = []
    const effect = compile(program, released, idle)
    const fiber = yield* start(idle ? effect.pipe(Idle.withIdleScheduler({ timeout: 20 })) : effect)
    for (let round = 0; !isDone(fiber); round++) {
      expect(round, "the program ends").toBeLessThan(2000)
      const { idle, busy } = schedule[round % schedule.length]!
      if (round === rounds) fiber.interruptUnsafe()
      yield* TestIdle.grant(idle)
      yield* TestClock.adjust(busy)
    }
    expect(released).toEqual(released.map(() => 1))
    yield* expectNothingLeft
    return JSON.stringify(fiber.pollUnsafe())
  }).pipe(Effect.provide(TestIdle.layer), Effect.provide(TestClock.layer()), Effect.runPromise)

it("deterministic programs give the default scheduler's result", () =>
  fc.assert(
    fc.asyncProperty(programs(steady), schedules, async (program, schedule) => {
      expect(await run(program, schedule, true)).toBe(await run(program, schedule, false))
    }),
    { seed: 2, numRuns: 200 }
  ))

it("programs with races and interrupts end, run each finalizer once and leave nothing armed", () =>
  fc.assert(
    fc.asyncProperty(
      programs([...nested, ...racy, "scoped"]),
      schedules,
      fc.nat(12),
      async (program, schedule, rounds) => {
        await run(program, schedule, true, rounds)
      }
    ),
    { seed: 3, numRuns: 400 }
  ))
