// Every API on every built-in host, while the globals under it misbehave. Time is virtual.
import { afterEach, beforeEach, describe, expect, it, vi } from "vitest"
import { Effect } from "effect"

const load = async () => {
  vi.resetModules()
  return { Idle: await import("effect-idle"), plain: await import("effect-idle/callback") }
}

let copy: Awaited<ReturnType<typeof load>>
let spent = 0
let later: (task: () => void, millis?: number) => NodeJS.Timeout
let cancel: typeof clearTimeout
let errors: Array<unknown>

const stub = (globals: Record<string, unknown>) => {
  for (const [name, value] of Object.entries(globals)) vi.stubGlobal(name, value)
}

beforeEach(async () => {
  copy = await load()
  ;[spent, errors] = [0, []]
  vi.useFakeTimers({ toFake: ["setTimeout", "clearTimeout", "Date"], now: 0 })
  ;[later, cancel] = [setTimeout, clearTimeout]
  stub({ performance: { now: () => Date.now() + spent }, reportError: (error: unknown) => errors.push(error) })
  // The test runner's own async ids would read as other work.
  stub({ process: { ...process, versions: {}, getBuiltinModule: refuse } })
  stub({ setImmediate: undefined, MessageChannel: undefined })
})

afterEach(() => {
  vi.unstubAllGlobals()
  vi.useRealTimers()
  Reflect.deleteProperty(globalThis, Symbol.for("effect-idle/hosts/1"))
})

/** Fake timers add 1 ms to a timer that a timer sets. A platform's quick task takes no time, so that is taken back. */
const quickly = (task: () => void) => {
  const start = Date.now()
  return later(() => ((spent -= Math.min(1, Date.now() - start)), task()))
}

const grant = (task: (deadline: unknown) => void) =>
  later(() => {
    const end = performance.now() + 15
    task({ didTimeout: false, timeRemaining: () => Math.max(0, end - performance.now()) })
  }, 1)

type Ask = (task: () => void) => unknown

/** Calls a global as it is now. */
const ask = (name: string, task: () => void) => (Reflect.get(globalThis, name) as Ask)(task)

/** The globals of each platform. Those in `asks` are how a host gets called back. */
const platforms: Record<string, () => { asks: Record<string, Ask>; rest: object }> = {
  Node: () => ({
    asks: { setImmediate: (task) => ({ hasRef: true, timer: quickly(task) }) },
    rest: { clearImmediate: ({ timer }: { timer: NodeJS.Timeout }) => cancel(timer) }
  }),
  Chromium: () => ({
    asks: { requestIdleCallback: grant, postTask: (task) => void quickly(task) },
    rest: {
      cancelIdleCallback: cancel,
      navigator: { scheduling: {} },
      scheduler: { postTask: (task: () => void) => ask("postTask", task) }
    }
  }),
  Safari: () => {
    const target = new EventTarget()
    return {
      asks: {
        requestAnimationFrame: (task: (time: number) => void) => later(() => task(performance.now()), 2),
        postMessage: (data) => quickly(() => target.dispatchEvent(new MessageEvent("message", { data })))
      },
      rest: {
        document: { visibilityState: "visible" },
        cancelAnimationFrame: cancel,
        addEventListener: target.addEventListener.bind(target),
        removeEventListener: target.removeEventListener.bind(target)
      }
    }
  },
  "a worker": () => ({
    asks: { send: (task) => void quickly(task) },
    rest: {
      onmessage: null,
      MessageChannel: class {
        port1 = { onmessage: (_event: unknown) => {}, close: () => {} }
        port2 = { postMessage: (data: unknown) => ask("send", () => this.port1.onmessage({ data })) }
      }
    }
  }),
  "bare timers": () => ({ asks: {}, rest: {} })
}

const refuse = () => {
  throw new Error("not supported")
}

const mapValues = <A>(record: Record<string, A>, f: (value: A) => unknown) =>
  Object.fromEntries(Object.entries(record).map(([name, value]) => [name, f(value)]))

/** Loses the `nth` call. */
const losing = (nth: number, request: Ask) => {
  let calls = 0
  return (...args: Parameters<Ask>) => (++calls === nth ? { hasRef: true } : request(...args))
}

type Platform = ReturnType<(typeof platforms)[string]>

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

const count = 100

/** Each calls `step` `count` times. */
const apis: Record<string, (step: () => number, library: typeof copy) => void> = {
  withIdleScheduler: (step, { Idle }) =>
    void Effect.runFork(Idle.withIdleScheduler(Effect.replicateEffect(Effect.sync(step), count))),
  requestIdleCallback: (step, { plain }) => {
    for (let index = 0; index < count; index++) plain.requestIdleCallback(step)
  },
  IdleQueue: (step, { plain }) => {
    const queue = new plain.IdleQueue()
    for (let index = 0; index < count; index++) queue.pushTask(step)
  },
  yieldToIdle: (step, { plain }) =>
    void (async () => {
      for (let index = 0; index < count; index++) await plain.yieldToIdle().then(step)
    })()
}

/** Counts steps of 0.5 ms, and the longest run of them that no timer got between. */
const work = () => {
  const state = { done: 0, run: 0, longestRun: 0 }
  const step = () => {
    spent += 0.5
    if (state.run++ === 0) later(() => (state.run = 0))
    state.longestRun = Math.max(state.longestRun, state.run)
    return ++state.done
  }
  return { state, step }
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
  vi.useFakeTimers({ toFake: ["setTimeout", "clearTimeout", "Date"], now: 0 })
  later = setTimeout
  start(next.step, copy)
  await vi.advanceTimersByTimeAsync(200)
  expect([left.state.done, next.state.done]).toEqual([0, count])
})

it("importing writes no global", () => {
  expect(Object.getOwnPropertySymbols(globalThis).filter((key) => key.description?.includes("effect-idle"))).toEqual([])
})
