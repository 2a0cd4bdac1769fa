// Guarantee 8: normal work never waits for a resource that is free, or because ended idle work made what it uses.
import { describe, expect } from "@effect/vitest"
import {
  Cache,
  Deferred,
  Effect,
  Exit,
  Fiber,
  FiberHandle,
  FiberMap,
  FiberSet,
  Latch,
  Layer,
  PartitionedSemaphore,
  Pool,
  PubSub,
  Queue,
  RcMap,
  RcRef,
  Scope,
  ScopedCache,
  Semaphore,
  Supervisor
} from "effect"
import * as Idle from "effect-idle"
import { TestIdle } from "effect-idle/testing"
import { TestClock } from "effect/testing"
import { finish, idle, promptly, startIdle, stayBusy, test } from "../support/busy.ts"
import { expectNothingLeft, isDone, note, settle, start, steps } from "../support/basics.ts"

type Job = Effect.Effect<unknown>
type Scoped<A> = Effect.Effect<A, never, Scope.Scope>

describe("8. a parked idle waiter does not hold up normal work", () => {
  /** Each starts out exhausted. After `free` there is room for `size` users at once. */
  const resources: Record<string, (size: number) => Scoped<{ use: (job: Job) => Job; free: Job }>> = {
    "Semaphore.take": Effect.fnUntraced(function* (size) {
      const lock = yield* Semaphore.make(size)
      yield* lock.take(size)
      return { use: (job) => Effect.andThen(lock.take(1), job), free: lock.release(size) }
    }),
    "Semaphore.withPermits": Effect.fnUntraced(function* (size) {
      const lock = yield* Semaphore.make(size * 2)
      yield* lock.take(size * 2)
      return { use: lock.withPermits(2), free: lock.release(size * 2) }
    }),
    PartitionedSemaphore: Effect.fnUntraced(function* (size) {
      const lock = yield* PartitionedSemaphore.make<string>({ permits: size })
      yield* lock.take("key", size)
      return { use: lock.withPermit("key"), free: lock.release(size) }
    }),
    Pool: Effect.fnUntraced(function* (size) {
      const pool = yield* Pool.make({ size, acquire: Effect.void })
      const holder = yield* Scope.make()
      yield* Effect.replicateEffect(Pool.get(pool), size).pipe(Scope.provide(holder))
      return { use: (job) => Effect.scoped(Effect.andThen(Pool.get(pool), job)), free: Scope.close(holder, Exit.void) }
    }),
    "Queue.take": Effect.fnUntraced(function* (size) {
      const queue = yield* Queue.unbounded<number>()
      return {
        use: (job) => Effect.andThen(Queue.take(queue), job),
        free: Queue.offerAll(queue, Array<number>(size).fill(0))
      }
    }),
    "Queue.offer": Effect.fnUntraced(function* (size) {
      const queue = yield* Queue.bounded<number>(size)
      yield* Queue.offerAll(queue, Array<number>(size).fill(0))
      return { use: (job) => Effect.andThen(Queue.offer(queue, 1), job), free: Queue.takeN(queue, size) }
    }),
    "PubSub.take": Effect.fnUntraced(function* (size) {
      const pubsub = yield* PubSub.unbounded<number>()
      const subscription = yield* PubSub.subscribe(pubsub)
      return {
        use: (job) => Effect.andThen(PubSub.take(subscription), job),
        free: PubSub.publishAll(pubsub, Array<number>(size).fill(0))
      }
    }),
    "PubSub.publish": Effect.fnUntraced(function* (size) {
      const pubsub = yield* PubSub.bounded<number>(size)
      const subscription = yield* PubSub.subscribe(pubsub)
      yield* PubSub.publishAll(pubsub, Array<number>(size).fill(0))
      return {
        use: (job) => Effect.andThen(PubSub.publish(pubsub, 1), job),
        free: Effect.replicateEffect(PubSub.take(subscription), size)
      }
    }),
    Latch: () => Effect.map(Latch.make(), (latch) => ({ use: (job) => latch.whenOpen(job), free: latch.open }))
  }

  describe.each(Object.entries(resources))("%s", (_, make) => {
    for (const waiters of [1, 3]) {
      for (const arrives of ["before", "after"]) {
        test(`behind ${waiters} of them, when it arrives ${arrives} the resource is freed`, function* (log) {
          const { free, use } = yield* make(waiters + 1)
          const fibers = yield* Effect.replicateEffect(startIdle(use(note(log, "idle"))), waiters)
          yield* TestIdle.grant()
          if (arrives === "after") yield* Effect.andThen(free, settle)
          const normal = yield* start(use(note(log, "normal")))
          if (arrives === "before") yield* free
          yield* finish(normal)
          yield* stayBusy()
          expect(log).toEqual(["normal"])

          yield* TestIdle.grant()
          expect(log).toEqual(["normal", ...fibers.map(() => "idle")])
          expect(fibers.every(isDone)).toBe(true)
          yield* expectNothingLeft
        })
      }
    }
  })

  for (const name of ["Semaphore.withPermits", "PartitionedSemaphore", "Pool"]) {
    test(`${name} loses nothing to a waiter that is interrupted while parked`, function* (log) {
      const { free, use } = yield* resources[name]!(1)
      const waiter = yield* startIdle(use(note(log, "idle")))
      yield* TestIdle.grant()
      yield* Effect.andThen(free, settle)
      yield* promptly(Fiber.interrupt(waiter))
      yield* promptly(use(note(log, "normal")))
      expect(log).toEqual(["normal"])
      yield* expectNothingLeft
    })
  }
})

describe("8. what idle work made", () => {
  type Run = (job: Job) => Fiber.Fiber<unknown, unknown>

  const runners: Record<string, Scoped<Run>> = {
    "a FiberSet runtime": FiberSet.makeRuntime(),
    "a FiberMap runtime": Effect.map(FiberMap.makeRuntime<never, string>(), (run) => (job) => run("key", job)),
    "a FiberHandle runtime": FiberHandle.makeRuntime<never>(),
    "a captured context": Effect.map(Effect.context<never>(), Effect.runForkWith)
  }

  /** Each gives an effect that makes the thing run `job`. */
  const things: Record<string, (job: Job) => Scoped<Effect.Effect<unknown, unknown, Scope.Scope>>> = {
    "a Cache": (job) => Effect.map(Cache.make({ capacity: 1, lookup: () => job }), (made) => Cache.get(made, "key")),
    "a ScopedCache": (job) =>
      Effect.map(ScopedCache.make({ capacity: 1, lookup: () => job }), (made) => ScopedCache.get(made, "key")),
    "an RcMap": (job) => Effect.map(RcMap.make({ lookup: () => job }), (made) => RcMap.get(made, "key")),
    "an RcRef": (acquire) => Effect.map(RcRef.make({ acquire }), RcRef.get),
    "a Pool": (acquire) => Effect.map(Pool.makeWithTTL({ acquire, min: 0, max: 1, timeToLive: "1 hour" }), Pool.get)
  }
  for (const [name, make] of Object.entries(runners)) {
    things[name] = (job) => Effect.map(make, (run) => Effect.suspend(() => Fiber.join(run(job))))
  }

  const makers: Record<string, (make: Scoped<unknown>) => Scoped<unknown>> = {
    "an idle fiber": startIdle,
    "an idle section of a fiber that goes on": (make) => start(Effect.andThen(idle(make), Effect.never)),
    "an IdleQueue task": (make) =>
      Effect.flatMap(Idle.makeIdleQueue({ timeout: Infinity }), (queue) => queue.pushTask(make)),
    idleUntilUrgent: (make) => Idle.idleUntilUrgent(make, { timeout: Infinity })
  }

  const madeBy = Effect.fnUntraced(function* <A>(maker: (typeof makers)[string], make: Scoped<A>) {
    const made = yield* Deferred.make<A>()
    yield* maker(Effect.flatMap(make, (value) => Deferred.succeed(made, value)))
    yield* TestIdle.grant()
    return yield* promptly(Deferred.await(made))
  })

  describe.each(Object.entries(makers))("does not park normal work once %s has ended", (_, maker) => {
    for (const [name, make] of Object.entries(things)) {
      test(name, function* (log) {
        const part = steps(2, 1, Effect.andThen(Effect.yieldNow, note(log, "step")))
        yield* promptly(yield* madeBy(maker, make(Effect.all([part, part], { concurrency: 2 }))))
        expect(log).toHaveLength(4)
        yield* expectNothingLeft
      })
    }
  })

  describe("is still idle work", () => {
    for (const [name, make] of Object.entries(runners)) {
      test(`${name}, while its maker is running`, function* (log) {
        const run = yield* madeBy((maker) => startIdle(Effect.andThen(maker, Effect.never)), make)
        run(note(log, "step"))
        yield* stayBusy()
        expect(log).toEqual([])
        yield* TestIdle.grant()
        expect(log).toEqual(["step"])
      })
    }

    const forks: Record<string, (job: Job) => Scoped<unknown>> = {
      forkDetach: (job) => Effect.forkDetach(job),
      forkScoped: (job) => Effect.forkScoped(job),
      "a runner": (job) => Effect.map(FiberSet.makeRuntime(), (run) => run(job))
    }

    for (const [makerName, maker] of Object.entries(makers)) {
      for (const [name, fork] of Object.entries(forks)) {
        test(`what ${makerName} started with ${name}, and its later forks`, function* (log) {
          const later = Effect.andThen(Effect.sleep(10), note(log, "fork"))
          const job = Effect.all([
            Effect.sleep(10),
            note(log, "own"),
            Effect.flatMap(Effect.forkChild(later), Fiber.join)
          ])
          yield* madeBy(maker, fork(job))
          for (const entry of ["own", "fork"]) {
            yield* TestClock.adjust(10)
            yield* stayBusy()
            expect(log).toEqual([])
            yield* TestIdle.grant()
            expect(log.splice(0)).toEqual([entry])
          }
          yield* expectNothingLeft
        })
      }
    }
  })
})

/** Checks that work of 40 logged steps of 1 ms runs only in the periods that it is granted. */
const expectOnlyInPeriods = Effect.fnUntraced(function* (log: Array<unknown>, fiber: Fiber.Fiber<unknown, unknown>) {
  yield* TestIdle.grant(5)
  yield* stayBusy()
  expect(log).toHaveLength(5)
  yield* TestIdle.drain
  expect([log.length, isDone(fiber)]).toEqual([40, true])
})

describe("a job's forks stay idle under a Supervisor of the user's", () => {
  const ways: Record<string, (supervisor: Supervisor.Supervisor) => Scoped<(job: Job) => Job>> = {
    "in a context that was built before": (supervisor) =>
      Effect.map(Layer.build(Supervisor.layer(supervisor)), (context) => Effect.provide(context)),
    "in a Layer": (supervisor) => Effect.succeed(Effect.provide(Supervisor.layer(supervisor))),
    "as a service": (supervisor) => Effect.succeed(Effect.provideService(Supervisor.Supervisor, supervisor))
  }

  const forks: Record<string, (job: Job) => Job> = {
    forkChild: (job) => Effect.flatMap(Effect.forkChild(job), Fiber.join),
    forkDetach: (job) => Effect.flatMap(Effect.forkDetach(job), Fiber.join),
    timeout: (job) => Effect.timeoutOption(job, "1 hour"),
    "a concurrent all": (job) => Effect.all([job, Effect.yieldNow], { concurrency: 2 }),
    "a fork of a fork": (job) => Effect.race(Effect.never, Effect.flatMap(Effect.forkChild(job), Fiber.join))
  }

  describe.each(Object.entries(ways))("%s", (_, way) => {
    for (const [name, fork] of Object.entries(forks)) {
      test(name, function* (log) {
        let started = 0
        const ignore = () => {}
        const provide = yield* way({ onStart: () => started++, onEnd: ignore, onBlock: ignore, onUnblock: ignore })
        yield* expectOnlyInPeriods(log, yield* startIdle(provide(fork(steps(40, 1, note(log, "step"))))))
        expect(started, "the Supervisor sees the forks").toBeGreaterThan(0)
      })
    }
  })
})

describe("an RcRef acquires as idle work for an idle caller", () => {
  const makers: Record<string, (make: Scoped<unknown>) => Scoped<unknown>> = {
    "a job that has ended": startIdle,
    "a job that goes on": (make) => startIdle(Effect.andThen(make, Effect.never)),
    "an IdleQueue task": (make) =>
      Effect.flatMap(Idle.makeIdleQueue({ timeout: Infinity }), (queue) => queue.pushTask(make)),
    idleUntilUrgent: (make) => Idle.idleUntilUrgent(make, { timeout: Infinity })
  }

  describe.each(Object.entries(makers))("when %s made it", (_, maker) => {
    for (const forked of [false, true]) {
      test(forked ? "in a fork of its acquire" : "in its acquire", function* (log) {
        const work = steps(40, 1, note(log, "step"))
        const acquire: Job = forked ? Effect.timeoutOption(work, "1 hour") : work
        const made = yield* Deferred.make<RcRef.RcRef<unknown>>()
        yield* maker(Effect.flatMap(RcRef.make({ acquire }), (ref) => Deferred.succeed(made, ref)))
        yield* TestIdle.grant()
        const ref = yield* promptly(Deferred.await(made))
        yield* expectOnlyInPeriods(log, yield* startIdle(Effect.scoped(RcRef.get(ref))))
      })
    }
  })
})
