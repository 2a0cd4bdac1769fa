import { expect, it } from "@effect/vitest"
import { Array as Arr, Effect, Exit, Fiber, Option, Order, pipe } from "effect"
import * as Idle from "effect-idle"
import * as IdleArray from "effect-idle/IdleArray"
import { assertIdle, TestIdle } from "effect-idle/testing"
import { TestClock } from "effect/testing"
import * as fc from "fast-check"
import { expectNothingLeft, start, test } from "../support/basics.ts"

type Item = { key: number } | undefined

const drained = <A, E>(effect: Effect.Effect<A, E>) =>
  Effect.flatMap(start(effect), (fiber) => Effect.andThen(TestIdle.drain, Fiber.join(fiber)))

const keyOf = (item: Item) => item?.key ?? 2

const calls = {
  map: [(item: Item, index: number) => keyOf(item) + index / 2],
  filter: [(item: Item, index: number) => (keyOf(item) + index) % 2 === 0],
  reduce: ["", (text: string, item: Item, index: number) => `${text}${index}:${keyOf(item)} `],
  forEach: [() => true],
  findFirstIndex: [(item: Item, index: number) => keyOf(item) === 2 && index > 3],
  findLastIndex: [(item: Item, index: number) => keyOf(item) === 2 && index < 30],
  groupBy: [(item: Item) => ["__proto__", "toString", "a"][keyOf(item) % 3]],
  sort: [Order.mapInput(Order.Number, keyOf)]
}

it.each(Object.keys(calls) as Array<keyof typeof calls>)("%s agrees with effect/Array, wherever slices end", (name) => {
  const item = fc.option(fc.record({ key: fc.nat(6) }, { noNullPrototype: true }), { nil: undefined, freq: 20 })
  const array = fc.oneof(fc.array(item, { maxLength: 150, size: "max" }), fc.sparseArray(item, { maxLength: 20 }))
  const costs = fc.array(fc.constantFrom(0, 0, 0, 0.1, 0.3, 1), { minLength: 1 })
  type Loose = Record<string, (...args: Array<unknown>) => never>
  return fc.assert(
    fc.asyncProperty(array, costs, fc.boolean(), async (items, cost, asIterable) => {
      const input = Object.freeze(asIterable && name !== "map" ? { [Symbol.iterator]: () => items.values() } : items)
      const withLog = (log: Array<unknown>, spend: (millis: number) => void) =>
        calls[name].map((arg) =>
          typeof arg === "string"
            ? arg
            : (...args: Array<never>) => (
                spend(cost[log.push(args.slice(0, name === "reduce" ? 3 : 2)) % cost.length]!),
                Reflect.apply(arg, undefined, args)
              )
        )
      const [expectedCalls, actualCalls] = [[], []]
      const expected = (Arr as unknown as Loose)[name]!(input, ...withLog(expectedCalls, () => {}))
      const effect = pipe(
        input,
        (IdleArray as unknown as Loose)[name]!(...withLog(actualCalls, TestIdle.spendUnsafe))
      ) as Effect.Effect<never>
      const actual = await drained(effect).pipe(
        Effect.provide(TestIdle.layer),
        Effect.provide(TestClock.layer()),
        Effect.runPromise
      )
      expect(actual).toStrictEqual(expected)
      // Equal elements are told apart by identity.
      if (name === "sort") expect((actual as Array<Item>).every((each, index) => each === expected[index])).toBe(true)
      else expect(actualCalls).toEqual(expectedCalls)
    }),
    { seed: 5, numRuns: 60 }
  )
})

test("sorts every length up to 300", function* () {
  const inputs = Arr.makeBy(301, (length) => Array.from({ length }, (_, index) => (index * 7919) % 101))
  const sorted = yield* drained(Effect.forEach(inputs, (input) => IdleArray.sort(input, Order.Number)))
  expect(sorted).toEqual(inputs.map(Arr.sort(Order.Number)))
})

const shapes: Record<string, (index: number) => number> = {
  sorted: (index) => index,
  reversed: (index) => -index,
  "reversed, with ties": (index) => -(index >> 2),
  "sorted, with a few added": (index) => (index < 19_980 ? index : (index * 7919) % 20_000),
  "sorted, with a few misplaced": (index) => (index % 997 === 0 ? (index * 7919) % 20_000 : index),
  "two sorted halves": (index) => (index + 7000) % 20_000,
  "rising and falling": (index) => Math.abs((index % 5000) - 2500),
  "of three values": (index) => ((index * index) % 10_007) % 3,
  shuffled: (index) => (index * index * 31) % 100_003
}

for (const [name, keyAt] of Object.entries(shapes)) {
  test(`sorting a list that is ${name} takes about as many comparisons as the engine`, function* () {
    const rows = Arr.makeBy(20_000, (index) => ({ key: keyAt(index) }))
    let count = 0
    const order: Order.Order<{ key: number }> = (a, b) => (count++, Order.Number(a.key, b.key))
    const expected = rows.toSorted(order)
    const engines = count
    const sorted = yield* drained(IdleArray.sort(rows, order))
    expect(sorted.every((row, index) => row === expected[index])).toBe(true)
    expect(count - engines).toBeLessThan(1.3 * engines)
  })
}

test("a sort keeps its slices short, and loses nothing to an order that contradicts itself", function* () {
  const input = Arr.range(1, 300)
  let count = 0
  const order = () => (TestIdle.spendUnsafe(0.1), (++count * count) % 101 < 70 ? -1 : 1)
  expect((yield* drained(IdleArray.sort(input, order))).toSorted(Order.Number)).toEqual(input)
  assertIdle.noSliceLongerThan(yield* TestIdle.snapshot, 2.5)
})

test("builds results that are larger than one chunk", function* () {
  for (const length of [8191, 8192, 8193, 49_152]) {
    const input = Arr.range(1, length)
    const key = (item: number) => (item % 3 === 0 ? "a" : "__proto__")
    const all = [IdleArray.filter(input, () => true), IdleArray.sort(new Set(input), Order.Number)]
    expect(yield* drained(Effect.all(all))).toEqual([input, input])
    expect(Object.entries(yield* drained(IdleArray.groupBy(input, key)))).toEqual(
      Object.entries(Arr.groupBy(input, key))
    )
  }
})

test("waits for idle time, keeps slices short, and takes few Effect steps", function* (log) {
  const work = IdleArray.forEach(Arr.range(1, 1000), (item) => (log.push(item), TestIdle.spendUnsafe(0.01)))
  const fiber = yield* start(
    Effect.andThen(
      work,
      Effect.withFiber((self) => Effect.succeed(self.currentOpCount))
    )
  )
  assertIdle.pendingCount(yield* TestIdle.snapshot, 1)
  expect(log).toEqual([])
  yield* TestIdle.grant()
  assertIdle.noSliceLongerThan(yield* TestIdle.snapshot, 1.15)
  expect(yield* Fiber.join(fiber)).toBeLessThan(20)
})

test("an interrupt stops it and closes the input's iterator", function* (log) {
  function* endless() {
    try {
      for (;;) yield TestIdle.spendUnsafe(1)
    } finally {
      log.push("closed")
    }
  }
  const fiber = yield* start(IdleArray.findFirstIndex(endless(), () => false))
  yield* TestIdle.grant(5)
  yield* Fiber.interrupt(fiber)
  expect(log).toEqual(["closed"])
  yield* expectNothingLeft
})

test("finishes with no idle time once it is urgent, or in a finalizer", function* (log) {
  const sum = IdleArray.reduce(Arr.range(1, 100), 0, (total, item) => (TestIdle.spendUnsafe(1), total + item))
  const get = yield* Idle.idleUntilUrgent(sum)
  yield* TestIdle.grant(5)
  const fiber = yield* start(
    Effect.ensuring(
      Effect.never,
      Effect.map(sum, (total) => log.push(total))
    )
  )
  yield* Fiber.interrupt(fiber)
  expect([yield* get, log]).toEqual([5050, [5050]])
})

test("needs no idle time inside withoutIdleScheduler, unless it is made idle again", function* (log) {
  const work = IdleArray.forEach(Arr.range(1, 30), (item) => (log.push(item), TestIdle.spendUnsafe(1)))
  const fiber = yield* start(Idle.withIdleScheduler(Idle.withoutIdleScheduler(Effect.andThen(work, Effect.never))))
  yield* TestIdle.grant(1)
  yield* TestIdle.snapshot
  expect(log).toHaveLength(30)
  yield* Fiber.interrupt(fiber)
  yield* start(Idle.withoutIdleScheduler(Idle.withIdleScheduler(work)))
  assertIdle.pendingCount(yield* TestIdle.snapshot, 1)
})

test("sees changed elements, ignores added ones and stops at removed ones", function* () {
  const [growing, shrinking] = [
    [1, 2, 3],
    [1, 2, 3]
  ]
  expect(yield* drained(IdleArray.map(growing, (item) => (growing.push(0), (growing[2] = 9), item)))).toEqual([1, 2, 9])
  expect(yield* drained(IdleArray.filter(shrinking, () => (shrinking.length = 2) > 0))).toEqual([1, 2])
})

test("starts afresh each time that it is run, and dies with what a callback throws", function* () {
  const find = IdleArray.findLastIndex(new Set([1, 2, 3]), (item) => item < 3)
  expect(yield* drained(Effect.all([find, find]))).toEqual([Option.some(1), Option.some(1)])
  expect(Exit.hasDies(yield* drained(Effect.exit(IdleArray.map(["{"], (text) => JSON.parse(text)))))).toBe(true)
})

it("names a bad argument", () => {
  expect(() => IdleArray.map(5 as never, String)).toThrow("self must be an array, got 5")
  expect(() => IdleArray.filter(5 as never, Boolean)).toThrow("self must be iterable, got 5")
  expect(() => IdleArray.sort([1], undefined as never)).toThrow("order must be a function, got undefined")
})
