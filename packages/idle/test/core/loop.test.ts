import { expect, it } from "@effect/vitest"
import { Effect } from "effect"
import { Host } from "effect-idle"
import { TestIdle } from "effect-idle/testing"
import { TestClock } from "effect/testing"
import * as fc from "fast-check"
import { Heap } from "../../src/internal/core/heap.ts"
import { addWithin, Limit } from "../../src/internal/core/limit.ts"
import { loopOf } from "../../src/internal/core/loop.ts"
import { SliceClock } from "../../src/internal/core/slice.ts"
import { onTerms, type TaskOptions } from "../../src/internal/core/tasks.ts"
import type { TestHost } from "../../src/testing/TestHost.ts"
import { expectNothingLeft, note, test } from "../support/basics.ts"

const setup = Effect.fnUntraced(function* (log: Array<unknown>, wrap = (host: Host) => host) {
  const host = (yield* Host) as TestHost
  const loop = loopOf(wrap(host))
  return {
    add: (name: unknown, { takes = 0, ...options }: Partial<TaskOptions> & { takes?: number } = {}) =>
      loop.add({ priority: 0, dueAt: Infinity, run: () => (log.push(name), host.spend(takes)), ...options }),
    grant: (millis: number) => Effect.andThen(note(log, "period"), TestIdle.grant(millis))
  }
})

test("a task that does not fit waits for the next period, and holds up no other", function* (log) {
  const { add, grant } = yield* setup(log)
  add("a", { takes: 4 })
  add("b", { terms: onTerms({ fits: (millis) => millis >= 3 }) })
  add("c")
  yield* grant(5)
  yield* grant(5)
  expect(log).toEqual(["period", "a", "c", "period", "b"])
  yield* expectNothingLeft
})

test("when the time left drops from 40 ms to 0, work stops within a slice and keeps its order", function* (log) {
  let dropped = false
  const { add, grant } = yield* setup(log, (host) => ({
    ...host,
    requestPeriod: (callback) =>
      host.requestPeriod((period) => callback({ timeRemaining: () => (dropped ? 0 : period.timeRemaining()) }))
  }))
  add("drop", { run: () => (dropped = true) })
  for (const name of "abcd") add(name, { takes: 0.5 })
  yield* grant(40)
  dropped = false
  yield* grant(40)
  expect(log).toEqual(["period", "a", "b", "period", "c", "d"])
})

test("a request's timeout is met while other overdue work rests", function* (log) {
  const { add } = yield* setup(log)
  add("long", { takes: 30, dueAt: 1 })
  add("overdue", { dueAt: 2 })
  add("request", { dueAt: 100, terms: onTerms({ request: true }) })
  yield* TestClock.adjust(100)
  expect(log).toEqual(["long", "request"])
  yield* TestClock.adjust(501)
  expect(log).toEqual(["long", "request", "overdue"])
})

test("overdue work makes up for timers that fire once a second", function* (log) {
  const { add } = yield* setup(log, (host) => ({
    ...host,
    setTimer: (callback, millis) =>
      host.setTimer(callback, Math.ceil((host.now() + millis + 1) / 1000) * 1000 - host.now()),
    post: (callback) => host.setTimer(callback, 0.01)
  }))
  const tasks = Array.from({ length: 500 }, (_, n) => add(n, { takes: 1, dueAt: 1 }))
  yield* TestClock.adjust(4500)
  expect(log.length / 4000).toBeCloseTo(0.05, 2)
  for (const withdraw of tasks) withdraw()
})

test("work that the platform refused runs when later work arrives", function* (log) {
  let refuse = true
  const { add, grant } = yield* setup(log, (host) => ({
    ...host,
    requestPeriod: (callback) => (refuse ? undefined : host.requestPeriod(callback))
  }))
  add("early")
  refuse = false
  add("late")
  yield* grant(5)
  expect(log).toEqual(["period", "early", "late"])
})

it("a 1 ms clock with rounding errors gives slices of about 1 ms", () => {
  let time = 0
  const slice = new SliceClock({ now: () => Math.floor(time) * 0.999999999 })
  for (const step of [0.001, 0.01, 0.1, 1]) {
    const start = (time = Math.ceil(time))
    slice.begin(start * 0.999999999)
    slice.end = slice.time + 1
    while (slice.step()) time += step
    expect(time - start).toBeGreaterThanOrEqual(0.99)
    expect(time - start).toBeLessThan(1.25)
  }
})

it("the heap agrees with a sorted list", () => {
  fc.assert(
    fc.property(fc.array(fc.tuple(fc.boolean(), fc.nat(50)), { maxLength: 200, size: "max" }), (operations) => {
      const heap = new Heap<{ key: number; orderSlot: number; dueSlot: number }>("orderSlot", (a, b) => a.key - b.key)
      const list = []
      for (const [remove, key] of operations) {
        if (remove && key < list.length) heap.remove(list.splice(key, 1)[0]!)
        else heap.add((list[list.length] = { key, orderSlot: -1, dueSlot: -1 }))
      }
      const keys = []
      for (let item; (item = heap.first); heap.remove(item)) keys.push(item.key)
      expect(keys).toEqual(list.map((item) => item.key).sort((a, b) => a - b))
    }),
    { seed: 1 }
  )
})

it("13. linear cost: adding, cancelling and running take O(log n) comparisons each", () => {
  let comparisons = 0
  const heap = new Heap<{ key: number; orderSlot: number; dueSlot: number }>(
    "orderSlot",
    (a, b) => (comparisons++, a.key - b.key)
  )
  const count = 2 ** 16
  const items = Array.from({ length: count }, (_, n) => ({ key: (n * 7919) % count, orderSlot: -1, dueSlot: -1 }))
  for (const item of items) heap.add(item)
  for (const item of items) if (item.key % 2 === 1) heap.remove(item)
  while (heap.first) heap.remove(heap.first)
  expect(comparisons / count).toBeLessThan(2 * 16)
})

test("where slices are long and a post misses its period, the next period is not missed too", function* (log) {
  const { add, grant } = yield* setup(log, (host) => ({ ...host, slice: 4, post: (task) => host.setTimer(task, 100) }))
  for (const name of "ab") add(name, { takes: 4 })
  yield* grant(6)
  yield* grant(6)
  expect(log).toEqual(["period", "a", "period", "b"])
})

test("where slices are short, the next period is asked for only when this one is over", function* (log) {
  const { add, grant } = yield* setup(log, (host) => ({
    ...host,
    requestPeriod: (callback) => (log.push("asked"), host.requestPeriod(callback))
  }))
  for (const name of "abc") add(name, { takes: 1 })
  yield* grant(2.5)
  expect(log).toEqual(["asked", "period", "a", "b", "c"])
})

test("a task can be withdrawn from a limit whose rest ends just as the task is added", function* (log) {
  const host = yield* Host
  // Each reading of this clock is a millisecond later.
  let time = 0
  const loop = loopOf({ ...host, now: () => time++ })
  for (let rest = 1; rest < 6; rest++) {
    const limit = new Limit(0.5)
    limit.restUntil = time + rest
    addWithin(loop, { run: () => log.push(rest), priority: 0, dueAt: Infinity }, [limit])()
  }
  expect(loop.tasks.size).toBe(0)
  yield* expectNothingLeft
})
