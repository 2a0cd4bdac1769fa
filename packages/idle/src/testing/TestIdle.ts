/**
 * Idle time under a test's control, on `TestClock` time.
 *
 * ```ts
 * it.effect("indexes in idle time", () =>
 *   Effect.gen(function* () {
 *     const fiber = yield* Effect.forkChild(withIdleScheduler(job))
 *     yield* TestIdle.grant("10 millis")
 *     yield* Fiber.join(fiber)
 *   }).pipe(Effect.provide(TestIdle.layer)))
 * ```
 */
import * as Clock from "effect/Clock"
import * as Context from "effect/Context"
import type * as Duration from "effect/Duration"
import * as Effect from "effect/Effect"
import * as Fiber from "effect/Fiber"
import * as Layer from "effect/Layer"
import type { TestClock } from "effect/testing/TestClock"
import { Host } from "../Host.ts"
import { withoutIdleScheduler } from "../IdleScheduler.ts"
import { maxPeriodMillis } from "../internal/core/deadline.ts"
import { loopOf } from "../internal/core/loop.ts"
import { observeLoop, pendingOf, type Slice } from "../internal/core/observe.ts"
import { invalid } from "../internal/core/options.ts"
import { optionalMillis } from "../internal/fiber/options.ts"
import { TestHost } from "./TestHost.ts"
import { TestTime } from "./TestTime.ts"

/** What idle work has done since the Layer was built. Times are in milliseconds. */
export interface Snapshot {
  /** Jobs, queued tasks and `whenIdle` calls that wait for idle time. */
  readonly pending: number
  /** Requests, timers and listeners that are open on the host. */
  readonly armed: number
  readonly slices: ReadonlyArray<Slice>
  readonly longestSlice: number
  /** How many times a task ran overdue. */
  readonly timeouts: number
  /** What observers and a dispatcher's tasks threw. A fiber's failure is in its `Exit`. */
  readonly errors: ReadonlyArray<unknown>
}

/** A period ends after this many slices that spent no time, or an endless loop would hang the test. */
const maxTimelessSlices = 500

/** Work that is this many turns away, such as a fork of a fork, is waited for. */
const settleTurns = 4

/** `drain` gives up after this many periods. */
const maxPeriods = 1000

const histories = new WeakMap<Host, { readonly slices: Array<Slice>; timeouts: number }>()

const hostOf = (fiber: Fiber.Fiber<unknown, unknown> | undefined): TestHost => {
  const host = fiber?.getRef(Host)
  if (host instanceof TestHost) return host
  throw new Error("effect-idle: TestIdle works only in a fiber that has TestIdle.layer")
}

const withHost = <A>(f: (host: TestHost) => Effect.Effect<A>): Effect.Effect<A> =>
  Effect.withFiber((fiber) => f(hostOf(fiber)))

const settle = Effect.fnUntraced(function* (host: TestHost) {
  for (let turn = 0; turn < settleTurns; turn++) yield* host.time.catchUp
})

const millisOf = (duration: Duration.Input, max: number): number => {
  const millis = optionalMillis("duration", duration) ?? NaN
  if (millis >= 0 && millis <= max) return millis
  throw invalid("duration", max === maxPeriodMillis ? `from 0 to ${max} ms` : "finite and not negative", duration)
}

/** Replaces the host with one that is never idle until you say so. It needs the `TestClock` that `it.effect` gives. */
export const layer: Layer.Layer<never> = Layer.effectContext(
  Effect.gen(function* () {
    const clock = yield* Clock.Clock
    if (!("setTime" in clock)) {
      return yield* Effect.die(
        new Error("effect-idle: TestIdle.layer needs a TestClock; use it.effect or TestClock.layer()")
      )
    }
    const fork = Effect.runForkWith(yield* Effect.context<never>())
    const time = new TestTime(clock as TestClock, fork)
    const host = new TestHost(time)
    const history = { slices: [] as Array<Slice>, timeouts: 0 }
    histories.set(host, history)
    observeLoop(loopOf(host), {
      onSlice: (slice) => {
        if (!slice.kind) history.slices.push({ ...slice, start: time.onTestClock(slice.start) })
      },
      onTask: (task) => {
        if (task.overdue) history.timeouts++
      }
    })
    // A clock that was never moved sets a real timer at its first sleep, to warn of that.
    yield* host.time.catchUp
    // A `TestClock`'s sleep blocks on a `Latch`. In a fiber of its own it looks like a timer, which nobody lends to.
    const sleep: Clock.Clock["sleep"] = (duration) =>
      Effect.callback((resume) => {
        const timer = fork(clock.sleep(duration))
        timer.addObserver(resume)
        return Effect.sync(() => timer.interruptUnsafe())
      })
    // The host's timers must hear at once of a clock that is set back.
    const setTime: TestClock["setTime"] = (timestamp) =>
      Effect.suspend(() => {
        time.follow()
        return Effect.map((clock as TestClock).setTime(timestamp), () => time.follow())
      })
    return Context.add(Context.make(Host, host), Clock.Clock, Object.assign({}, clock, { setTime, sleep }))
  }).pipe(withoutIdleScheduler)
)

/**
 * Grants one period, 50 ms by default, and returns when it is used up or no work is left for it. Only time that the
 * work spends passes on the `TestClock`.
 */
export const grant = (duration: Duration.Input = maxPeriodMillis): Effect.Effect<void> => {
  const millis = millisOf(duration, maxPeriodMillis)
  return withHost(
    Effect.fnUntraced(function* (host) {
      yield* settle(host)
      host.startPeriod(millis)
      for (let quiet = 0, timeless = 0; host.inPeriod && quiet < settleTurns && timeless < maxTimelessSlices;) {
        yield* host.time.catchUp
        const before = host.now()
        if (!host.runPosts()) quiet++
        else {
          quiet = 0
          if (host.now() === before) timeless++
        }
      }
      host.endPeriod()
      yield* settle(host)
    })
  )
}

/** Grants periods until nothing is pending. It dies if work is still pending after 1,000 of them. */
export const drain: Effect.Effect<void> = withHost(
  Effect.fnUntraced(function* (host) {
    for (let periods = 0; periods < maxPeriods; periods++) {
      yield* grant()
      if (pendingOf(loopOf(host)) === 0) return
    }
    return yield* Effect.die(new Error(`effect-idle: work is still pending after ${maxPeriods} periods`))
  })
)

/** `spend` for a plain function that a fiber calls, such as an `IdleArray` callback. */
export const spendUnsafe = (duration: Duration.Input): void =>
  hostOf(Fiber.getCurrent()).spend(millisOf(duration, Number.MAX_VALUE))

/** One step that holds the thread for a while. The `TestClock` catches up between slices. */
export const spend = (duration: Duration.Input): Effect.Effect<void> => {
  const millis = millisOf(duration, Number.MAX_VALUE)
  return Effect.sync(() => spendUnsafe(millis))
}

const setPage = (state: "visible" | "hidden" | "left"): Effect.Effect<void> =>
  withHost((host) =>
    Effect.andThen(
      Effect.sync(() => host.setPage(state)),
      settle(host)
    )
  )

/** Hides the page, as switching tabs does. */
export const hide: Effect.Effect<void> = setPage("hidden")

/** Leaves the page, as navigating away does. */
export const leave: Effect.Effect<void> = setPage("left")

/** Shows the page again. */
export const show: Effect.Effect<void> = setPage("visible")

/** Lets other fibers reach their next wait, then describes the idle work so far. */
export const snapshot: Effect.Effect<Snapshot> = withHost((host) =>
  Effect.map(settle(host), () => {
    const { slices, timeouts } = histories.get(host)!
    return {
      pending: pendingOf(loopOf(host)),
      armed: host.armed,
      slices: [...slices],
      longestSlice: slices.reduce((longest, slice) => Math.max(longest, slice.duration), 0),
      timeouts,
      errors: [...host.errors]
    }
  })
)
