// Every API on every built-in host, while the globals under it misbehave. Time is virtual.
import { Effect, Fiber } from "effect"
import { afterEach, beforeEach, describe, expect, it, vi } from "vitest"
import {
  apis,
  type Ask,
  copy,
  count,
  errors,
  fakeTimers,
  later,
  load,
  type Platform,
  platforms,
  refuse,
  setUp,
  stub,
  tearDown,
  work
} from "../support/stubbedPlatforms.ts"
import { forkForTest } from "../support/forkForTest.ts"

beforeEach(setUp)
afterEach(tearDown)

const mapValues = <A>(record: Record<string, A>, f: (value: A) => unknown) =>
  Object.fromEntries(Object.entries(record).map(([name, value]) => [name, f(value)]))

/** Loses the `nth` call. */
const losing = (nth: number, request: Ask) => {
  let calls = 0
  return (...args: Parameters<Ask>) => (++calls === nth ? { hasRef: true } : request(...args))
}

/** A fault may return what happens once the work has begun. */
const faults: Record<string, (platform: Platform) => (() => void) | void> = {
  "nothing is wrong": () => {},
  "its functions throw": ({ asks }) => stub(mapValues(asks, () => refuse)),
  "its functions begin to throw": (platform) => () => stub(mapValues(platform.asks, () => refuse)),
  "its functions are removed": (platform) => () =>
    stub(mapValues({ ...platform.asks, ...platform.rest }, () => undefined)),
  "it can ask but not cancel": () =>
    stub({ clearImmediate: undefined, cancelIdleCallback: undefined, cancelAnimationFrame: undefined }),
  "one call is lost": ({ asks }) => stub(mapValues(asks, (request) => losing(3, request))),
  "each call is answered twice": ({ asks }) =>
    stub(mapValues(asks, (request) => (task: () => void) => (request(task), request(task)))),
  "one timer is lost": () => stub({ setTimeout: losing(3, later) }),
  "clearTimeout is removed": () => () => stub({ clearTimeout: undefined }),
  "setImmediate is a slow shim": () => stub({ setImmediate: (task: () => void) => later(task, 4) }),
  "setImmediate is a microtask": () => stub({ setImmediate: (task: () => void) => queueMicrotask(task) }),
  "the library is the polyfill": () => stub({ requestIdleCallback: copy.plain.requestIdleCallback }),
  "the polyfill loads the library later": () =>
    stub({ requestIdleCallback: (task: () => void) => void later(() => copy.plain.requestIdleCallback(task)) }),
  "the polyfill wraps the library": () =>
    stub({ requestIdleCallback: (task: () => void) => copy.plain.requestIdleCallback(() => task()) })
}

describe.each(Object.entries(platforms))("on %s", (_, makePlatform) => {
  describe.each(Object.entries(faults))("when %s", (_, fault) => {
    it.each(Object.entries(apis))("%s ends in short slices, and leaves nothing", async (_, start) => {
      const platform = makePlatform()
      stub({ ...platform.asks, ...platform.rest })
      const midway = fault(platform)
      const { state, step } = work()
      start(step, copy)
      await vi.advanceTimersByTimeAsync(4)
      midway?.()
      // Before any default timeout, so the work did not end only by being overdue.
      await vi.advanceTimersByTimeAsync(700)
      expect([state.done, errors, vi.getTimerCount()]).toEqual([count, [], 0])
      expect(state.longestRun).toBeLessThanOrEqual(17)
    })
  })

  it("two copies get on together, with one as the other's polyfill too", async () => {
    const platform = makePlatform()
    stub({ ...platform.asks, ...platform.rest })
    const other = await load()
    if (!("requestIdleCallback" in platform.asks)) stub({ requestIdleCallback: other.plain.requestIdleCallback })
    const { state, step } = work()
    for (const library of [copy, other]) apis.withIdleScheduler!(step, library)
    await vi.advanceTimersByTimeAsync(300)
    expect([state.done, errors]).toEqual([2 * count, []])
  })
})

it("slices grow where each yield takes a frame, as in React Native", async () => {
  stub({ setTimeout: (task: () => void, millis = 0) => later(task, Math.max(millis, 16)) })
  const { state, step } = work()
  apis.withIdleScheduler!(step, copy)
  await vi.advanceTimersByTimeAsync(16 * 16)
  expect(state.done).toBe(count)
  expect(state.longestRun).toBeLessThanOrEqual(17)
})

it.each(Object.entries(apis))("%s runs under new fake timers, whatever was left under the old", async (_, start) => {
  const [left, next] = [work(), work()]
  start(left.step, copy)
  vi.useRealTimers()
  fakeTimers()
  start(next.step, copy)
  await vi.advanceTimersByTimeAsync(200)
  expect([left.state.done, next.state.done]).toEqual([0, count])
})

it("importing writes no global", () => {
  expect(Object.getOwnPropertySymbols(globalThis).filter((key) => key.description?.includes("effect-idle"))).toEqual([])
})

it("a job stays with the new timers when one of its fibers is interrupted, though another waited under the old", async () => {
  const wake: Array<() => void> = []
  const log: Array<string> = []
  const waits = (name: string) =>
    Effect.map(
      Effect.callback<void>((resume) => void wake.push(() => resume(Effect.void))),
      () => log.push(name)
    )
  const forks = Effect.forEach(["a", "b", "c"], (name) => Effect.forkDetach(waits(name)))
  const job = forkForTest(copy.Idle.withIdleScheduler(forks))
  await vi.advanceTimersByTimeAsync(100)
  wake[0]!()
  vi.useRealTimers()
  fakeTimers()
  wake[1]!()
  wake[2]!()
  Effect.runSync(Fiber.join(job))[2]!.interruptUnsafe()
  await vi.advanceTimersByTimeAsync(100)
  expect(log).toEqual(["a", "b"])
})

it("a promotion reaches through the Layers of two copies", async () => {
  const other = await load()
  const { state, step } = work()
  const steps = Effect.replicateEffect(Effect.sync(step), count)
  const inner = steps.pipe(Effect.provide(copy.Idle.layer()), Effect.provide(other.Idle.layer()))
  const fiber = forkForTest(Effect.scoped(Effect.flatten(copy.Idle.idleUntilUrgent(inner))))
  await vi.advanceTimersByTimeAsync(300)
  expect([state.done, fiber.pollUnsafe()?._tag, errors]).toEqual([count, "Success", []])
})
