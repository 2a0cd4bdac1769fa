// What real platforms, and other code on them, do to a host. Time is virtual.
import { Deferred, Effect, FiberSet } from "effect"
import { afterEach, beforeEach, describe, expect, it, vi } from "vitest"
import {
  apis,
  type Ask,
  copy,
  count,
  errors,
  grant,
  later,
  platforms,
  quickly,
  setUp,
  spend,
  stub,
  tearDown,
  work
} from "../support/stubbedPlatforms.ts"
import { forkForTest } from "../support/forkForTest.ts"

beforeEach(setUp)
afterEach(tearDown)

const pass = (millis: number) => vi.advanceTimersByTimeAsync(millis)

/** Goes by the library's clock, which leaves out the time that fake timers add to quick tasks. */
const passUntil = async (time: number) => {
  while (performance.now() < time) await pass(1)
}

const on = (name: string) => {
  const { asks, rest } = platforms[name]!()
  stub({ ...asks, ...rest })
  return asks
}

const forever = (step: () => unknown) => Effect.forever(Effect.sync(step), { disableYield: true })

describe("background tasks", () => {
  it("a job that lives on gaps goes on after one is lost, before its timeout", async () => {
    on("Chromium")
    let posts = 0
    stub({ requestIdleCallback: () => 0, postTask: (task: () => void) => void (++posts === 4 || quickly(task)) })
    const { state, step } = work()
    apis.withIdleScheduler!(step, copy)
    await pass(200)
    expect(state.done).toBeLessThan(count)
    await pass(300)
    expect([state.done, vi.getTimerCount()]).toEqual([count, 0])
  })

  it.each<[string, Ask]>([
    ["rejects", () => Promise.reject(new Error("the document is not active"))],
    ["is a shim that waits for the next period", (task) => void later(task, 20)]
  ])("a postTask that %s is passed over", async (_, postTask) => {
    on("a worker")
    on("Chromium")
    let posts = 0
    stub({ navigator: {}, postTask: (task: () => void) => (posts++, postTask(task)) })
    const { state, step } = work()
    for (let job = 0; job < 3; job++) apis.withIdleScheduler!(step, copy)
    await pass(900)
    expect([state.done, errors, vi.getTimerCount()]).toEqual([3 * count, [], 0])
    expect(posts).toBeLessThanOrEqual(5)
  })
})

describe("requestIdleCallback", () => {
  it("keeps its place in the browser's line while it asks again", async () => {
    const line = new Map<number, () => void>()
    let handle = 0
    const request = (callback: (deadline: unknown) => void) => {
      line.set(++handle, () => callback({ didTimeout: false, timeRemaining: () => 50 }))
      return handle
    }
    stub({ requestIdleCallback: request, cancelIdleCallback: (old: number) => line.delete(old) })
    const log: Array<string> = []
    request(() => log.push("before"))
    copy.plain.requestIdleCallback(() => log.push("ours"))
    request(() => log.push("after"))
    await pass(600)
    expect(line.size).toBeGreaterThan(3)
    for (const run of line.values()) run()
    expect([log, line.size, vi.getTimerCount()]).toEqual([["before", "ours", "after"], 2, 0])
  })

  it.each([
    [null, undefined],
    [NaN, undefined],
    [false, undefined],
    [Infinity, undefined],
    ["soon", undefined],
    [-1, undefined],
    [true, 1],
    ["30", 30],
    [30.9, 30],
    [2 ** 32 + 30, 30],
    [{ valueOf: () => 30 }, 30]
  ])("a timeout of %o ends the wait at %o", async (timeout, expected) => {
    stub({ requestIdleCallback: () => 0 })
    let ranAt: number | undefined
    copy.plain.requestIdleCallback(() => (ranAt = Date.now()), { timeout: timeout as number })
    await pass(2000)
    expect(ranAt).toBe(expected)
  })

  it.each([Symbol("timeout"), 1n])("a timeout of %o is a TypeError", (timeout) => {
    expect(() => copy.plain.requestIdleCallback(() => {}, { timeout: timeout as never })).toThrow(TypeError)
  })

  it.each<[string, (handle: number) => unknown]>([
    ["a string", String],
    ["a fraction", (handle) => handle + 0.5],
    ["a number that wraps round", (handle) => handle + 2 ** 32]
  ])("a handle as %s cancels", async (_, convert) => {
    stub({ requestIdleCallback: grant })
    const callback = vi.fn()
    copy.plain.cancelIdleCallback(convert(copy.plain.requestIdleCallback(callback)) as number)
    await pass(100)
    expect(callback).not.toHaveBeenCalled()
  })
})

it("when only setTimeout is faked, moving it runs a job, and a callback at its timeout", async () => {
  // A runtime's own `setImmediate` never comes while a test moves its timers, and the clock hardly moves.
  stub({ process: { ...process, versions: { node: "24" } }, performance: { now: () => 0 } })
  stub({ setImmediate: () => ({ hasRef: true }), clearImmediate: () => {} })
  const log: Array<string> = []
  forkForTest(copy.Idle.withIdleScheduler(Effect.sync(() => log.push("job"))))
  copy.plain.requestIdleCallback(() => log.push("callback"), { timeout: 20 })
  await pass(25)
  expect(log).toContain("callback")
  await pass(1100)
  expect([log.sort(), vi.getTimerCount()]).toEqual([["callback", "job"], 0])
})

describe("on a clock that moves only between tasks, as Cloudflare's does", () => {
  beforeEach(() => stub({ WebSocketPair: class {}, performance: { now: () => Date.now() } }))

  it.each(["withIdleScheduler", "IdleQueue", "yieldToIdle"])("%s ends its slices by a count", async (name) => {
    const stepsByTimer = new Map<number, number>()
    let timers = 0
    stub({ setTimeout: (task: () => void, millis: number) => later(() => (timers++, task()), millis) })
    const step = () => stepsByTimer.set(timers, (stepsByTimer.get(timers) ?? 0) + 1).size
    for (let job = 0; job < 10; job++) apis[name]!(step, copy)
    await pass(500)
    expect([...stepsByTimer.values()].reduce((a, b) => a + b)).toBe(10 * count)
    // A slice has 128 steps, and up to one stride more.
    expect(Math.max(...stepsByTimer.values())).toBeLessThanOrEqual(128 + 14)
  })

  it("timeRemaining falls to 0 within 128 readings, and never rises", async () => {
    const readings: Array<number> = []
    copy.plain.requestIdleCallback((deadline) => {
      for (let index = 0; index < 128; index++) readings.push(deadline.timeRemaining())
    })
    await pass(10)
    expect(readings[0]).toBeGreaterThan(5)
    expect(readings.at(-1)).toBe(0)
    expect(readings).toEqual([...readings].sort((a, b) => b - a))
  })
})

it("a process that was frozen earns no burst of overdue slices", async () => {
  stub({ requestIdleCallback: () => 0 })
  const { state, step } = work()
  forkForTest(copy.Idle.withIdleScheduler(forever(step)))
  const stepsIn = async (millis: number) => {
    const before = state.done
    await pass(millis)
    return state.done - before
  }
  await pass(1500)
  const usual = await stepsIn(200)
  spend(60_000)
  expect(usual).toBeGreaterThan(0)
  expect(await stepsIn(200)).toBeLessThanOrEqual(usual + 2)
})

it("a shared or service worker, which has importScripts and no onmessage, gets the event loop host", async () => {
  const { detectHost } = await import("../../src/internal/host/detect.ts")
  on("a worker")
  Reflect.deleteProperty(globalThis, "onmessage")
  expect(detectHost()).toBe(copy.Idle.timerHost())
  stub({ importScripts: () => {} })
  expect(detectHost()).toBe(copy.Idle.eventLoopHost())
})

describe("6. on an event loop that becomes busy", () => {
  const stepMillis = 1 / 16
  let isBusy: boolean
  let slices: Array<number>
  let isNewSlice: boolean

  beforeEach(() => {
    ;[isBusy, slices, isNewSlice] = [false, [], true]
    const { setImmediate } = on("Node")
    stub({ setImmediate: (task: () => void) => setImmediate!(() => (spend(isBusy ? 0.125 : 0), task())) })
  })

  const step = () => {
    if (isNewSlice) slices.push(0)
    if (isNewSlice) queueMicrotask(() => (isNewSlice = true))
    isNewSlice = false
    slices[slices.length - 1]! += stepMillis
    spend(stepMillis)
  }

  /** The loop becomes busy with the job's first step. */
  const job = forever(() => {
    isBusy = true
    step()
  })

  it("a job that has begun gets about 5% at once, in slices of the idle length", async () => {
    forkForTest(copy.Idle.withIdleScheduler(job))
    await pass(200)
    const share = slices.reduce((a, b) => a + b) / performance.now()
    expect(share).toBeGreaterThan(0.04)
    expect(share).toBeLessThan(0.06)
    expect(Math.max(...slices)).toBe(copy.Idle.eventLoopHost().slice)
  })

  it("slices grow to 1 ms while it is calm, and are short again once it is not", async () => {
    forkForTest(copy.Idle.withIdleScheduler(forever(step)))
    await passUntil(40)
    expect([slices[0], Math.max(...slices)]).toEqual([0.25, 1])
    isBusy = true
    await passUntil(45)
    slices.length = 0
    await passUntil(100)
    expect(new Set(slices)).toEqual(new Set([0.25]))
  })

  it("a job that has not begun waits for its timeout", async () => {
    isBusy = true
    forkForTest(copy.Idle.withIdleScheduler(job))
    await passUntil(990)
    expect(slices).toEqual([])
    await passUntil(1010)
    expect(slices).not.toEqual([])
  })

  it("a job has not begun just because its fiber has run another", async () => {
    const first = copy.Idle.withIdleScheduler(Effect.sync(() => (isBusy = true)))
    forkForTest(Effect.all([first, Effect.sleep(5), copy.Idle.withIdleScheduler(job)]))
    await passUntil(990)
    expect([isBusy, slices]).toEqual([true, []])
    await passUntil(1020)
    expect(slices).not.toEqual([])
  })

  it("a job that has begun is not held up by a fiber that was started in it from outside", async () => {
    const signal = Deferred.makeUnsafe<void>()
    const runners: Array<(effect: Effect.Effect<void>) => unknown> = []
    const waiting = Effect.gen(function* () {
      runners.push(yield* FiberSet.makeRuntime())
      isBusy = true
      yield* Effect.andThen(Deferred.await(signal), job)
    })
    forkForTest(copy.Idle.withIdleScheduler(Effect.scoped(waiting)))
    await pass(20)
    runners[0]!(Effect.void)
    Deferred.doneUnsafe(signal, Effect.void)
    await pass(20)
    expect(slices).not.toEqual([])
  })

  it("a job that has begun waits for a timeout of its own", async () => {
    forkForTest(copy.Idle.withIdleScheduler({ timeout: 500 })(job))
    await passUntil(490)
    expect(slices).toHaveLength(1)
    await passUntil(510)
    expect(slices.length).toBeGreaterThan(1)
  })
})
