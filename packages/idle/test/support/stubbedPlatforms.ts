// Platforms made of stubbed globals, on virtual time, and work to run on them.
import { Effect } from "effect"
import { vi } from "vitest"
import { forkForTest } from "./forkForTest.ts"

export const load = async () => {
  vi.resetModules()
  return { Idle: await import("effect-idle"), plain: await import("effect-idle/callback") }
}

export let copy: Awaited<ReturnType<typeof load>>
/** Time that work has taken, on top of the fake timers' time. */
let spent = 0
export let later: (task: () => void, millis?: number) => NodeJS.Timeout
let cancel: typeof clearTimeout
export let errors: Array<unknown>

export const stub = (globals: Record<string, unknown>) => {
  for (const [name, value] of Object.entries(globals)) vi.stubGlobal(name, value)
}

export const fakeTimers = () => {
  vi.useFakeTimers({ toFake: ["setTimeout", "clearTimeout", "Date"], now: 0 })
  ;[later, cancel] = [setTimeout, clearTimeout]
}

/** Loads a new copy of the library, on fake timers and with no other way to be called back. */
export const setUp = async () => {
  copy = await load()
  stubBarePlatform()
}

/** Starts again with the same copy, which is quicker. New timers give it new hosts and loops. */
export const renew = () => {
  vi.unstubAllGlobals()
  vi.useRealTimers()
  stubBarePlatform()
  // These are times on the old clock.
  Object.assign(Reflect.get(globalThis, Symbol.for("effect-idle/hosts/1")) ?? {}, { leftAt: -Infinity })
}

const stubBarePlatform = () => {
  ;[spent, errors] = [0, []]
  fakeTimers()
  stub({ performance: { now: () => Date.now() + spent }, reportError: (error: unknown) => errors.push(error) })
  // The test runner's own async ids would read as other work.
  stub({ process: { ...process, versions: {}, getBuiltinModule: refuse } })
  stub({ setImmediate: undefined, MessageChannel: undefined })
}

export const tearDown = () => {
  vi.unstubAllGlobals()
  vi.useRealTimers()
  Reflect.deleteProperty(globalThis, Symbol.for("effect-idle/hosts/1"))
}

export const spend = (millis: number) => void (spent += millis)

/** Fake timers add 1 ms to a timer that a timer sets. A platform's quick task takes no time, so that is taken back. */
export const quickly = (task: () => void) => {
  const start = Date.now()
  return later(() => ((spent -= Math.min(1, Date.now() - start)), task()))
}

export const grant = (task: (deadline: unknown) => void) =>
  later(() => {
    const end = performance.now() + 15
    task({ didTimeout: false, timeRemaining: () => Math.max(0, end - performance.now()) })
  }, 1)

export type Ask = (task: () => void) => unknown

/** Calls a global as it is now. */
const ask = (name: string, task: () => void) => (Reflect.get(globalThis, name) as Ask)(task)

/** The globals of each platform. Those in `asks` are how a host gets called back. */
export const platforms: Record<string, () => { asks: Record<string, Ask>; rest: object }> = {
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

export const refuse = () => {
  throw new Error("not supported")
}

export type Platform = ReturnType<(typeof platforms)[string]>

export const count = 100

/** Each calls `step` `count` times. */
export const apis: Record<string, (step: () => number, library: typeof copy) => void> = {
  withIdleScheduler: (step, { Idle }) =>
    void forkForTest(Idle.withIdleScheduler(Effect.replicateEffect(Effect.sync(step), count))),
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
export const work = () => {
  const state = { done: 0, run: 0, longestRun: 0 }
  const step = () => {
    spent += 0.5
    if (state.run++ === 0) later(() => (state.run = 0))
    state.longestRun = Math.max(state.longestRun, state.run)
    return ++state.done
  }
  return { state, step }
}
