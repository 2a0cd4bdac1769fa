// Guarantee 2. What Effect asks not to split is not split.
import { describe, expect } from "@effect/vitest"
import {
  Array as Arr,
  Deferred,
  Effect,
  Exit,
  Fiber,
  Layer,
  ManagedRuntime,
  Order,
  Queue,
  References,
  Semaphore,
  TxRef
} from "effect"
import * as Idle from "effect-idle"
import * as IdleArray from "effect-idle/IdleArray"
import * as IdleJson from "effect-idle/IdleJson"
import { TestIdle } from "effect-idle/testing"
import { TestClock } from "effect/testing"
import { idle, startIdle, stayBusy } from "../support/busy.ts"
import { endless, expectNothingLeft, isDone, note, start, steps, test } from "../support/basics.ts"

type Log = Array<unknown>
type Job = Effect.Effect<unknown, unknown>

const numbers = Arr.range(1, 20)
const rows = Arr.makeBy(20_000, (id) => ({ id, name: `row ${id}` }))
const text = JSON.stringify(rows)

/** Ten logged steps of 1 ms. */
const work = (log: Log) => steps(10, 1, note(log, "step"))

/** Gives `value` after 1 ms. */
const slowly = <A>(value: A): A => {
  TestIdle.spendUnsafe(1)
  return value
}

describe("PreventSchedulerYield", () => {
  const unsplit = Effect.provideService(References.PreventSchedulerYield, true)
  const slowStep = (n: number) => Effect.sync(() => slowly(n))

  /** A parser has no callback that could spend time, so each reading of this host's clock does. */
  const onTickingHost = (job: Job) =>
    Effect.flatMap(Idle.Host, (host) => {
      let readings = 0
      return Effect.provideService(job, Idle.Host, { ...host, now: () => host.now() + readings++ / 4 })
    })

  const sections: Record<string, [section: Job, result: unknown, around?: (job: Job) => Job]> = {
    "Effect.forEach": [Effect.forEach(numbers, slowStep), numbers],
    "IdleJson.parse": [IdleJson.parse(text), rows, onTickingHost],
    "IdleJson.stringify": [
      IdleJson.stringify(numbers.map((n) => ({ toJSON: () => slowly(n) }))),
      JSON.stringify(numbers)
    ],
    "IdleArray.map": [IdleArray.map(numbers, slowly), numbers],
    "IdleArray.sort": [IdleArray.sort(numbers.toReversed(), Order.mapInput(Order.Number, slowly<number>)), numbers],
    forEach: [Idle.forEach(numbers, slowStep), numbers],
    "forEach with concurrency": [Idle.forEach(numbers, slowStep, { concurrency: 4 }), numbers],
    withIdleScheduler: [idle(Effect.forEach(numbers, slowStep)), numbers]
  }

  describe.each(Object.entries(sections))("holds in %s", (_, [section, result, around = (job: Job) => job]) => {
    test("when normal work calls it", function* () {
      const fiber = yield* start(around(unsplit(section)))
      expect(isDone(fiber), "it ends before the fork returns").toBe(true)
      expect(yield* Fiber.join(fiber)).toEqual(result)
      yield* expectNothingLeft
    })

    test("when a job calls it", function* (log) {
      let turns = 0
      yield* start(Effect.forever(Effect.sync(() => turns++)))
      const noteTurns = Effect.sync(() => log.push(turns))
      const fiber = yield* start(around(idle(unsplit(Effect.tap(Effect.andThen(noteTurns, section), noteTurns)))))
      yield* TestIdle.drain
      expect(log, "normal work has no turn in between").toEqual([log[0], log[0]])
      expect(yield* Fiber.join(fiber)).toEqual(result)
    })
  })

  /** `atOnce` says that plain Effect resumes the waiter before `wake` returns. */
  const waits: Record<string, Effect.Effect<{ wait: Job; wake: Job; atOnce?: true }>> = {
    "a callback": Effect.sync(() => {
      let resume: (effect: Effect.Effect<void>) => void
      return {
        wait: Effect.callback<void>((given) => void (resume = given)),
        wake: Effect.sync(() => resume(Effect.void)),
        atOnce: true
      }
    }),
    "a Deferred": Effect.map(Deferred.make<void>(), (signal) => ({
      wait: Deferred.await(signal),
      wake: Deferred.succeed(signal, undefined),
      atOnce: true
    })),
    "a timer": Effect.succeed({ wait: Effect.sleep(100), wake: TestClock.adjust(100) }),
    "a Queue": Effect.map(Queue.unbounded<number>(), (queue) => ({
      wait: Queue.take(queue),
      wake: Queue.offer(queue, 1)
    })),
    "a Semaphore": Effect.map(Semaphore.make(0), (lock) => ({ wait: lock.take(1), wake: lock.release(1) }))
  }

  describe.each(Object.entries(waits))("holds after a wake-up by %s", (_, make) => {
    const rests: Record<string, (log: Log) => Job> = {
      "plain steps": work,
      "IdleArray.forEach": (log) => IdleArray.forEach(Arr.range(1, 10), () => log.push(slowly("step")))
    }

    for (const [name, rest] of Object.entries(rests)) {
      test(`for ${name}, and what follows is idle work again`, function* (log) {
        const { atOnce, wait, wake } = yield* make
        yield* startIdle(Effect.andThen(unsplit(Effect.andThen(wait, rest(log))), work(log)))
        yield* TestIdle.grant()
        yield* wake
        if (atOnce) expect(log).toHaveLength(10)
        yield* stayBusy()
        expect(log).toHaveLength(10)
        yield* TestIdle.drain
        expect(log).toHaveLength(20)
      })
    }
  })
})

/** Each runs `part` twice, and plain Effect ends it in one flush. */
const twice: Record<string, (part: Job) => Job> = {
  "steps alone": (part) => Effect.andThen(part, part),
  "a yield": (part) => Effect.all([part, Effect.yieldNow, part]),
  "a fork": (part) => Effect.flatMap(Effect.forkChild(part), (fork) => Effect.andThen(part, Fiber.join(fork))),
  "a fork that starts immediately": (part) =>
    Effect.flatMap(start(part), (fork) => Effect.andThen(part, Fiber.join(fork))),
  "concurrent forks": (part) => Effect.all([part, part], { concurrency: 2 })
}

describe.each(Object.entries(twice))("flush runs a fiber with %s", (_, job) => {
  const expectFlushEnds = (fiber: Fiber.Fiber<unknown, unknown>, log: Log) => {
    fiber.currentDispatcher.flush()
    expect([log.length, isDone(fiber)]).toEqual([20, true])
  }

  test("as plain Effect", function* (log) {
    expectFlushEnds(yield* start(job(work(log))), log)
  })

  for (const period of [0, 3, 13]) {
    test(`that is paused after ${period} ms, and no other job`, function* (log) {
      const fiber = yield* startIdle(job(work(log)))
      if (period > 0) yield* TestIdle.grant(period)
      const other = yield* startIdle(note(log, "other"))
      expect(log).toHaveLength(period)
      expectFlushEnds(fiber, log)
      yield* stayBusy()
      expect(isDone(other)).toBe(false)
      yield* TestIdle.drain
      yield* expectNothingLeft
    })
  }

  test("that a callback starts in a job's context", function* (log) {
    const context = yield* Deferred.make<ReturnType<typeof Effect.runForkWith<never>>>()
    const capture = Deferred.complete(context, Effect.map(Effect.context<never>(), Effect.runForkWith))
    yield* startIdle(Effect.andThen(capture, Effect.never))
    yield* TestIdle.grant()
    const runFork = yield* Deferred.await(context)
    expectFlushEnds(runFork(job(work(log))), log)
  })
})

describe("a transaction that is longer than a slice commits", () => {
  const counters: Record<string, (count: Effect.Effect<unknown>) => Job> = {
    "normal work": (count) => Effect.forever(count),
    "another job": (count) => idle(endless(Effect.andThen(count, TestIdle.spend(0.5))))
  }

  /** The steps of 0.25 ms before the transaction, and in it. A slice has room for four. */
  const shapes = [0, 1, 2, 3, 4].flatMap((before) => [4, 5, 6, 7, 40].map((inside) => [before, inside] as const))

  const commits = Effect.fnUntraced(function* (counter: (typeof counters)[string], wrap: (job: Job) => Job, body: Job) {
    const [hits, copy] = [yield* TxRef.make(1), yield* TxRef.make(0)]
    const counting = yield* start(counter(Effect.tx(TxRef.update(hits, (n) => n + 1))))
    const transaction = TxRef.get(hits).pipe(
      Effect.tap(body),
      Effect.flatMap((n) => TxRef.set(copy, n)),
      Effect.tx
    )
    const copying = yield* start(wrap(transaction))
    for (let period = 0; period < 3 && !isDone(copying); period++) yield* TestIdle.grant()
    yield* Fiber.interruptAll([counting, copying])
    return (yield* Effect.tx(TxRef.get(copy))) > 0
  })

  describe.each(Object.entries(counters))("beside a counter in %s", (_, counter) => {
    test("as plain Effect", function* () {
      expect(yield* commits(counter, (job) => job, steps(40, 0.25))).toBe(true)
    })

    test("wherever the slice ends", function* (stuck) {
      for (const [before, inside] of shapes) {
        const wrap = (job: Job) => idle(Effect.andThen(steps(before, 0.25), job))
        if (!(yield* commits(counter, wrap, steps(inside, 0.25)))) stuck.push({ before, inside })
      }
      expect(stuck).toEqual([])
    })

    test("with IdleArray in it", function* () {
      expect(yield* commits(counter, idle, IdleArray.map(numbers, slowly))).toBe(true)
    })
  })
})

describe("runSync", () => {
  const runner = Effect.map(Effect.context<never>(), Effect.runSyncExitWith)

  const makeRuntime = Effect.flatMap(Idle.Host, (host) =>
    Effect.acquireRelease(
      Effect.sync(() =>
        ManagedRuntime.make(Layer.provideMerge(Idle.layer({ timeout: Infinity }), Layer.succeed(Idle.Host, host)))
      ),
      (runtime) => runtime.disposeEffect
    )
  )

  const expectIdle = Effect.fnUntraced(function* (log: Log) {
    yield* stayBusy()
    expect(log).toEqual([])
    yield* TestIdle.grant(4)
    yield* stayBusy()
    expect(log).toHaveLength(4)
    yield* TestIdle.drain
    expect(log).toHaveLength(10)
  })

  describe.each(Object.entries(twice))("gives the result of a job with %s", (_, job) => {
    const ways: Record<string, (job: Job) => Job> = {
      "as plain Effect": (self) => self,
      "under withIdleScheduler": Idle.withIdleScheduler,
      "under the Layer": Effect.provide(Idle.layer())
    }

    for (const [name, way] of Object.entries(ways)) {
      test(name, function* (log) {
        const runSyncExit = yield* runner
        expect(runSyncExit(way(Effect.as(job(work(log)), 7)))).toEqual(Exit.succeed(7))
        expect(log).toHaveLength(20)
        yield* expectNothingLeft
      })
    }

    test("on a ManagedRuntime, the first time too", function* (log) {
      const runtime = yield* makeRuntime
      const exits = [1, 2].map((n) => runtime.runSyncExit(Effect.as(job(work(log)), n)))
      expect(exits).toEqual([Exit.succeed(1), Exit.succeed(2)])
      expect(log).toHaveLength(40)
    })
  })

  test("gives the result of IdleJson.parse", function* () {
    const runSyncExit = yield* runner
    expect(runSyncExit(IdleJson.parse("[1]"))).toEqual(Exit.succeed([1]))
    expect(runSyncExit(IdleJson.parse(text))).toEqual(Exit.succeed(rows))
    yield* expectNothingLeft
  })

  test("gives a job's failure", function* (log) {
    const runSyncExit = yield* runner
    expect(runSyncExit(idle(Effect.andThen(work(log), Effect.fail("no"))))).toEqual(Exit.fail("no"))
  })

  test("leaves a ManagedRuntime's later runFork idle", function* (log) {
    const runtime = yield* makeRuntime
    expect(runtime.runSyncExit(Effect.sync(() => 7))).toEqual(Exit.succeed(7))
    runtime.runFork(work(log))
    yield* expectIdle(log)
  })

  for (const startImmediately of [false, true]) {
    test(`leaves a job that it detaches idle, with startImmediately ${startImmediately}`, function* (log) {
      const runSyncExit = yield* runner
      expect(Exit.isSuccess(runSyncExit(Effect.forkDetach(idle(work(log)), { startImmediately })))).toBe(true)
      yield* expectIdle(log)
    })
  }
})
