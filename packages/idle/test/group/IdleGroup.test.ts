import { describe, expect, it } from "@effect/vitest"
import { Effect, Exit, Fiber, Layer, Logger, Metric, Pool, Queue, Scheduler, Scope, Semaphore } from "effect"
import * as Idle from "effect-idle"
import * as IdleGroup from "effect-idle/IdleGroup"
import * as Observability from "effect-idle/Observability"
import { TestIdle } from "effect-idle/testing"
import { TestClock } from "effect/testing"
import { finish, promptly, test } from "../support/busy.ts"
import { endless, expectNothingLeft, isDone, note, settle, start, steps } from "../support/basics.ts"

type Work = Effect.Effect<unknown>

const startIn = (group: IdleGroup.IdleGroup, work: Work, options?: Idle.IdleOptions) =>
  start(Idle.withIdleScheduler({ ...options, group })(work))

const ticks = (log: Array<unknown>, name: unknown, count = 10) => steps(count, 1, note(log, name))

const spin = endless(TestIdle.spend(0.25))

/** The part of the next two seconds that each group gets, on a thread that is never idle. */
const busyShares = Effect.fnUntraced(function* (...groups: Array<IdleGroup.IdleGroup>) {
  const { now } = yield* Idle.Host
  const [from, before] = [now(), groups.map((group) => group.statusUnsafe().ranMillis)]
  while (now() < from + 2000) yield* TestClock.adjust(5)
  return groups.map((group, index) => (group.statusUnsafe().ranMillis - before[index]!) / (now() - from))
})

/** The same on a thread that is always idle. */
const quietShare = Effect.fnUntraced(function* (group: IdleGroup.IdleGroup) {
  const { now } = yield* Idle.Host
  const [from, before] = [now(), group.statusUnsafe().ranMillis]
  while (now() < from + 1000) yield* Effect.andThen(TestIdle.grant(), TestClock.adjust(1))
  return (group.statusUnsafe().ranMillis - before) / (now() - from)
})

const near = (share: number) => expect.toSatisfy((actual: number) => Math.abs(actual - share) < 0.1 * share)

/** Each way to put work into a group. */
const ways: Record<string, (group: IdleGroup.IdleGroup, work: Work) => Effect.Effect<unknown, never, Scope.Scope>> = {
  withIdleScheduler: startIn,
  layer: (group, work) => start(Effect.provide(work, Idle.layer({ group }))),
  makeIdleScheduler: (group, work) =>
    Effect.flatMap(Idle.makeIdleScheduler({ group }), (scheduler) =>
      start(Effect.provideService(work, Scheduler.Scheduler, scheduler))
    ),
  idleUntilUrgent: (group, work) => Idle.idleUntilUrgent(work, { group }),
  whileIdle: (group, work) => {
    let runs = 0
    return Effect.forkScoped(Idle.whileIdle({ while: Effect.sync(() => runs++ === 0), body: work, group }))
  },
  makeIdleQueue: (group, work) => Effect.flatMap(Idle.makeIdleQueue({ group }), (queue) => queue.pushTask(work)),
  dequeueWhileIdle: Effect.fnUntraced(function* (group, work) {
    const queue = yield* Queue.unbounded<number>()
    yield* Queue.offer(queue, 1)
    yield* Effect.forkScoped(Idle.dequeueWhileIdle(queue, () => work, { group }))
  }),
  "a fork of its work": (group, work) => startIn(group, Effect.flatMap(Effect.forkChild(work), Fiber.join)),
  "a job inside its work": (group, work) => startIn(group, Idle.withIdleScheduler({ priority: 3 })(work)),
  "another group inside its work": (group, work) =>
    startIn(group, Idle.withIdleScheduler({ group: IdleGroup.makeUnsafe() })(work)),
  "a queue inside its work": (group, work) =>
    startIn(
      group,
      Effect.scoped(Effect.flatMap(Idle.makeIdleQueue(), (queue) => Effect.andThen(queue.pushTask(work), Effect.never)))
    )
}

describe.each(Object.entries(ways))("work that is in a group by %s", (_, put) => {
  test("stands still while it is paused, with no timer, and goes on where it was", function* (log) {
    const group = yield* IdleGroup.make()
    yield* put(group, ticks(log, "step"))
    yield* TestIdle.grant(4)
    yield* group.pause
    const before = log.length
    expect(before).toBeGreaterThan(0)
    expect(before).toBeLessThan(10)
    yield* TestIdle.grant()
    yield* TestClock.adjust("1 minute")
    expect(log).toHaveLength(before)
    expect(yield* TestIdle.snapshot).toMatchObject({ armed: 0, timeouts: 0 })
    expect(yield* group.status).toMatchObject({ paused: true, waitsFor: "resume" })
    yield* group.resume
    yield* TestIdle.drain
    expect(log).toHaveLength(10)
    expect(yield* group.status).toMatchObject({ paused: false, waiting: 0, ranMillis: 10, waitsFor: "nothing" })
  })

  test("does not begin in a paused group", function* (log) {
    const group = yield* IdleGroup.make()
    yield* group.pause
    yield* put(group, note(log, "ran"))
    yield* TestIdle.grant()
    yield* TestClock.adjust("1 minute")
    expect(log).toEqual([])
    yield* group.resume
    yield* TestIdle.drain
    expect(log).toEqual(["ran"])
  })

  test("gets its minShare of a busy thread", function* () {
    const group = yield* IdleGroup.make({ minShare: 0.3 })
    yield* put(group, spin)
    expect(yield* busyShares(group)).toEqual([near(0.3)])
  })

  test("keeps to its maxShare of a quiet one", function* () {
    const group = yield* IdleGroup.make({ maxShare: 0.2 })
    yield* put(group, spin)
    expect(yield* quietShare(group)).toEqual(near(0.2))
  })
})

describe("a pause", () => {
  test("by the group's own work stops that at its next step", function* (log) {
    const group = yield* IdleGroup.make()
    yield* startIn(group, Effect.andThen(Effect.andThen(steps(40, 0), group.pause), note(log, "after")))
    yield* TestIdle.grant()
    expect(log).toEqual([])
    yield* group.resume
    yield* TestIdle.grant()
    expect(log).toEqual(["after"])
  })

  test("leaves other work alone", function* (log) {
    const group = yield* IdleGroup.make()
    yield* startIn(group, note(log, "in it"))
    yield* start(Idle.withIdleScheduler(note(log, "outside")))
    yield* group.pause
    yield* TestIdle.drain
    expect(log).toEqual(["outside"])
  })

  test("does not count towards the timeout", function* (log) {
    const group = yield* IdleGroup.make()
    yield* startIn(group, note(log, "ran"), { timeout: 100 })
    yield* TestClock.adjust(60)
    yield* group.pause
    yield* TestClock.adjust(5000)
    yield* group.resume
    yield* TestClock.adjust(39)
    expect(log).toEqual([])
    yield* TestClock.adjust(2)
    expect(log).toEqual(["ran"])
  })

  test("holds back whenIdle, and its timeout", function* () {
    const group = yield* IdleGroup.make()
    const wait = yield* start(Idle.whenIdle({ group, timeout: 10 }))
    yield* group.pause
    yield* TestIdle.grant()
    yield* TestClock.adjust(1000)
    expect(isDone(wait)).toBe(false)
    yield* group.resume
    yield* TestIdle.grant()
    expect(isDone(wait)).toBe(true)
  })

  test("holds back no clean-up", function* (log) {
    const group = yield* IdleGroup.make()
    const job = yield* startIn(group, Effect.ensuring(spin, ticks(log, "closed", 30)))
    yield* TestIdle.grant(2)
    yield* group.pause
    yield* promptly(Fiber.interrupt(job))
    expect(log).toHaveLength(30)
    expect(yield* group.status).toMatchObject({ waiting: 0, waitsFor: "nothing" })
    yield* expectNothingLeft
  })

  test("holds back no lender", function* (log) {
    const group = yield* IdleGroup.make()
    const lock = yield* Semaphore.make(1)
    yield* startIn(group, lock.withPermit(ticks(log, "held")))
    const job = yield* startIn(group, ticks(log, "joined"))
    yield* TestIdle.grant(1)
    yield* group.pause
    yield* promptly(Idle.lendPriority(Fiber.join(job)))
    yield* promptly(Idle.lendPriority(lock.withPermit(Effect.void)))
    expect(log).toHaveLength(20)
  })

  test("holds back no reader of an idleUntilUrgent value", function* () {
    const group = yield* IdleGroup.make()
    yield* group.pause
    const read = yield* Idle.idleUntilUrgent(Effect.as(steps(20, 1), "value"), { group })
    expect(yield* promptly(read)).toBe("value")
  })

  test("holds back no drain", function* (log) {
    const group = yield* IdleGroup.make()
    const scope = yield* Scope.make()
    const tasks = yield* Scope.provide(Idle.makeIdleQueue({ group, drain: "1 second" }), scope)
    const items = yield* Queue.unbounded<string>()
    const consumer = Idle.dequeueWhileIdle(items, (item) => note(log, item), { group, drain: "1 second" })
    yield* start(Scope.provide(consumer, scope))
    yield* TestIdle.grant()
    yield* group.pause
    yield* tasks.pushTask(note(log, "task"))
    yield* Queue.offer(items, "item")
    yield* finish(yield* start(Scope.close(scope, Exit.void)))
    expect(new Set(log)).toEqual(new Set(["item", "task"]))
  })

  it.effect("holds under a TestClock with no test host", () =>
    Effect.gen(function* () {
      const group = yield* IdleGroup.make()
      let count = 0
      yield* startIn(group, endless(Effect.map(Effect.sleep(10), () => count++)))
      yield* TestClock.adjust(35)
      yield* group.pause
      yield* TestClock.adjust(100)
      expect(count).toBe(3)
      yield* group.resume
      yield* TestClock.adjust(15)
      expect(count).toBe(5)
    })
  )
})

describe.each([
  ["Semaphore", Effect.map(Semaphore.make(1), (lock) => (work: Work) => lock.withPermit(work))],
  [
    "Pool",
    Effect.map(Pool.make({ size: 1, acquire: Effect.void }), (pool) => (work: Work) => Pool.use(pool, () => work))
  ]
])("a paused group's waiter keeps no other job from a %s", (_, make) => {
  const orders = [
    "pause release ask",
    "pause ask release",
    "release pause ask",
    "release ask pause",
    "ask release pause"
  ]
  for (const order of [...orders, "pause ask release resume"]) {
    test(order, function* (log) {
      const use = yield* make
      const group = yield* IdleGroup.make({ priority: 1 })
      yield* settle
      const holder = yield* start(use(Effect.never))
      yield* startIn(group, use(note(log, "group")))
      yield* TestIdle.drain
      // The other job takes the whole period, in which the group's waiter must not run.
      const asks = start(Idle.withIdleScheduler(use(note(log, "other"))))
      const blocker = Idle.withIdleScheduler({ priority: 0.5 })(spin)
      const ask = Effect.andThen(Effect.andThen(asks, start(blocker)), (busy) =>
        Effect.andThen(TestIdle.grant(2), Fiber.interrupt(busy))
      )
      const actions = { pause: group.pause, resume: group.resume, release: Fiber.interrupt(holder), ask }
      for (const action of order.split(" ")) yield* Effect.andThen(actions[action as "ask"], settle)
      yield* TestIdle.drain
      if (!order.endsWith("resume")) expect(log).toEqual(["other"])
      yield* group.resume
      yield* TestIdle.drain
      expect(new Set(log)).toEqual(new Set(["other", "group"]))
    })
  }
})

describe("priority", () => {
  test("an update counts from the next slice, for work that has begun", function* (log) {
    const [a, b] = [IdleGroup.makeUnsafe({ priority: 0 }), IdleGroup.makeUnsafe({ priority: 1 })]
    yield* startIn(a, ticks(log, "a", 6))
    yield* startIn(b, ticks(log, "b", 6))
    yield* TestIdle.grant(2)
    yield* b.update({ priority: -1 })
    yield* TestIdle.grant(3)
    b.updateUnsafe({ priority: 1 })
    yield* TestIdle.drain
    expect(log.join("")).toBe("aabbbaaaabbb")
  })

  test("an update moves a queue's tasks too", function* (log) {
    const group = yield* IdleGroup.make({ priority: 1 })
    const queue = yield* Idle.makeIdleQueue({ group })
    for (const name of "xy") yield* queue.pushTask(ticks(log, name, 2))
    yield* start(Idle.withIdleScheduler(ticks(log, "a", 4)))
    yield* TestIdle.grant(2)
    yield* group.update({ priority: -1 })
    yield* TestIdle.drain
    expect(log.join("")).toBe("aaxxyyaa")
  })

  test("a job's own wins over its group's, and an inner group's over an outer one's", function* (log) {
    const [first, last] = [IdleGroup.makeUnsafe({ priority: -5 }), IdleGroup.makeUnsafe({ priority: 5 })]
    yield* startIn(first, note(log, "own"), { priority: 2 })
    yield* startIn(first, Idle.withIdleScheduler({ group: last })(note(log, "inner")))
    yield* startIn(last, Idle.withIdleScheduler({ group: IdleGroup.makeUnsafe() })(note(log, "inherited")))
    yield* start(Idle.withIdleScheduler(note(log, "none")))
    yield* TestIdle.drain
    expect(log).toEqual(["none", "own", "inner", "inherited"])
  })
})

describe("minShare", () => {
  test("is what the group's jobs get together, with no wait for a timeout", function* (log) {
    const group = yield* IdleGroup.make({ minShare: 0.5 })
    for (const name of "abc") {
      yield* startIn(group, endless(Effect.andThen(note(log, name), TestIdle.spend(1))), { timeout: Infinity })
    }
    expect(yield* busyShares(group)).toEqual([near(0.5)])
    expect(new Set(log).size).toBe(3)
    expect((yield* TestIdle.snapshot).timeouts).toBe(0)
  })

  test("comes on top of the share of overdue work", function* () {
    const [favoured, other] = [IdleGroup.makeUnsafe({ minShare: 0.8 }), IdleGroup.makeUnsafe()]
    for (const group of [favoured, other]) yield* startIn(group, spin, { timeout: 1 })
    const [large, small] = yield* busyShares(favoured, other)
    expect(large).toEqual(near(0.8))
    expect(small).toBeGreaterThan(0.022)
  })

  test("counts idle time towards it", function* () {
    const group = yield* IdleGroup.make({ minShare: 0.3 })
    yield* startIn(group, spin)
    const { now } = yield* Idle.Host
    while (now() < 2000) yield* Effect.andThen(TestIdle.grant(4), TestClock.adjust(16))
    expect(group.statusUnsafe().ranMillis / now()).toEqual(near(0.3))
  })

  test("is scaled down when the shares add up to more than 0.9", function* () {
    const groups = [0.9, 0.6].map((minShare) => IdleGroup.makeUnsafe({ minShare }))
    for (const group of groups) yield* startIn(group, spin)
    const [a, b] = yield* busyShares(...groups)
    expect(a! + b!).toBeLessThan(0.92)
    expect(a! / b!).toEqual(near(1.5))
  })

  test("gives way to a maxShare around it", function* () {
    const group = yield* IdleGroup.make({ minShare: 0.6 })
    yield* start(Idle.withIdleScheduler({ group })(spin).pipe(Idle.withIdleScheduler({ maxShare: 0.2 })))
    yield* TestIdle.grant(1)
    expect(yield* busyShares(group)).toEqual([near(0.2)])
  })

  test("can be raised and taken away while the work runs", function* () {
    const group = yield* IdleGroup.make()
    yield* startIn(group, spin, { timeout: Infinity })
    expect(yield* busyShares(group)).toEqual([0])
    yield* group.update({ minShare: 0.4 })
    expect(yield* busyShares(group)).toEqual([near(0.4)])
    yield* group.update({ minShare: 0 })
    expect(yield* busyShares(group)).toEqual([0])
  })

  test("is not made up for after a pause", function* () {
    const group = yield* IdleGroup.make({ minShare: 0.1 })
    yield* startIn(group, spin)
    yield* group.pause
    yield* TestClock.adjust("1 minute")
    yield* group.resume
    expect(yield* busyShares(group)).toEqual([near(0.1)])
  })

  const shared = IdleGroup.makeUnsafe({ minShare: 0.3, maxShare: 0.3 })
  for (const round of ["first", "second"]) {
    test(`holds in the ${round} of two tests that share a group`, function* () {
      yield* startIn(shared, spin)
      expect(yield* busyShares(shared)).toEqual([near(0.3)])
    })
  }
})

test("maxShare is for the group's jobs together, and can be changed while they run", function* () {
  const group = yield* IdleGroup.make({ maxShare: 0.1 })
  for (let count = 0; count < 10; count++) yield* startIn(group, spin)
  expect(yield* quietShare(group)).toEqual(near(0.1))
  yield* group.update({ maxShare: 0.5 })
  expect(yield* quietShare(group)).toEqual(near(0.5))
})

test("status counts jobs and tasks, and says why they wait", function* () {
  const group = yield* IdleGroup.make({ name: "search", priority: 2, maxShare: 0.01 })
  const idle = { name: "search", priority: 2, paused: false, waiting: 0, ranMillis: 0, waitsFor: "nothing" }
  expect(yield* group.status).toEqual(idle)
  yield* startIn(group, steps(5, 1))
  const queue = yield* Idle.makeIdleQueue({ group })
  for (let count = 0; count < 3; count++) yield* queue.pushTask(Effect.void)
  expect(yield* group.status).toEqual({ ...idle, waiting: 4, waitsFor: "idle time" })
  yield* TestIdle.grant()
  expect(yield* group.status).toEqual({ ...idle, waiting: 4, ranMillis: 1, waitsFor: "its share" })
})

test("a group's name reaches observers, the run time counter and the warning", function* (log) {
  yield* Effect.gen(function* () {
    const logger = Logger.layer([Logger.make(({ message }) => log.push(String(message)))])
    yield* Effect.provide(Layer.build(Observability.layer({ longStep: 5 })), logger)
    const slices: Array<unknown> = []
    yield* Observability.observe({ onSlice: ({ duration, group }) => duration > 0 && slices.push([group, duration]) })
    yield* startIn(IdleGroup.makeUnsafe({ name: "search\n" }), TestIdle.spend(7))
    yield* startIn(IdleGroup.makeUnsafe({ name: "sync" }), TestIdle.spend(0.5))
    yield* startIn(IdleGroup.makeUnsafe(), TestIdle.spend(0.25))
    yield* TestIdle.drain
    expect(slices).toEqual([
      ["search\n", 7],
      ["sync", 0.5],
      [undefined, 0.25]
    ])
    const { runTime } = Observability.metrics
    expect((yield* Metric.value(Metric.withAttributes(runTime, { group: "sync" }))).count).toBe(0.5)
    expect((yield* Metric.value(runTime)).count).toBe(0.25)
    expect(log).toEqual([expect.stringContaining(String.raw`a step of the group "search\n" outside any span blocked`)])
  }).pipe(Effect.provideService(Metric.MetricRegistry, new Map()))
})

describe("bad input is a TypeError", () => {
  const bad = [null, 5, { priority: NaN }, { minShare: -0.1 }, { minShare: 1.1 }, { maxShare: 0 }, { minShare: "1" }]

  it.each([...bad, { name: 1 }, { minShare: 0.5, maxShare: 0.4 }])("at the call of make(%j)", (options) => {
    expect(() => IdleGroup.make(options as never)).toThrow(TypeError)
    expect(() => IdleGroup.makeUnsafe(options as never)).toThrow(TypeError)
  })

  it.each([...bad, { priority: 9, minShare: 0.6 }, { priority: 9, maxShare: 0.1 }])(
    "and update(%j) changes nothing",
    (update) => {
      const group = IdleGroup.makeUnsafe({ priority: 1, minShare: 0.2, maxShare: 0.5 })
      expect(() => group.updateUnsafe(update as never)).toThrow(TypeError)
      expect(() => Effect.runSync(group.update(update as never))).toThrow(TypeError)
      expect(group.statusUnsafe().priority).toBe(1)
    }
  )

  it("for a group that is none", () => {
    expect(() => Idle.withIdleScheduler({ group: { name: "search" } as never })).toThrow(/group must be an IdleGroup/)
  })
})
