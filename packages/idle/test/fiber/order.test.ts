// Guarantee 1. A pause is invisible inside its job: the job's fibers run in the order that plain Effect gives them.
import { describe, expect, it } from "@effect/vitest"
import {
  Array as Arr,
  Deferred,
  Effect,
  Exit,
  Fiber,
  Option,
  PubSub,
  Request,
  RequestResolver,
  Scheduler,
  type Scope
} from "effect"
import * as Idle from "effect-idle"
import { TestIdle } from "effect-idle/testing"
import { TestClock } from "effect/testing"
import type { TestHost } from "../../src/testing/TestHost.ts"
import { idle, promptly, startIdle, stayBusy } from "../support/busy.ts"
import { endless, isDone, note, settle, start, steps, test } from "../support/basics.ts"

type Log = Array<unknown>
type Job = Effect.Effect<unknown, never, Scope.Scope>

/** Runs a job, and grants periods until it ends. It fails where a plain join would hang. */
const runInPeriods = Effect.fnUntraced(function* <A, E, R>(job: Effect.Effect<A, E, R>) {
  const fiber = yield* start(job)
  for (let period = 0; period < 40 && !isDone(fiber); period++) yield* TestIdle.grant()
  expect(isDone(fiber), "the job ends").toBe(true)
  return yield* Fiber.join(fiber)
})

/** Three steps of 1 ms that each log `name`. */
const run = (log: Log, name: string) => steps(3, 1, note(log, name))

describe("the fiber that was cut goes first", () => {
  const programs: Record<string, [order: string, job: (log: Log) => Job]> = {
    "then the parent that started it": ["cccppp", (log) => Effect.andThen(start(run(log, "c")), run(log, "p"))],
    "then its parent, then its grandparent": [
      "cccpppggg",
      (log) => Effect.andThen(start(Effect.andThen(start(run(log, "c")), run(log, "p"))), run(log, "g"))
    ],
    "then its siblings, in order": [
      "aaabbbcccppp",
      (log) =>
        Effect.forEach(["a", "b", "c"], (name) => run(log, name), { concurrency: "unbounded" }).pipe(
          Effect.andThen(run(log, "p"))
        )
    ],
    "then its siblings, then its parent's siblings": [
      "aaabbbcccddd",
      (log) => {
        const both = (first: Job, second: Job) => Effect.all([first, second], { concurrency: 2 })
        return both(both(run(log, "a"), run(log, "b")), both(run(log, "c"), run(log, "d")))
      }
    ],
    "then the forks that it scheduled": [
      "pppaaabbb",
      Effect.fnUntraced(function* (log) {
        const forks = [yield* Effect.forkChild(run(log, "a")), yield* Effect.forkChild(run(log, "b"))]
        yield* run(log, "p")
        yield* Fiber.joinAll(forks)
      })
    ],
    "then the fiber that woke it": [
      "wwwppp",
      Effect.fnUntraced(function* (log) {
        const signal = yield* Deferred.make<void>()
        yield* start(Effect.andThen(Deferred.await(signal), run(log, "w")))
        yield* Deferred.succeed(signal, undefined)
        yield* run(log, "p")
      })
    ],
    "until it yields": [
      "aaabbbAAABBB",
      (log) =>
        Effect.forEach(
          ["a", "b"],
          (name) => Effect.all([run(log, name), Effect.yieldNow, run(log, name.toUpperCase())]),
          { concurrency: 2 }
        )
    ],
    "so a race keeps its winner": [
      "aaaA",
      (log) =>
        Effect.race(Effect.as(run(log, "a"), "A"), Effect.succeed("B")).pipe(
          Effect.flatMap((winner) => note(log, winner))
        )
    ],
    "so a subscriber is in time for its sibling's message": [
      "sssm",
      Effect.fnUntraced(function* (log) {
        const hub = yield* PubSub.unbounded<string>()
        const listen = run(log, "s").pipe(Effect.andThen(PubSub.subscribe(hub)), Effect.flatMap(PubSub.take))
        const [message] = yield* Effect.all([listen, PubSub.publish(hub, "m")], { concurrency: 2 })
        log.push(message)
      })
    ]
  }

  describe.each(Object.entries(programs))("%s", (_, [order, job]) => {
    test("as plain Effect", function* (log) {
      yield* promptly(job(log))
      expect(log.join("")).toBe(order)
    })

    for (const slice of [1, 2, 4]) {
      test(`in slices of ${slice} ms`, function* (log) {
        yield* runInPeriods(Effect.provide(job(log), Idle.layer({ slice, timeout: Infinity })))
        expect(log.join("")).toBe(order)
      })
    }
  })
})

describe("a poll with a timeout loses no message", () => {
  const kinds: Record<string, (job: Job) => Job> = {
    "as plain Effect": (job) => job,
    "while its job is paused": idle
  }

  describe.each(Object.entries(kinds))("%s", (_, wrap) => {
    for (const pollers of [1, 50]) {
      for (const first of ["timer", "message"]) {
        test(`with ${pollers} polling, when the ${first} comes first`, function* () {
          const hub = yield* PubSub.unbounded<number>()
          const inboxes = Arr.makeBy(pollers, (): Array<number> => [])
          const poll = Effect.fnUntraced(function* (inbox: Array<number>) {
            const subscription = yield* PubSub.subscribe(hub)
            while (true) {
              const message = yield* Effect.timeoutOption(PubSub.take(subscription), 100)
              if (Option.isSome(message)) inbox.push(message.value)
              // With 50 pollers, slices end while some have a message and a timeout still to see.
              yield* TestIdle.spend(0.3)
            }
          })
          yield* start(wrap(Effect.forEach(inboxes, poll, { concurrency: "unbounded" })))
          yield* TestIdle.drain
          for (const message of [1, 2, 3]) {
            const events = [TestClock.adjust(100), PubSub.publish(hub, message)]
            for (const event of first === "timer" ? events : events.toReversed()) yield* Effect.andThen(event, settle)
            yield* TestIdle.drain
          }
          expect(inboxes).toEqual(inboxes.map(() => [1, 2, 3]))
        })
      }
    }
  })
})

describe("a fork that was scheduled before a pause starts before a fiber that was woken during it", () => {
  const wakers: Record<string, () => { wait: Job; wake: Job }> = {
    "a timer": () => ({ wait: Effect.sleep(100), wake: TestClock.adjust(100) }),
    "a callback": () => {
      let resume: (effect: Effect.Effect<void>) => void
      return {
        wait: Effect.callback<void>((given) => void (resume = given)),
        wake: Effect.sync(() => resume(Effect.void))
      }
    },
    "a promise": () => {
      let resolve: () => void
      const promise = new Promise<void>((given) => (resolve = given))
      return { wait: Effect.promise(() => promise), wake: Effect.sync(() => resolve()) }
    }
  }

  describe.each(Object.entries(wakers))("by %s", (_, make) => {
    const pauses = { "in the parent": 2, "at the parent's last step": 3, "in an earlier fork": 5 }

    for (const [where, period] of Object.entries(pauses)) {
      test(`with the pause ${where}`, function* (log) {
        const { wait, wake } = make()
        const job = Effect.gen(function* () {
          const woken = yield* start(Effect.andThen(wait, note(log, "w")))
          const forks = [yield* Effect.forkChild(run(log, "a")), yield* Effect.forkChild(run(log, "b"))]
          yield* run(log, "p")
          yield* Fiber.joinAll([woken, ...forks])
        })
        yield* startIdle(job)
        yield* TestIdle.grant(period)
        yield* Effect.andThen(wake, stayBusy())
        expect(log).toHaveLength(period)
        yield* TestIdle.drain
        expect(log.join("")).toBe("pppaaabbbw")
      })
    }
  })
})

describe("a timeout ends an endless loop in its own job", () => {
  const step = TestIdle.spend(0.1)
  const loops: Record<string, Job> = {
    "that yields": Effect.forever(step),
    "that never yields": endless(step),
    "that forks and joins": endless(Effect.flatMap(Effect.forkChild(step), Fiber.join)),
    "in each of two fibers": Effect.all([endless(step), Effect.forever(step)], { concurrency: 2 })
  }

  for (const [name, loop] of Object.entries(loops)) {
    test(name, function* () {
      expect(yield* runInPeriods(idle(Effect.timeoutOption(loop, 20)))).toEqual(Option.none())
    })
  }
})

describe("forEach keeps concurrent requests in one batch", () => {
  interface Double extends Request.Request<number> {
    readonly _tag: "Double"
    readonly value: number
  }
  const Double = Request.tagged<Double>("Double")

  const cases = [
    { count: 40, concurrency: "unbounded", millis: 0.25, batches: [40] },
    { count: 3000, concurrency: "unbounded", millis: 0, batches: [3000] },
    { count: 20, concurrency: 20, millis: 1, batches: [20] },
    { count: 30, concurrency: 10, millis: 0.25, batches: [10, 10, 10] }
  ] as const

  describe.each(Object.entries({ "Effect.forEach": Effect.forEach, "Idle.forEach": Idle.forEach }))(
    "%s",
    (_, forEach) => {
      for (const { batches, concurrency, count, millis } of cases) {
        test(`${count} requests of ${millis} ms, with concurrency ${concurrency}`, function* (log) {
          const resolver = RequestResolver.make<Double>((entries) =>
            Effect.sync(() => {
              log.push(entries.length)
              for (const entry of entries) entry.completeUnsafe(Exit.succeed(entry.request.value * 2))
            })
          )
          const ask = (value: number) =>
            Effect.andThen(TestIdle.spend(millis), Effect.request(Double({ value }), resolver))
          const values = Arr.range(1, count)
          expect(yield* runInPeriods(forEach(values, ask, { concurrency }))).toEqual(values.map((value) => value * 2))
          expect(log).toEqual(batches)
        })
      }
    }
  )
})

describe("TestClock.adjust ends every sleep", () => {
  type Test = Effect.Effect<number>
  const withClock = Effect.provide(TestClock.layer())

  const ways: Record<string, (self: Test) => Test> = {
    "in a plain test": withClock,
    "in a test with the idle Layer inside the clock's": (self) => withClock(Effect.provide(self, Idle.layer())),
    "in a test with the clock's Layer inside the idle one": (self) => Effect.provide(withClock(self), Idle.layer()),
    "in a test under withIdleScheduler": (self) => withClock(Idle.withIdleScheduler(self))
  }

  const forkAndJoin = Effect.flatMap(Effect.forkChild(Effect.void), Fiber.join)
  const between: Record<string, Effect.Effect<unknown>> = {
    nothing: Effect.void,
    "a fork": forkAndJoin,
    "two forks in turn": Effect.andThen(forkAndJoin, forkAndJoin),
    "a yield": Effect.yieldNow,
    "500 steps": Effect.replicateEffect(Idle.checkpoint, 500)
  }

  describe.each(Object.entries(ways))("%s", (_, way) => {
    for (const [name, work] of Object.entries(between)) {
      it(`with ${name} between the sleeps`, async () => {
        const sleepsEnded = Effect.gen(function* () {
          let count = 0
          const tick = Effect.map(Effect.sleep("1 second"), () => count++)
          yield* Effect.forkChild(Effect.forever(Effect.andThen(tick, work)))
          yield* TestClock.adjust("8500 millis")
          return count
        })
        expect(await Effect.runPromise(way(sleepsEnded))).toBe(8)
      })
    }
  })
})

test("a fiber that a timer woke is not starved by one that is handed a value before every slice", function* (log) {
  let hand = () => {}
  const takeValue = Effect.callback<void>(
    (resume) => {
      TestIdle.spendUnsafe(1)
      hand = () => resume(Effect.void)
    },
    { blockedOn: {} }
  )
  yield* startIdle(Effect.andThen(start(Effect.andThen(Effect.sleep(1), note(log, "woken"))), endless(takeValue)))
  for (let slice = 0; slice < 20; slice++) {
    hand()
    yield* TestIdle.grant(1)
  }
  expect(log).toEqual(["woken"])
})

// On a clock that stands still, a slice ends after 2,048 steps. The child's promise comes at about the end of its second.
for (let count = 4060; count < 4110; count++) {
  test(`a fiber whose promise settles at once waits for its stopped parent, after ${count} steps`, function* (log) {
    const host = (yield* Idle.Host) as TestHost
    let left = count
    const work = Effect.whileLoop({ while: () => left-- > 0, body: () => Effect.sync(() => {}), step: () => {} })
    const promise = Effect.promise(() => Promise.resolve().then(() => host.spend(0.1)))
    const child = start(Effect.andThen(Effect.andThen(work, promise), note(log, "child")))
    const job = Effect.flatMap(child, (fiber) => Effect.andThen(note(log, "parent"), Fiber.join(fiber)))
    yield* runInPeriods(idle(Effect.provideService(job, Scheduler.MaxOpsBeforeYield, 1e6)))
    expect(log).toEqual(["parent", "child"])
  })
}

test("a job whose slice ran out while it waited for a promise takes no further step", function* (log) {
  const host = (yield* Idle.Host) as TestHost
  const slow = Effect.promise(() => Promise.resolve().then(() => host.spend(5)))
  // After many cheap steps, the clock is read only now and then.
  for (let cheap = 200; cheap < 205; cheap++) {
    yield* startIdle(Effect.andThen(Effect.andThen(steps(cheap, 0), slow), note(log, cheap)))
    yield* TestIdle.grant(2)
    expect(log).not.toContain(cheap)
    yield* TestIdle.drain
  }
})
