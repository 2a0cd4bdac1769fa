import { AsyncLocalStorage } from "node:async_hooks"
import { describe, expect, it } from "@effect/vitest"
import { Effect, Exit, Fiber, Latch, Queue, Scheduler, Scope, Semaphore } from "effect"
import * as Idle from "effect-idle"
import { TestIdle } from "effect-idle/testing"
import { Atom, AtomRegistry } from "effect/reactivity"
import { TestClock } from "effect/testing"
import { expectNothingLeft, isDone, note, settle, start, steps, test } from "../support/basics.ts"

describe("withIdleScheduler", () => {
  test("does not read extra arguments as options", function* (log) {
    const traced = Effect.fn("job")(function* (_request: { priority: number }) {
      yield* note(log, "fn")
    }, Idle.withIdleScheduler)
    yield* start(traced({ priority: NaN }))
    yield* start(Effect.all([note(log, 0), note(log, 1)].map(Idle.withIdleScheduler)))
    yield* TestIdle.grant()
    expect(log).toEqual(["fn", 0, 1])
  })

  test("keeps the settings of the Layer around it", function* () {
    yield* start(
      steps(10, 1).pipe(Idle.withIdleScheduler({ priority: 1 }), Effect.provide(Idle.layer({ slice: 5, timeout: 20 })))
    )
    yield* TestClock.adjust(20)
    expect(yield* TestIdle.snapshot).toMatchObject({ slices: [{ start: 20, duration: 5, overdue: true }] })
  })

  test("is idle work when entered uninterruptibly", function* (log) {
    yield* start(Effect.acquireRelease(Idle.withIdleScheduler(steps(5, 1, note(log, "step"))), () => Effect.void))
    yield* TestIdle.grant(2)
    expect(log).toHaveLength(2)
  })

  test("does not hold up a scope that its own fiber closes afterwards", function* (log) {
    const scope = yield* Scope.make()
    const register = Effect.addFinalizer(() => Effect.andThen(steps(5, 1), note(log, "released")))
    yield* start(
      Idle.withIdleScheduler(register).pipe(Scope.provide(scope), Effect.andThen(Scope.close(scope, Exit.void)))
    )
    yield* TestIdle.grant(1)
    expect(log).toEqual(["released"])
  })

  test("gives the thread back during a long finalizer, without waiting for idle time", function* (log) {
    const fiber = yield* start(Idle.withIdleScheduler(Effect.ensuring(note(log, "job"), steps(40, 1))))
    yield* TestIdle.grant(1)
    yield* Fiber.join(fiber)
    expect((yield* TestIdle.snapshot).longestSlice).toBeLessThan(20)
  })

  test("works behind a scheduler that wraps it", function* (log) {
    const latch = yield* Latch.make()
    const job = Effect.all([
      latch.await,
      Idle.withoutIdleScheduler(steps(5, 1, note(log, "urgent"))),
      note(log, "idle")
    ])
    yield* start(job.pipe(Effect.provide(TestClock.layer(), { local: true }), Idle.withIdleScheduler))
    yield* TestIdle.grant()
    yield* latch.open
    yield* settle
    expect(log).toEqual([])
    yield* TestIdle.grant(1)
    expect(log).toEqual(Array(5).fill("urgent"))
  })

  test("an Atom's flush does not run the backlog", function* (log) {
    yield* start(Idle.withIdleScheduler(note(log, "backlog")))
    const host = yield* Idle.Host
    const atom = Atom.make(note(log, "atom").pipe(Idle.withIdleScheduler, Effect.provideService(Idle.Host, host)))
    const unmount = AtomRegistry.make().mount(atom)
    expect(log).toEqual([])
    yield* TestIdle.grant()
    expect(log).toEqual(["backlog", "atom"])
    unmount()
  })

  test("normal fibers that ping-pong through an idle-made Queue cannot trap a slice", function* (log) {
    const made = yield* start(Idle.withIdleScheduler(Queue.unbounded<number>()))
    yield* TestIdle.grant()
    const queue = yield* Fiber.join(made)
    for (const _ of "ab") yield* start(Effect.forever(Effect.flatMap(Queue.take(queue), (n) => Queue.offer(queue, n))))
    yield* start(Idle.withIdleScheduler(Effect.andThen(Queue.offer(queue, 1), note(log, "offered"))))
    yield* TestIdle.grant()
    expect(log).toEqual(["offered"])
  })
})

test("withoutIdleScheduler releases a lock with no more idle time, and the work is idle again after it", function* (log) {
  const lock = yield* Semaphore.make(1)
  const section = lock.withPermit(Effect.andThen(Effect.sleep(5), steps(5, 1)))
  yield* start(Idle.withIdleScheduler(Effect.andThen(Idle.withoutIdleScheduler(section), note(log, "idle"))))
  yield* TestIdle.grant()
  yield* start(lock.withPermit(note(log, "normal")))
  yield* TestClock.adjust(5)
  yield* settle
  expect(log).toEqual(["normal"])
  yield* TestIdle.grant()
  expect(log).toEqual(["normal", "idle"])
})

describe("dispose", () => {
  test("releases the host and lets waiting and sleeping fibers finish", function* () {
    const scheduler = yield* Idle.makeIdleScheduler({ timeout: Infinity })
    const on = Effect.provideService(Scheduler.Scheduler, scheduler)
    const sleeping = yield* start(on(Effect.andThen(Effect.sleep(5), Idle.whenIdle())))
    yield* TestIdle.grant()
    const waiting = yield* start(on(steps(5, 0, Effect.yieldNow).pipe(Idle.withIdleScheduler({ priority: 1 }))))
    scheduler.dispose()
    scheduler.dispose()
    yield* TestClock.adjust(5)
    yield* Fiber.joinAll([sleeping, waiting])
    yield* expectNothingLeft
  })

  test("happens when the scope closes", function* () {
    const scope = yield* Scope.make()
    const scheduler = yield* Idle.makeIdleScheduler().pipe(Scope.provide(scope))
    // No host in this fiber's context: the scheduler has the one that it was made with.
    const fiber = Effect.runFork(
      Effect.sync(() => "done"),
      { scheduler }
    )
    expect((yield* TestIdle.snapshot).pending).toBe(1)
    yield* Scope.close(scope, Exit.void)
    expect(yield* Fiber.join(fiber)).toBe("done")
  })

  test("leaves the default scheduler able to take new idle work", function* (log) {
    const job = steps(3, 0, Effect.yieldNow)
    const old = [yield* start(Idle.withIdleScheduler(job)), yield* start(Effect.provide(job, Idle.setIdleScheduler))]
    Idle.defaultIdleScheduler.dispose()
    yield* Fiber.joinAll(old)
    yield* expectNothingLeft
    const fresh = yield* start(Effect.provide(note(log, "new"), Idle.setIdleScheduler))
    yield* settle
    expect(isDone(fresh)).toBe(false)
    yield* TestIdle.grant()
    expect(log).toEqual(["new"])
  })
})

describe("a dispatcher that a user makes", () => {
  test("runs its tasks at idle time, by priority, and goes on after a throw", function* (log) {
    const dispatcher = (yield* Idle.makeIdleScheduler()).makeDispatcher()
    const error = new Error("b")
    dispatcher.scheduleTask(() => log.push("c"), 2)
    dispatcher.scheduleTask(() => log.push("a"), 0)
    dispatcher.scheduleTask(() => {
      throw error
    }, 0)
    yield* settle
    expect(log).toEqual([])
    yield* TestIdle.grant()
    expect(log).toEqual(["a", "c"])
    expect((yield* TestIdle.snapshot).errors).toEqual([error])
  })

  test("flushes only its own tasks", function* (log) {
    const [mine, other] = [Idle.defaultIdleScheduler.makeDispatcher(), Idle.defaultIdleScheduler.makeDispatcher()]
    other.scheduleTask(() => log.push("other"), 0)
    mine.scheduleTask(() => mine.scheduleTask(() => log.push("nested"), 0), 1)
    mine.scheduleTask(() => log.push("first"), 0)
    mine.flush()
    expect(log).toEqual(["first", "nested"])
    yield* TestIdle.grant()
    expect(log).toEqual(["first", "nested", "other"])
  })

  test("is idle even when an idle fiber makes it, and keeps each task's AsyncLocalStorage", function* (log) {
    const storage = new AsyncLocalStorage<number>()
    const made = yield* start(Idle.withIdleScheduler(Effect.map(Scheduler.Scheduler, (s) => s.makeDispatcher())))
    yield* TestIdle.grant()
    const dispatcher = yield* Fiber.join(made)
    for (const id of [1, 2]) storage.run(id, () => dispatcher.scheduleTask(() => log.push(storage.getStore()), 0))
    yield* settle
    expect(log).toEqual([])
    yield* TestIdle.grant()
    expect(log).toEqual([1, 2])
  })
})

it.each<[() => unknown, string]>([
  [() => Idle.withIdleScheduler({ priority: NaN }), "priority must be a number, got NaN"],
  [() => Idle.withIdleScheduler({ priority: "1" as never }), 'priority must be a number, got "1"'],
  [() => Idle.withIdleScheduler({ timeout: NaN }), "timeout must be a duration, got NaN"],
  [() => Idle.withIdleScheduler(5 as never), "options must be an object, got 5"],
  [() => Idle.whenIdle({ timeout: "soon" as never }), 'timeout must be a duration, got "soon"'],
  [() => Idle.layer({ slice: 0 }), "slice must be above 0 and at most 50 ms, got 0"],
  [() => Idle.makeIdleScheduler({ slice: "1 second" }), 'slice must be above 0 and at most 50 ms, got "1 second"'],
  [() => Idle.whileIdle({ while: true as never, body: Effect.void }), "while must be an Effect, got true"],
  [
    () => Idle.dequeueWhileIdle([] as never, () => Effect.void),
    "dequeue must be a Queue, a PubSub subscription or a service key, got []"
  ],
  [() => Idle.defaultIdleScheduler.makeDispatcher().scheduleTask(1 as never, 0), "task must be a function, got 1"],
  [() => Idle.nativeHost(), "this host needs requestIdleCallback"]
])("bad input fails at once: %#", (call, message) => {
  expect(call).toThrow(message)
})
