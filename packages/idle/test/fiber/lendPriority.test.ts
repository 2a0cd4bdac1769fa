import { describe, expect, expectTypeOf } from "@effect/vitest"
import {
  Clock,
  Context,
  Deferred,
  Effect,
  Exit,
  Fiber,
  Latch,
  Pool,
  PubSub,
  Queue,
  type Scope,
  Semaphore,
  TxQueue
} from "effect"
import { lendPriority } from "effect-idle"
import { assertIdle, TestIdle } from "effect-idle/testing"
import { TestClock } from "effect/testing"
import { finish, idle, ownerKnown, ownerUnknown, promptly, shares, startIdle, stayBusy, test } from "../support/busy.ts"
import { endless, expectNothingLeft, isDone, note, settle, start, steps } from "../support/basics.ts"

type Log = Array<unknown>
type Work = Effect.Effect<number>

/** `count` logged steps of 1 ms, and then 7. */
const work = (log: Log, count = 40): Work => Effect.as(steps(count, 1, note(log, "step")), 7)

/** Logs 1, 2 and 3, each after a sleep of 10 ms, and gives 7. */
const stages = (log: Log): Work =>
  Effect.forEach([1, 2, 3], (stage) => Effect.andThen(Effect.sleep(10), note(log, stage))).pipe(Effect.as(7))

const nextStage = Effect.andThen(stayBusy(2), Effect.andThen(TestClock.adjust(10), stayBusy(2)))

/** Idle work that has started, and that no wait is for. Its log starts out empty. */
const bystander = Effect.gen(function* () {
  const log: Log = []
  const fiber = yield* startIdle(work(log, 3000))
  yield* TestIdle.grant(2)
  expect(log.splice(0)).not.toEqual([])
  return { log, fiber }
})

describe.each(Object.entries(shares))("a wait in %s", (_, share) => {
  test("ends with no period and no timeout, and the work runs once", function* (log) {
    const wait = yield* share(work(log), idle)
    yield* TestIdle.grant(5)
    const { slices } = yield* TestIdle.snapshot
    expect(slices).not.toEqual([])
    expect(log.length).toBeLessThan(10)
    expect(yield* promptly(lendPriority(wait))).toBe(7)
    expect(log).toHaveLength(40)
    assertIdle.notTimedOut(yield* TestIdle.snapshot)
    yield* TestIdle.drain
    expect(log).toHaveLength(40)
    yield* expectNothingLeft
  })

  test("lends to what the work forks, before and during the wait", function* (log) {
    const pair = Effect.all([work(log, 10), work(log, 10)], { concurrency: 2 })
    const wait = yield* share(Effect.as(Effect.andThen(pair, pair), 7), idle)
    yield* TestIdle.grant(5)
    expect(yield* promptly(lendPriority(wait))).toBe(7)
    expect(log).toHaveLength(40)
    // A lookup that was cut just after it gave its result has one step left.
    yield* TestIdle.drain
  })

  test("lends until the last of two lenders is interrupted", function* (log) {
    const wait = yield* share(stages(log), idle)
    yield* TestIdle.grant()
    const lenders = yield* Effect.replicateEffect(start(lendPriority(wait)), 2)
    for (const [index, lender] of lenders.entries()) {
      yield* nextStage
      expect(log).toHaveLength(index + 1)
      yield* promptly(Fiber.interrupt(lender))
    }
    yield* nextStage
    expect(log).toEqual([1, 2])
    yield* TestIdle.grant()
    expect(log).toEqual([1, 2, 3])
    yield* expectNothingLeft
  })

  test("lends along a chain of waits", function* (log) {
    const inner = yield* ownerKnown["Fiber.join"](work(log), idle)
    yield* TestIdle.grant(1)
    const middle = yield* share(inner, idle)
    const outer = yield* ownerKnown.Cache(Effect.andThen(steps(2, 1), middle), idle)
    yield* TestIdle.grant(20)
    expect(log.length).toBeLessThan(40)
    expect(yield* promptly(lendPriority(outer))).toBe(7)
    expect(log).toHaveLength(40)
    yield* TestIdle.drain
  })

  test("lends nothing without lendPriority", function* (log) {
    const wait = yield* share(work(log), idle)
    yield* TestIdle.grant(5)
    const before = log.length
    const waiter = yield* start(wait)
    yield* stayBusy()
    expect([log.length, isDone(waiter)]).toEqual([before, false])
    yield* TestIdle.drain
    expect(yield* finish(waiter)).toBe(7)
  })
})

describe.each(["Fiber.join", "Cache", "Semaphore", "Deferred"] as const)("through %s", (name) => {
  const forks: Record<string, (wait: Work) => Effect.Effect<unknown, unknown>> = {
    race: (wait) => Effect.race(Effect.never, wait),
    timeout: (wait) => Effect.timeout(wait, "1 hour"),
    "a concurrent all": (wait) => Effect.all([wait, wait], { concurrency: 2 }),
    "a fork of a fork": (wait) => Effect.flatMap(Effect.forkChild(Effect.race(Effect.never, wait)), Fiber.join),
    "a nested lendPriority": (wait) => Effect.andThen(lendPriority(Effect.yieldNow), wait)
  }

  for (const [how, fork] of Object.entries(forks)) {
    test(`a wait lends with ${how}`, function* (log) {
      const wait = yield* shares[name](work(log), idle)
      yield* TestIdle.grant(5)
      yield* promptly(lendPriority(fork(wait)))
      expect(log).toHaveLength(40)
    })
  }

  test("a wait that times out lends no more", function* (log) {
    const wait = yield* shares[name](stages(log), idle)
    yield* TestIdle.grant()
    yield* start(lendPriority(Effect.andThen(Effect.timeoutOption(wait, 15), Effect.never)))
    yield* nextStage
    yield* TestClock.adjust(5)
    yield* nextStage
    expect(log).toEqual([1])
  })

  test("a wait after lendPriority has returned lends nothing", function* (log) {
    const wait = yield* shares[name](stages(log), idle)
    yield* TestIdle.grant()
    yield* start(Effect.andThen(lendPriority(Effect.yieldNow), wait))
    yield* nextStage
    expect(log).toEqual([])
  })

  test("lent work gives the thread back every 8 ms", function* (log) {
    const wait = yield* shares[name](work(log, 100), idle)
    yield* TestIdle.grant(1)
    const blocks: Array<number> = []
    log.length = 0
    const turn = Effect.sync(() => blocks.push(log.splice(0).length))
    yield* start(Effect.forever(Effect.andThen(Effect.yieldNow, turn), { disableYield: true }))
    yield* promptly(lendPriority(wait))
    yield* turn
    // The step that crosses the limit cannot be split.
    expect(Math.max(...blocks)).toBeLessThanOrEqual(9)
  })
})

describe("what a wait reaches", () => {
  for (const [name, share] of Object.entries(ownerKnown)) {
    test(`${name} leaves other idle work idle`, function* (log) {
      const wait = yield* share(work(log), idle)
      yield* TestIdle.grant(2)
      const other = yield* bystander
      yield* promptly(lendPriority(wait))
      yield* stayBusy()
      expect(other.log).toEqual([])
    })
  }

  for (const [name, share] of Object.entries(ownerUnknown)) {
    test(`${name} leaves idle work that has not started idle`, function* (log) {
      const wait = yield* share(work([]), idle)
      yield* TestIdle.grant(5)
      yield* startIdle(note(log, "before"))
      const lender = yield* start(lendPriority(wait))
      yield* startIdle(note(log, "during"))
      yield* finish(lender)
      expect(log).toEqual([])
      yield* TestIdle.grant()
      expect(log).toEqual(["before", "during"])
    })
  }

  test("a join reaches a fiber that has not started", function* (log) {
    expect(yield* promptly(lendPriority(Fiber.join(yield* startIdle(work(log)))))).toBe(7)
    yield* expectNothingLeft
  })

  test("joinAll reaches every fiber", function* (log) {
    const fibers = yield* Effect.replicateEffect(startIdle(work(log)), 3)
    yield* TestIdle.grant(5)
    expect(yield* promptly(lendPriority(Fiber.joinAll(fibers)))).toEqual([7, 7, 7])
  })

  test("a join reaches idle work through a normal fiber that waits for it", function* (log) {
    const normal = yield* start(Fiber.join(yield* startIdle(work(log))))
    yield* TestIdle.grant(5)
    expect(yield* promptly(lendPriority(Fiber.join(normal)))).toBe(7)
  })

  test("a join reaches the end of a chain of 200 fibers", function* (log) {
    let last = yield* startIdle(stages(log))
    for (let link = 0; link < 200; link++) last = yield* startIdle(Fiber.join(last))
    yield* TestIdle.grant()
    const lender = yield* start(lendPriority(Fiber.join(last)))
    yield* Effect.replicateEffect(nextStage, 3)
    yield* stayBusy(50)
    expect(yield* finish(lender)).toBe(7)
  })

  test("a Pool's wait reaches the idle work that is filling it", function* (log) {
    const maker = yield* startIdle(Pool.make({ size: 1, acquire: Effect.andThen(Effect.yieldNow, work(log)) }))
    yield* TestIdle.grant(5)
    expect(yield* promptly(lendPriority(Effect.scoped(Pool.get(yield* finish(maker)))))).toBe(7)
  })

  test("a lock's holder is idle again once the lender has the lock", function* (log) {
    const lock = yield* Semaphore.make(1)
    const holder = yield* startIdle(Effect.andThen(lock.withPermit(work([])), work(log, 200)))
    yield* TestIdle.grant(5)
    const lender = yield* start(lendPriority(lock.withPermit(Effect.never)))
    yield* stayBusy(20)
    const before = log.length
    yield* stayBusy()
    expect([log.length, isDone(holder), isDone(lender)]).toEqual([before, false, false])
    yield* TestIdle.drain
    expect(log).toHaveLength(200)
  })
})

describe("a cycle of waits does not hang, and an interrupt releases it", () => {
  const cycles: Record<string, Effect.Effect<Array<Fiber.Fiber<unknown>>>> = {
    joins: Effect.gen(function* () {
      const fibers: Array<Fiber.Fiber<unknown>> = []
      for (const other of [1, 0]) fibers.push(yield* startIdle(Effect.suspend(() => Fiber.join(fibers[other]!))))
      return fibers
    }),
    "a fiber that joins itself": Effect.map(startIdle(Effect.flatMap(Effect.fiber, Fiber.await)), (fiber) => [fiber]),
    locks: Effect.gen(function* () {
      const [a, b] = [yield* Semaphore.make(1), yield* Semaphore.make(1)]
      const both = (first: Semaphore.Semaphore, second: Semaphore.Semaphore) =>
        startIdle(first.withPermit(Effect.andThen(Effect.sleep(10), second.withPermit(Effect.void))))
      return [yield* both(a, b), yield* both(b, a)]
    })
  }

  for (const [name, make] of Object.entries(cycles)) {
    test(name, function* () {
      const fibers = yield* make
      yield* TestIdle.grant()
      const lender = yield* start(lendPriority(Fiber.join(fibers[0]!)))
      yield* nextStage
      expect([lender, ...fibers].some(isDone)).toBe(false)
      yield* promptly(Fiber.interrupt(lender))

      const other = yield* bystander
      yield* stayBusy()
      expect(other.log).toEqual([])
      yield* promptly(Fiber.interruptAll([other.fiber, ...fibers]))
      yield* expectNothingLeft
    })
  }
})

describe("a wait that idle work does not hold up", () => {
  type Wait = Effect.Effect<unknown, unknown, Scope.Scope>

  const lendNothing: Record<string, Wait> = {
    "a promise": Effect.promise(() => new Promise(() => {})),
    "a callback": Effect.callback(() => {}),
    "a TestClock sleep": Effect.sleep("1 hour"),
    "a live sleep": TestClock.withLive(Effect.sleep("1 hour")),
    "a promise under a timeout": Effect.promise(() => new Promise(() => {})).pipe(Effect.timeout("1 hour")),
    "a fiber that sleeps": Effect.flatMap(Effect.forkChild(Effect.sleep("1 hour")), Fiber.join),
    "Effect.never": Effect.never
  }

  for (const [name, wait] of Object.entries(lendNothing)) {
    test(`${name} lends nothing`, function* () {
      const other = yield* bystander
      const lender = yield* start(lendPriority(wait))
      yield* stayBusy()
      expect([other.log, isDone(lender)]).toEqual([[], false])
      yield* promptly(Fiber.interruptAll([lender, other.fiber]))
      yield* expectNothingLeft
    })
  }

  const forGood: Record<string, Wait> = {
    "Queue.take": Effect.flatMap(Queue.unbounded(), Queue.take),
    "PubSub.take": PubSub.unbounded().pipe(Effect.flatMap(PubSub.subscribe), Effect.flatMap(PubSub.take)),
    "a Deferred that nobody completes": Effect.flatMap(Deferred.make(), Deferred.await),
    "a Latch that nobody opens": Effect.flatMap(Latch.make(), (latch) => latch.await),
    "a permit that nobody releases": Effect.flatMap(Semaphore.make(1), (lock) => lock.withPermit(lock.take(1)))
  }

  for (const [name, wait] of Object.entries(forGood)) {
    test(`${name} lends at most 1 second`, function* () {
      const other = yield* bystander
      const lender = yield* start(lendPriority(wait))
      yield* stayBusy(150)
      // The limit may fall inside a block of 8 ms.
      expect(other.log.splice(0).length).toBeLessThanOrEqual(1009)
      yield* stayBusy()
      expect([other.log, isDone(lender)]).toEqual([[], false])

      yield* TestIdle.grant(5)
      expect(other.log).toHaveLength(5)
      yield* promptly(Fiber.interruptAll([lender, other.fiber]))
      yield* expectNothingLeft
    })
  }

  test("a wait that has stopped lending does not keep a later one from lending", function* (log) {
    yield* bystander
    yield* start(lendPriority(forGood["a Deferred that nobody completes"]!))
    yield* stayBusy(150)
    const wait = yield* shares.Semaphore(work(log), idle)
    yield* TestIdle.grant(10)
    expect(yield* promptly(lendPriority(wait))).toBe(7)
  })

  test("a wait on a fiber has no such limit", function* (log) {
    const lender = yield* start(lendPriority(Fiber.join(yield* startIdle(work(log, 1500)))))
    yield* stayBusy(200)
    expect(yield* finish(lender)).toBe(7)
  })
})

describe("the effect is otherwise unchanged", () => {
  class Name extends Context.Service<Name, string>()("Name") {}

  for (const [name, exit] of Object.entries<Exit.Exit<number, string>>({
    value: Exit.succeed(1),
    error: Exit.fail("no"),
    defect: Exit.die("bug")
  })) {
    test(`it keeps its ${name}, or that of the work that it waits for`, function* () {
      const fiber = yield* startIdle(Effect.andThen(steps(3, 1), exit))
      for (const effect of [exit, Effect.andThen(Effect.yieldNow, exit), Fiber.join(fiber)]) {
        expect(yield* promptly(Effect.exit(lendPriority(effect)))).toEqual(exit)
      }
      yield* expectNothingLeft
    })
  }

  test("it keeps its types and services, and lent work keeps its own", function* () {
    const fiber = yield* startIdle(Effect.provideService(Effect.andThen(steps(3, 1), Name), Name, "idle"))
    const both: Effect.Effect<[string, string], "no", Name> = Effect.zip(Fiber.join(fiber), Name)
    expectTypeOf(lendPriority(both)).toEqualTypeOf<typeof both>()
    expect(yield* promptly(Effect.provideService(lendPriority(both), Name, "lender"))).toEqual(["idle", "lender"])
  })

  test("an interrupt reaches it, and not the work that it waits for", function* (log) {
    const fiber = yield* startIdle(stages([]))
    const lender = yield* start(lendPriority(Effect.onInterrupt(Fiber.join(fiber), () => note(log, "interrupted"))))
    yield* settle
    yield* promptly(Fiber.interrupt(lender))
    expect([log, Exit.hasInterrupts(lender.pollUnsafe()!), isDone(fiber)]).toEqual([["interrupted"], true, false])
  })

  test("it stays uninterruptible in an uninterruptible region", function* (log) {
    const lender = yield* start(Effect.uninterruptible(lendPriority(stages(log))))
    lender.interruptUnsafe()
    yield* Effect.replicateEffect(nextStage, 3)
    expect(log).toEqual([1, 2, 3])
  })

  test("a child that it forks lives as long as the caller", function* (log) {
    const child = yield* lendPriority(Effect.forkChild(stages(log)))
    yield* Effect.replicateEffect(nextStage, 3)
    expect(yield* finish(child)).toBe(7)
  })

  test("idle work that it does not wait for stays idle", function* (log) {
    yield* start(lendPriority(Effect.andThen(Effect.forkChild(idle(note(log, "step"))), Effect.sleep("1 hour"))))
    yield* stayBusy()
    expect(log).toEqual([])
  })
})

test("a join reaches the holder of a lock that a normal fiber was already waiting for", function* (log) {
  const wait = yield* shares.Semaphore(work(log), idle)
  yield* TestIdle.grant(5)
  const normal = yield* start(wait)
  expect(yield* promptly(lendPriority(Fiber.join(normal)))).toBe(7)
})

describe("consumers that wait again and again share one bound", () => {
  type Channel = Effect.Effect<{ take: Effect.Effect<unknown>; send: Effect.Effect<unknown> }>

  const channels = {
    "a Queue": Effect.map(Queue.unbounded<number>(), (queue) => ({
      take: Queue.take(queue),
      send: Queue.offer(queue, 1)
    })),
    "a TxQueue": Effect.map(TxQueue.unbounded<number>(), (queue) => ({
      take: TxQueue.take(queue),
      send: TxQueue.offer(queue, 1)
    })),
    "fresh Deferreds": Effect.sync(() => {
      let next = Deferred.makeUnsafe<void>()
      return {
        take: Effect.suspend(() => Deferred.await((next = Deferred.makeUnsafe()))),
        send: Effect.suspend(() => Deferred.succeed(next, undefined))
      }
    }),
    "a Semaphore that is a signal": Effect.map(Semaphore.make(0), (signal) => ({
      take: signal.take(1),
      send: signal.release(1)
    }))
  } satisfies Record<string, Channel>

  const cases: Record<string, Array<Channel>> = {
    ...Object.fromEntries(Object.entries(channels).map(([name, channel]) => [name, [channel]])),
    "ten Queues": Array<Channel>(10).fill(channels["a Queue"]),
    "one of each": Object.values(channels)
  }

  /** Lets time pass on a busy thread. */
  const pass = Effect.fnUntraced(function* (millis: number) {
    const end = (yield* Clock.currentTimeMillis) + millis
    while ((yield* Clock.currentTimeMillis) < end) yield* Effect.andThen(settle, TestClock.adjust(20))
  })

  for (const [name, makes] of Object.entries(cases)) {
    test(`${name}: a job gets about 5% of the thread in the long run`, function* (log) {
      const job = yield* startIdle(endless(work(log, 1)))
      yield* TestIdle.grant(2)
      const made = yield* Effect.all(makes)
      for (const { take } of made) yield* start(lendPriority(Effect.forever(take)))
      let sent = 0
      const round = Effect.flatMap(pass(200), () => made[sent++ % made.length]!.send)
      // The first second of lending is spent here.
      yield* Effect.replicateEffect(round, 10)
      log.length = 0
      const from = yield* Clock.currentTimeMillis
      yield* Effect.replicateEffect(round, 30)
      const share = log.length / ((yield* Clock.currentTimeMillis) - from)
      yield* Fiber.interrupt(job)
      expect(share).toBeLessThan(0.08)
      expect(share).toBeGreaterThan(0.02)
    })
  }
})
