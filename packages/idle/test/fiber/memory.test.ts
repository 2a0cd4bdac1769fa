// Work that has ended lets go of its inputs.
import { setTimeout } from "node:timers/promises"
import { setFlagsFromString } from "node:v8"
import { runInNewContext } from "node:vm"
import { describe, expect, it } from "@effect/vitest"
import { Context, Effect, type Scope } from "effect"
import { idleUntilUrgent, makeIdleQueue, withIdleScheduler } from "effect-idle"
import { IdleValue } from "effect-idle/callback"
import * as IdleGroup from "effect-idle/IdleGroup"
import { TestIdle } from "effect-idle/testing"
import { stayBusy } from "../support/busy.ts"
import { isDone, start, test } from "../support/basics.ts"

setFlagsFromString("--expose-gc")

const isFreed = async (reference: WeakRef<object>) => {
  for (let round = 0; round < 3; round++) {
    await setTimeout()
    runInNewContext("gc")()
  }
  return reference.deref() === undefined
}

const withInput = <A>(use: (rows: Array<number>) => A) => {
  const rows = [1, 2, 3]
  return [use(rows), new WeakRef(rows)] as const
}

it.each([
  [false, true],
  [undefined, false]
])("an IdleValue with keepInit %s: its input is freed: %s", async (keepInit, freed) => {
  const [value, input] = withInput((rows) => new IdleValue(() => rows.length, { keepInit }))
  expect([value.getValue(), await isFreed(input), value.getValue()]).toEqual([3, freed, 3])
})

const Rows = Context.Service<Array<number>>("Rows")

it.live("idleUntilUrgent frees what its effect held", () =>
  Effect.gen(function* () {
    const held: Array<WeakRef<object>> = []
    const result = yield* Effect.suspend(() => {
      const [effect, input] = withInput((rows) => Effect.sync(() => rows.length))
      held.push(input)
      return idleUntilUrgent(effect)
    })
    expect([yield* result, yield* Effect.promise(() => isFreed(held[0]!)), yield* result]).toEqual([3, true, 3])
  })
)

it.live("idleUntilUrgent frees the services that it was given", () =>
  Effect.gen(function* () {
    const held: Array<WeakRef<object>> = []
    const result = yield* Effect.suspend(() => {
      const make = idleUntilUrgent(Rows.useSync((rows) => rows.length))
      const [effect, input] = withInput((rows) => Effect.provideService(make, Rows, rows))
      held.push(input)
      return effect
    })
    expect([yield* result, yield* Effect.promise(() => isFreed(held[0]!)), yield* result]).toEqual([3, true, 3])
  })
)

describe("a chain of runs frees those that have ended", () => {
  type Run = Effect.Effect<unknown, never, Scope.Scope>

  /** Each gives the way in which one run starts the next. */
  const chains: Record<string, Effect.Effect<(next: Run) => Run, never, Scope.Scope>> = {
    "a plain fiber that forks its next run": Effect.succeed((next) => Effect.forkScoped(next)),
    "a job that forks its next run": Effect.succeed((next) => Effect.forkScoped(withIdleScheduler(next))),
    "a job that forks its next run with options": Effect.succeed((next) =>
      Effect.forkScoped(withIdleScheduler({ priority: 1 })(next))
    ),
    "a queue task that pushes the next": Effect.map(makeIdleQueue(), (queue) => (next) => queue.pushTask(next)),
    "a queue task that unshifts the next": Effect.map(makeIdleQueue(), (queue) => (next) => queue.unshiftTask(next)),
    "idleUntilUrgent that makes the next": Effect.succeed((next) => idleUntilUrgent(next))
  }

  for (const [name, make] of Object.entries(chains)) {
    test(name, function* () {
      const begin = yield* make
      const results: Array<WeakRef<object>> = []
      // The tenth run stays, and so does all that it holds.
      const run: Run = Effect.suspend(() => {
        const [effect, result] = withInput((rows) => Effect.as(results.length < 9 ? begin(run) : Effect.never, rows))
        results.push(result)
        return effect
      })
      yield* Effect.asVoid(begin(run))
      yield* Effect.andThen(TestIdle.drain, stayBusy())
      expect(results).toHaveLength(10)
      // The run that stays may hold the one that started it.
      const ended = results.slice(0, 8)
      expect(yield* Effect.promise(() => Promise.all(ended.map(isFreed)))).toEqual(ended.map(() => true))
    })
  }
})

test("a finished job keeps no result that it discarded", function* () {
  const results: Array<WeakRef<object>> = []
  const make = Effect.suspend(() => {
    const [effect, result] = withInput((rows) => Effect.as(TestIdle.spend(2), rows))
    results.push(result)
    return effect
  })
  const job = Effect.forEach([1, 2, 3, 4, 5, 6], () => make, { concurrency: 2, discard: true })
  const fiber = yield* start(withIdleScheduler(job))
  yield* TestIdle.drain
  expect(yield* Effect.promise(() => Promise.all(results.map(isFreed)))).toEqual(Array(6).fill(true))
  expect(isDone(fiber)).toBe(true)
})

test("a group that nobody holds is freed once its work has ended", function* () {
  const held: Array<WeakRef<object>> = []
  const job = Effect.suspend(() => {
    const group = IdleGroup.makeUnsafe({ name: "search", minShare: 0.1, maxShare: 0.9 })
    held.push(new WeakRef(group))
    // The scheduler holds the state of the group.
    const noteScheduler = Effect.withFiber((fiber) => Effect.succeed(held.push(new WeakRef(fiber.cache.scheduler))))
    return withIdleScheduler({ group })(Effect.andThen(TestIdle.spend(3), noteScheduler))
  })
  yield* Effect.asVoid(start(job))
  yield* TestIdle.drain
  expect(yield* Effect.promise(() => Promise.all(held.map(isFreed)))).toEqual([true, true])
})

test("a job that ran to its end as normal work is freed, with its result", function* () {
  const held: Array<WeakRef<object>> = []
  const make = Effect.sync(() => {
    const [rows, reference] = withInput((input) => input)
    held.push(reference)
    return rows
  })
  yield* Effect.asVoid(Effect.scoped(Effect.flatten(idleUntilUrgent(Effect.andThen(Effect.void, make)))))
  expect(yield* Effect.promise(() => isFreed(held[0]!))).toBe(true)
})
