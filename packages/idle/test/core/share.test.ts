import { describe, expect } from "@effect/vitest"
import { Effect } from "effect"
import * as Idle from "effect-idle"
import { TestIdle } from "effect-idle/testing"
import { TestClock } from "effect/testing"
import { endless, start, steps, test } from "../support/basics.ts"

/** A server's slice, which is exact in binary too. */
const stepMillis = 0.25

const step = (log: Array<unknown>) => Effect.sync(() => log.push(TestIdle.spendUnsafe(stepMillis)))

/** Lets `millis` pass, with `crumb` ms of idle time at the end of every `spacing` ms. */
const crumbs = Effect.fnUntraced(function* (millis: number, spacing: number, crumb = stepMillis) {
  const host = yield* Idle.Host
  const end = host.now() + millis
  for (let at = host.now() + spacing - crumb; at < end; at += spacing) {
    yield* TestClock.setTime(Math.max(at, host.now()))
    yield* TestIdle.grant(crumb)
  }
  yield* TestClock.setTime(Math.max(end, host.now()))
})

const queued = Effect.fnUntraced(function* (count: number, task: Effect.Effect<unknown>) {
  const queue = yield* Idle.makeIdleQueue()
  for (let left = count; left > 0; left--) yield* queue.pushTask(task)
})

const timeouts = Effect.map(TestIdle.snapshot, (snapshot) => snapshot.timeouts)

const jobs = {
  "a fiber": (log: Array<unknown>) => start(Idle.withIdleScheduler(endless(step(log)))),
  "ten fibers": (log: Array<unknown>) =>
    start(Idle.withIdleScheduler(Effect.replicateEffect(endless(step(log)), 10, { concurrency: "unbounded" }))),
  "a fiber that sleeps between steps": (log: Array<unknown>) =>
    start(Idle.withIdleScheduler(endless(Effect.andThen(steps(4, 0, step(log)), Effect.sleep(1))))),
  "a queue of short tasks": (log: Array<unknown>) => queued(2000, step(log)),
  "a queue of long tasks": (log: Array<unknown>) => queued(20, steps(100, 0, step(log)))
}

describe.each(Object.entries(jobs))("5. no starvation: %s", (_, job) => {
  for (const [crumb, spacing] of [
    [0.25, 6],
    [0.25, 10],
    [0.25, 100],
    [0.25, 900],
    [0.25, 1100],
    [2, 50],
    [4, 500]
  ] as const) {
    test(`gets 5% from its timeout on, with ${crumb} ms of idle time in every ${spacing}`, function* (log) {
      yield* job(log)
      yield* crumbs(1000, spacing, crumb)
      log.length = 0
      yield* crumbs(3000, spacing, crumb)
      const share = (log.length * stepMillis) / 3000
      expect(share).toBeGreaterThan(0.044)
      expect(share).toBeLessThan(0.056)
    })
  }
})

describe("5. no starvation: work is not overdue early", () => {
  test("crumbs do not bring the timeout forward", function* (log) {
    yield* jobs["a fiber"](log)
    yield* crumbs(990, 100)
    expect(yield* timeouts).toBe(0)
  })

  test("with a tenth of the thread in crumbs", function* (log) {
    yield* jobs["a fiber"](log)
    yield* crumbs(3000, 10, 1)
    expect(yield* timeouts).toBe(0)
  })

  test("with a tenth of the thread in long steps", function* () {
    yield* start(Idle.withIdleScheduler(endless(TestIdle.spend(30))))
    yield* crumbs(6000, 300, 30)
    expect(yield* timeouts).toBe(0)
  })

  test("when it needs little and waits little", function* () {
    yield* start(Idle.withIdleScheduler(endless(Effect.andThen(TestIdle.spend(0.01), Effect.sleep(1)))))
    yield* crumbs(3000, 5, 1)
    expect(yield* timeouts).toBe(0)
  })

  test("when many jobs divide an idle thread", function* () {
    for (let count = 0; count < 50; count++) yield* start(Idle.withIdleScheduler(endless(TestIdle.spend(1))))
    for (let period = 0; period < 50; period++) yield* TestIdle.grant()
    expect(yield* timeouts).toBe(0)
  })

  for (const [sleep, left] of [
    [2000, 1000],
    [300, 400]
  ] as const) {
    test(`after a wait of 900 ms and a sleep of ${sleep}, ${left} ms of its timeout are left`, function* (log) {
      yield* start(Idle.withIdleScheduler(Effect.andThen(Effect.sleep(sleep), step(log))))
      yield* TestClock.adjust(900)
      yield* TestIdle.grant(stepMillis)
      yield* TestClock.adjust(sleep + left - 1)
      expect(log).toHaveLength(0)
      yield* TestClock.adjust(2)
      expect(log).toHaveLength(1)
    })
  }
})

test("5. no starvation: a backlog in plenty of idle time does not use up the share of other work", function* (log) {
  const queue = yield* Idle.makeIdleQueue({ timeout: 1 })
  for (let count = 0; count < 2000; count++) yield* queue.pushTask(TestIdle.spend(1), { priority: -1 })
  yield* start(endless(step(log)).pipe(Idle.withIdleScheduler({ timeout: 100 })))
  for (let period = 0; period < 30; period++) yield* TestIdle.grant()
  // The two are both overdue, so they divide the 5%.
  expect((log.length * stepMillis) / 1400).toBeGreaterThan(0.02)
})
