import { expect, it, vi } from "@effect/vitest"
import { Effect, Fiber, Layer, Logger, Metric, Scope, TxRef } from "effect"
import * as Idle from "effect-idle"
import * as Observability from "effect-idle/Observability"
import { TestIdle } from "effect-idle/testing"
import { TestClock } from "effect/testing"
import { start, steps, test } from "../support/basics.ts"

const { metrics } = Observability

const build = (log: Array<unknown>, options?: Observability.ObservabilityOptions) =>
  Layer.build(Observability.layer(options)).pipe(
    Effect.provide(Logger.layer([Logger.make(({ message }) => log.push(String(message)))]))
  )

const runIdle = (job: Effect.Effect<unknown>) => Effect.andThen(start(Idle.withIdleScheduler(job)), TestIdle.drain)

test("publishes pending tasks, wait time, slice length, overdue runs and overruns", function* (log) {
  yield* Effect.gen(function* () {
    yield* build(log)
    const queue = yield* Idle.makeIdleQueue()
    for (const millis of [1, 1, 5]) yield* queue.pushTask(TestIdle.spend(millis))
    expect((yield* Metric.value(metrics.pending)).value).toBe(3)
    yield* TestClock.adjust(300)
    yield* TestIdle.drain
    expect(yield* Metric.value(metrics.sliceLength)).toMatchObject({ sum: 7, max: 5 })
    expect((yield* Metric.value(metrics.waitTime)).max).toBe(302)
    expect((yield* Metric.value(metrics.overruns)).count).toBe(1)
    expect((yield* Metric.value(metrics.overdueRuns)).count).toBe(0)
    yield* queue.pushTask(Effect.void)
    yield* TestClock.adjust(1000)
    expect((yield* Metric.value(metrics.overdueRuns)).count).toBe(1)
    expect((yield* Metric.value(metrics.pending)).value).toBe(0)
  }).pipe(Effect.provideService(Metric.MetricRegistry, new Map()))
})

test("warns of a long step with its span's name, at a limited rate", function* (log) {
  yield* build(log, { longStep: 10 })
  yield* runIdle(Effect.andThen(steps(30, 1), Effect.withSpan(steps(3, 20), "parse")))
  expect(log).toEqual([expect.stringContaining('effect-idle: a step in "parse" blocked for 20 ms. Use IdleJson for')])
  expect(log[0]).toMatch(/IdleStream\.paced.*forEach.*checkpoint.*yieldToIdle.*IdleArray.*Worker/)
  yield* TestClock.adjust("10 seconds")
  yield* runIdle(TestIdle.spend(11))
  expect(log[1]).toContain("outside any span blocked for 11 ms (2 more since the last warning)")
})

test("a span's name cannot start a line in the warning", function* (log) {
  yield* build(log, { longStep: 10 })
  yield* runIdle(Effect.withSpan(steps(3, 20), 'a"\nERROR\u2028\u0085\u001b'))
  expect(log).toEqual([expect.stringContaining(String.raw`a step in "a\"\nERROR\u2028\u0085\u001b" blocked`)])
})

test("does not blame idle work for what its caller does next", function* (log) {
  yield* build(log)
  yield* start(Effect.andThen(Idle.withIdleScheduler(Effect.void), TestIdle.spend(60)))
  yield* TestIdle.drain
  expect(log).toEqual([])
})

test("does not take a section at normal priority for one step", function* (log) {
  yield* build(log)
  yield* runIdle(Idle.withoutIdleScheduler(steps(100, 1)))
  expect(log).toEqual([])
})

test("counts a queue's tasks once each, and gives each its own wait", function* (log) {
  const queue = yield* Idle.makeIdleQueue()
  const waits: Array<number> = []
  yield* Observability.observe({ onPending: (count) => log.push(count), onTask: ({ waited }) => waits.push(waited) })
  for (const priority of [0, -1, -2])
    yield* Effect.andThen(queue.pushTask(Effect.void, { priority }), TestClock.adjust(100))
  expect(log).toEqual([0, 1, 2, 3])
  yield* TestIdle.drain
  expect(waits).toEqual([100, 200, 300])
})

test("the gauge does not keep its last value once the Layer has closed", function* (log) {
  yield* start(Idle.withIdleScheduler(Effect.void))
  yield* Effect.scoped(build(log))
  expect((yield* Metric.value(metrics.pending)).value).toBe(0)
})

test("warns with no idle time, under an idle Layer too", function* (log) {
  const scope = yield* Effect.scope
  const job = Effect.andThen(Scope.provide(build(log), scope), TestIdle.spend(60))
  const fiber = yield* start(Effect.provide(job, Idle.setIdleScheduler))
  yield* TestIdle.grant()
  expect(log).toHaveLength(1)
  yield* Fiber.interrupt(fiber)
})

test("marks slices only when asked to, and leaves no entries behind", function* (log) {
  const measure = vi.spyOn(performance, "measure")
  yield* Effect.scoped(Effect.andThen(build(log), runIdle(steps(2, 1))))
  expect(measure).not.toHaveBeenCalled()
  yield* Effect.scoped(Effect.andThen(build(log, { markSlices: true }), runIdle(steps(2, 1))))
  expect(measure).toHaveBeenCalledWith("effect-idle slice", expect.objectContaining({ start: 2, duration: 1 }))
  expect(performance.getEntriesByType("measure")).toEqual([])
  measure.mockRestore()
})

test("observe gives events in order, until its scope closes", function* (log) {
  const watch = Observability.observe({
    onPeriod: ({ duration }) => log.push(`period ${duration}`),
    onTask: () => log.push("task"),
    onSlice: ({ duration }) => log.push(`slice ${duration}`)
  })
  yield* start(Idle.withIdleScheduler(steps(4, 1)))
  yield* Effect.scoped(Effect.andThen(watch, TestIdle.grant(2)))
  yield* TestIdle.drain
  expect(log).toEqual(["period 2", "task", "slice 1", "task", "slice 1"])
})

test("an observer that throws is reported, and work goes on", function* (log) {
  yield* Observability.observe({ onTask: () => JSON.parse("{") })
  yield* runIdle(Effect.sync(() => log.push("ran")))
  expect([log, (yield* TestIdle.snapshot).errors.length]).toEqual([["ran"], 1])
})

it("names a bad option", () => {
  expect(() => Observability.layer({ longStep: -1 })).toThrow("longStep must be zero or more, got -1")
  expect(() => Observability.observe({ onSlice: 1 as never })).toThrow("onSlice must be a function, got 1")
})

test("times each step of a transaction, although that does not pause", function* (log) {
  yield* Observability.observe({ onStep: ({ duration }) => duration > 0 && log.push(duration) })
  yield* runIdle(Effect.tx(Effect.andThen(TxRef.get(yield* TxRef.make(0)), steps(2, 30))))
  expect(log).toEqual([30, 30])
})
