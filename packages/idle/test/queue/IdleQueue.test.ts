import { describe, expect, it } from "@effect/vitest"
import { Cause, Context, Data, Effect, Exit, Fiber, Logger, Option, Scope, Supervisor } from "effect"
import * as Idle from "effect-idle"
import { TestIdle } from "effect-idle/testing"
import { TestClock } from "effect/testing"
import { AsyncLocalStorage } from "node:async_hooks"
import { expectNothingLeft, finalizerCount, isDone, note, settle, start, steps, test } from "../support/basics.ts"

const close = (scope: Scope.Closeable) => Scope.close(scope, Exit.void)

const wasInterrupted = (fiber: Fiber.Fiber<unknown, unknown>) => Exit.hasInterrupts(fiber.pollUnsafe() ?? Exit.void)

describe("order", () => {
  test("tasks wait for idle time, and run by priority and position", function* (log) {
    const queue = yield* Idle.makeIdleQueue()
    yield* queue.pushTask(note(log, "last"), { priority: 1 })
    yield* queue.pushTask(note(log, "pushed"))
    yield* queue.unshiftTask(note(log, "unshifted"))
    yield* queue.pushTask(note(log, "first"), { priority: -1 })
    expect([log, yield* queue.size, (yield* TestIdle.snapshot).pending]).toEqual([[], 4, 4])
    yield* TestIdle.grant()
    expect(log).toEqual(["first", "unshifted", "pushed", "last"])
    yield* expectNothingLeft
  })

  test("one task runs at a time, and a long one is sliced", function* (log) {
    const queue = yield* Idle.makeIdleQueue()
    yield* queue.pushTask(Effect.all([steps(20, 0.5), Effect.sleep(100), note(log, "a")]))
    yield* queue.pushTask(note(log, "b"))
    const waiter = yield* start(queue.awaitEmpty)
    yield* TestIdle.grant()
    expect([log, isDone(waiter)]).toEqual([[], false])
    yield* TestClock.adjust(100)
    yield* TestIdle.grant()
    expect([log, isDone(waiter), (yield* TestIdle.snapshot).longestSlice]).toEqual([["a", "b"], true, 1])
  })

  test("a task whose minTaskTime never fits holds its place, and runs once overdue", function* (log) {
    const queue = yield* Idle.makeIdleQueue({ timeout: 100 })
    yield* queue.pushTask(note(log, "big"), { minTaskTime: 40 })
    yield* queue.pushTask(note(log, "small"))
    yield* TestIdle.grant(10)
    expect(log).toEqual([])
    yield* TestClock.adjust(100)
    expect(log).toEqual(["big", "small"])
  })

  test("a task starts in the period that it fits, even as a slice ends", function* (log) {
    const queue = yield* Idle.makeIdleQueue({ defaultMinTaskTime: "5 millis" })
    yield* queue.pushTask(TestIdle.spend(6))
    yield* queue.pushTask(note(log, "second"))
    yield* TestIdle.grant(10)
    expect(log).toEqual([])
    yield* TestIdle.grant(5)
    expect(log).toEqual(["second"])
  })

  test("on a host that is never idle, a backlog gets 5% of the thread", function* (log) {
    const queue = yield* Idle.makeIdleQueue()
    for (let index = 0; index < 200; index++) yield* queue.pushTask(steps(1, 1, note(log, index)))
    yield* TestClock.adjust(2000)
    expect(log.length).toBeGreaterThanOrEqual(40)
    expect(log.length).toBeLessThanOrEqual(55)
  })

  test("an overdue task runs although urgent ones keep overtaking it", function* (log) {
    const queue = yield* Idle.makeIdleQueue({ timeout: 10 })
    const hog: Effect.Effect<void> = Effect.suspend(() => queue.unshiftTask(Effect.andThen(TestIdle.spend(1), hog)))
    yield* queue.pushTask(note(log, "starved"), { priority: 9 })
    yield* hog
    yield* TestIdle.grant(50)
    expect(log).toEqual(["starved"])
  })

  test("tasks that are all overdue still start by priority", function* (log) {
    const queue = yield* Idle.makeIdleQueue({ timeout: 10 })
    for (const priority of [3, 1, 2]) yield* queue.pushTask(note(log, priority), { priority })
    yield* TestClock.adjust(100)
    expect(log).toEqual([1, 2, 3])
  })
})

describe("add", () => {
  test("replaces a pending task for an equal part in place, and keeps its due time", function* (log) {
    const queue = yield* Idle.makeIdleQueue<{ id: number }>()
    yield* queue.add({ id: 1 }, note(log, "old"))
    yield* queue.add({ id: 2 }, note(log, "other"))
    yield* TestClock.adjust(900)
    yield* queue.add({ id: 1 }, note(log, "new"))
    yield* TestClock.adjust(100)
    expect(log).toEqual(["new", "other"])
  })

  test("closing the caller's scope removes its task, never the replacement", function* (log) {
    const queue = yield* Idle.makeIdleQueue<string>()
    const scope = yield* Scope.make()
    yield* Scope.provide(Effect.all([queue.add("a", note(log, "old")), queue.add("b", note(log, "b"))]), scope)
    yield* queue.add("a", note(log, "new"))
    yield* close(scope)
    yield* Scope.provide(queue.add("a", note(log, "too late")), scope)
    yield* TestIdle.grant()
    expect(log).toEqual(["new"])
  })

  test("closing the caller's scope interrupts a running task at once, and the queue goes on", function* (log) {
    const queue = yield* Idle.makeIdleQueue<string>()
    const scope = yield* Scope.make()
    yield* Scope.provide(queue.add("a", Effect.ensuring(steps(100, 1), note(log, "stopped"))), scope)
    yield* queue.pushTask(note(log, "next"))
    yield* TestIdle.grant(5)
    yield* close(scope)
    expect(log).toEqual(["stopped"])
    yield* TestIdle.grant()
    expect(log).toEqual(["stopped", "next"])
  })

  test("leaves no finalizer for a task that ran, was replaced or was cleared", function* () {
    const queue = yield* Idle.makeIdleQueue<number>()
    const scope = yield* Scope.make()
    const fill = Scope.provide(
      Effect.forEach([1, 2, 1, 2], (part) => queue.add(part, Effect.void)),
      scope
    )
    yield* fill
    expect(finalizerCount(scope)).toBe(2)
    yield* TestIdle.grant()
    yield* fill
    yield* queue.clearPendingTasks
    expect(finalizerCount(scope)).toBe(0)
  })
})

describe("keys", () => {
  class Point {
    readonly x = 1
  }
  class Secret {
    readonly kind = "secret"
    readonly #id = Symbol()
    is(other: Secret) {
      return this.#id === other.#id
    }
  }
  class Upload extends Data.Class<{ readonly file: Blob }> {}
  const blob = () => new Blob(["text"])
  const [one, two] = [blob(), blob()]

  const cases: Array<[string, boolean, () => unknown]> = [
    ["Blobs", false, blob],
    ["promises", false, () => Promise.resolve()],
    ["URLSearchParams", false, () => new URLSearchParams()],
    ["instances with private fields", false, () => new Secret()],
    ["objects that hold a Blob each", false, () => ({ files: [new Map([[1, blob()]])] })],
    ["Options of a Blob each", false, () => Option.some(blob())],
    ["Data classes with a Blob each", false, () => new Upload({ file: blob() })],
    ["objects that hold one Blob", true, () => ({ id: 1, file: one })],
    [
      "plain data",
      true,
      () => ({ at: new Date(0), tags: new Set(["a"]), bytes: new Uint8Array(2), id: Option.some(1) })
    ],
    ["instances with public fields", true, () => new Point()],
    ["URLs", true, () => new URL("http://localhost/a")]
  ]
  const runFor = Effect.fnUntraced(function* (keys: Array<unknown>) {
    const queue = yield* Idle.makeIdleQueue()
    const ran: Array<unknown> = []
    for (const [index, key] of keys.entries()) yield* queue.add(key, note(ran, index))
    yield* TestIdle.grant()
    return ran
  })
  for (const [name, areEqual, make] of cases) {
    test(`${name} are ${areEqual ? "one key" : "two keys"}`, function* () {
      const first = make()
      expect([yield* runFor([first, make()]), yield* runFor([first, first])]).toEqual([areEqual ? [1] : [0, 1], [1]])
    })
  }

  test("it counts which field holds which Blob, and not how the fields were written", function* () {
    const keys = [
      { a: one, b: two },
      { a: two, b: one },
      { b: two, a: one }
    ]
    expect(yield* runFor(keys)).toEqual([2, 1])
  })
})

test("with concurrency, tasks start in order, and two for one key never overlap", function* (log) {
  const queue = yield* Idle.makeIdleQueue<string>({ concurrency: 3 })
  const task = (name: string, millis: number) => Effect.andThen(note(log, name), Effect.sleep(millis))
  yield* Effect.all([queue.add("a", task("a1", 10)), queue.pushTask(task("b", 50)), TestIdle.grant()])
  yield* Effect.all([queue.add("a", task("a2", 50)), queue.pushTask(task("c", 50)), queue.pushTask(task("d", 50))])
  yield* TestIdle.grant()
  expect(log).toEqual(["a1", "b"])
  yield* Effect.andThen(TestClock.adjust(10), TestIdle.grant())
  expect(log).toEqual(["a1", "b", "a2", "c"])
})

test("each task has its adder's services, span, AsyncLocalStorage and state", function* (log) {
  const Name = Context.Service<string>("Name")
  const storage = new AsyncLocalStorage<string>()
  const queue = yield* Idle.makeIdleQueue()
  const read = Effect.all([
    Name,
    Effect.map(Effect.currentSpan, (span) => span.name),
    Effect.sync(() => storage.getStore()),
    Effect.map(queue.getState, Option.getOrThrow)
  ])
  const run = Effect.runSyncWith(yield* Effect.context<never>())
  for (const name of ["a", "b"]) {
    const task = Effect.flatMap(Effect.andThen(steps(3, 1), read), (seen) => note(log, seen))
    storage.run(name, () => run(queue.pushTask(task).pipe(Effect.withSpan(name), Effect.provideService(Name, name))))
    yield* TestClock.adjust(5)
    yield* TestIdle.hide
  }
  yield* TestIdle.grant()
  expect(log).toEqual([
    ["a", "a", "a", { time: 0, visibilityState: "visible" }],
    ["b", "b", "b", { time: 5, visibilityState: "hidden" }]
  ])
  expect(yield* queue.getState).toEqual(Option.none())
})

test("a task that fails or dies is logged once, and the queue goes on", function* (log) {
  const logger = Logger.layer([Logger.make(({ cause }) => log.push(Cause.squash(cause)))])
  const queue = yield* Idle.makeIdleQueue()
  const tasks = [note(log, "a"), Effect.die("died"), Effect.fail("failed"), Effect.interrupt, note(log, "c")]
  yield* Effect.provide(
    Effect.forEach(tasks, (task) => queue.pushTask(task)),
    logger
  )
  yield* TestIdle.grant()
  expect(log).toEqual(["a", "died", "failed", "c"])
})

describe("capacity", () => {
  test("suspends producers, and admits them in order", function* (log) {
    const queue = yield* Idle.makeIdleQueue<string>({ capacity: 1 })
    const producers = yield* Effect.forEach(["a", "b", "c"], (name) =>
      start(queue.add(name, steps(1, 1, note(log, name))))
    )
    yield* queue.add("a", steps(1, 1, note(log, "a2")))
    expect([producers.map(isDone), yield* queue.size]).toEqual([[true, false, false], 1])
    yield* TestIdle.grant(1)
    expect(producers.map(isDone)).toEqual([true, true, false])
    yield* TestIdle.grant()
    expect(log).toEqual(["a2", "b", "c"])
  })

  test("an interrupted producer adds nothing, and clearing makes room for the next", function* (log) {
    const queue = yield* Idle.makeIdleQueue({ capacity: 1 })
    const [, b, c] = yield* Effect.forEach(["a", "b", "c"], (name) => start(queue.pushTask(note(log, name))))
    yield* Fiber.interrupt(b!)
    yield* queue.clearPendingTasks
    expect(isDone(c!)).toBe(true)
    yield* TestIdle.grant()
    expect(log).toEqual(["c"])
  })

  for (const how of ["is interrupted", "has its scope closed"]) {
    test(`a task whose add succeeded returns if the producer that replaced it ${how}`, function* (log) {
      const queue = yield* Idle.makeIdleQueue<string>({ capacity: 1 })
      const scope = yield* Scope.make()
      yield* queue.pushTask(Effect.void)
      for (const version of [1, 2]) yield* start(queue.add("k", note(log, version)))
      const last = yield* start(Scope.provide(queue.add("k", note(log, 3)), scope))
      yield* how === "is interrupted" ? Fiber.interrupt(last) : close(scope)
      yield* TestIdle.grant()
      expect([log, finalizerCount(scope)]).toEqual([[2], 0])
    })
  }

  test("the newest task for a part wins among suspended producers", function* (log) {
    const queue = yield* Idle.makeIdleQueue<string>({ capacity: 1 })
    yield* queue.pushTask(Effect.void)
    const producers = yield* Effect.forEach([1, 2], (version) => start(queue.add("k", note(log, version))))
    expect([producers.map(isDone), yield* queue.size]).toEqual([[true, false], 1])
    yield* TestIdle.grant()
    expect([log, producers.map(isDone)]).toEqual([[2], [true, true]])
  })
})

test("runTasksImmediately finishes the half-done task and the rest, then defers again", function* (log) {
  const queue = yield* Idle.makeIdleQueue()
  yield* queue.pushTask(Effect.andThen(steps(10, 1), note(log, "half-done")))
  for (let index = 0; index < 20_000; index++) yield* queue.pushTask(Effect.void)
  yield* queue.pushTask(Effect.andThen(Effect.yieldNow, note(log, "last")))
  yield* TestIdle.grant(2)
  yield* queue.runTasksImmediately
  yield* queue.pushTask(note(log, "deferred"))
  yield* settle
  expect(log).toEqual(["half-done", "last"])
})

for (const how of ["interrupt", "closing the scope"]) {
  test(`${how} stops the running task, drops the rest and interrupts producers`, function* (log) {
    const scope = yield* Scope.make()
    const queue = yield* Scope.provide(Idle.makeIdleQueue({ capacity: 1 }), scope)
    yield* queue.pushTask(Effect.ensuring(steps(100, 1), note(log, "stopped")))
    yield* TestIdle.grant(2)
    yield* queue.pushTask(note(log, "dropped"))
    const [suspended, waiter] = [yield* start(queue.pushTask(note(log, "suspended"))), yield* start(queue.awaitEmpty)]
    yield* how === "interrupt" ? queue.interrupt : close(scope)
    const late = yield* start(queue.pushTask(note(log, "late")))
    expect([log, wasInterrupted(suspended), wasInterrupted(late), isDone(waiter)]).toEqual([
      ["stopped"],
      true,
      true,
      true
    ])
    yield* expectNothingLeft
  })
}

describe("a task that uses its own queue does not deadlock", () => {
  type Use = (queue: Idle.IdleQueue<string>, scope: Scope.Closeable, log: Array<unknown>) => Effect.Effect<unknown>
  const cases: Array<[string, boolean, Use, Array<string>]> = [
    ["adding when full", false, (queue, _, log) => queue.pushTask(note(log, "added")), ["end", "next", "added"]],
    ["flushing", false, (queue) => queue.runTasksImmediately, ["end", "next"]],
    [
      "flushing in a child",
      false,
      (queue) => Effect.flatMap(Effect.forkChild(queue.runTasksImmediately), Fiber.join),
      ["end", "next"]
    ],
    ["awaiting empty", false, (queue) => queue.awaitEmpty, ["end", "next"]],
    ["clearing", false, (queue) => queue.clearPendingTasks, ["end"]],
    ["interrupting", false, (queue) => queue.interrupt, []],
    ["closing its scope", false, (_, scope) => close(scope), []],
    ["closing its scope, with ensureTasksRun", true, (_, scope) => close(scope), ["end", "next"]]
  ]
  for (const [name, ensureTasksRun, use, expected] of cases) {
    test(name, function* (log) {
      const scope = yield* Scope.make()
      const queue = yield* Scope.provide(Idle.makeIdleQueue<string>({ capacity: 1, ensureTasksRun }), scope)
      yield* Scope.provide(queue.add("self", Effect.andThen(use(queue, scope, log), note(log, "end"))), scope)
      yield* start(queue.pushTask(note(log, "next")))
      yield* TestIdle.grant()
      yield* queue.awaitEmpty
      expect(log).toEqual(expected)
      yield* expectNothingLeft
    })
  }
})

describe("ensureTasksRun", () => {
  const make = Idle.makeIdleQueue<string>({ ensureTasksRun: true })

  test("runs each task once when the page is hidden, then left, and then a period arrives", function* (log) {
    const queue = yield* make
    yield* queue.pushTask(Effect.andThen(steps(5, 1), note(log, "half-done")))
    yield* queue.pushTask(note(log, "pending"))
    yield* TestIdle.grant(1)
    yield* TestIdle.hide
    expect(log).toEqual(["half-done", "pending"])
    yield* Effect.andThen(TestIdle.leave, TestIdle.grant())
    expect(log).toHaveLength(2)
    yield* expectNothingLeft
  })

  test("runs tasks at once while the page is hidden, and defers them when it is shown", function* (log) {
    const queue = yield* make
    yield* TestIdle.hide
    yield* queue.pushTask(Effect.andThen(note(log, "a"), queue.pushTask(note(log, "b"))))
    expect(log).toEqual(["a", "b"])
    yield* TestIdle.show
    yield* queue.pushTask(note(log, "c"))
    yield* settle
    expect(log).toEqual(["a", "b"])
  })

  test("does not wait for a suspended task when the page is left", function* (log) {
    const queue = yield* make
    yield* Effect.all([queue.pushTask(Effect.never), queue.pushTask(note(log, "b"))])
    yield* TestIdle.hide
    expect(log).toEqual([])
    yield* TestIdle.leave
    expect(log).toEqual(["b"])
    yield* queue.interrupt
  })

  test("runs keyed and unkeyed tasks when the scope that they share with the queue closes", function* (log) {
    yield* Effect.scoped(
      Effect.flatMap(make, (queue) =>
        Effect.all([
          queue.add("k", note(log, "keyed")),
          queue.pushTask(Effect.andThen(Effect.yieldNow, note(log, "unkeyed")))
        ])
      )
    )
    expect(log).toEqual(["keyed", "unkeyed"])
    yield* expectNothingLeft
  })

  test("is off by default", function* (log) {
    yield* (yield* Idle.makeIdleQueue()).pushTask(note(log, "a"))
    yield* TestIdle.leave
    expect(log).toEqual([])
  })
})

it.each<[Idle.IdleQueueOptions, string]>([
  [{ capacity: -1 }, "capacity must be a positive integer, got -1"],
  [{ capacity: 1.5 }, "capacity must be a positive integer, got 1.5"],
  [{ defaultMinTaskTime: -2 }, "defaultMinTaskTime must be zero or more, got -2"],
  [{ ensureTasksRun: "no" as never }, 'ensureTasksRun must be true or false, got "no"']
])("rejects %o", (options, message) => expect(() => Idle.makeIdleQueue(options)).toThrow(message))

test("rejects a bad task at once", function* () {
  const queue = yield* Idle.makeIdleQueue()
  expect(() => queue.pushTask(1 as never)).toThrow("task must be an Effect, got 1")
  expect(() => queue.add("k", Effect.void, { priority: NaN })).toThrow("priority must be a number, got NaN")
})

test("10. a supervisor that throws as a task starts is reported, and the queue and other work go on", function* (log) {
  let throws = false
  const onStart = () => {
    if (!throws) return
    throws = false
    throw new Error("supervisor")
  }
  const supervisor = { onStart, onEnd() {}, onBlock() {}, onUnblock() {} }
  const queue = yield* Idle.makeIdleQueue()
  const arm = Effect.sync(() => (throws = true))
  const tasks = Effect.forEach([arm, note(log, "refused"), note(log, "next")], (task) => queue.pushTask(task))
  yield* Effect.provideService(tasks, Supervisor.Supervisor, supervisor)
  yield* TestIdle.drain
  expect([log, (yield* TestIdle.snapshot).errors]).toEqual([["next"], [new Error("supervisor")]])
})
