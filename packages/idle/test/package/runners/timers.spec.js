import { withIdleScheduler } from "effect-idle"
import * as Effect from "effect/Effect"
import { apis } from "./apis.js"

const runner = import.meta.jest ?? vi

/** Less than the default timeout, so that work which runs has had idle time, and is not merely overdue. */
const millis = 500

beforeEach(() => void runner.useFakeTimers())
afterEach(() => void runner.useRealTimers())

it("is in the environment that was asked for", () => {
  const dom = "happyDOM" in globalThis ? "happy-dom" : "jsdom"
  expect(typeof document === "object" ? dom : "node").toBe(process.env.ENVIRONMENT)
})

describe.each(Object.keys(apis))("%s", (name) => {
  const start = () => {
    const task = runner.fn()
    apis[name](() => void task())
    return task
  }

  it("runs when time advances, and not before", async () => {
    const task = start()
    await Promise.resolve()
    expect(task).not.toHaveBeenCalled()
    await runner.advanceTimersByTimeAsync(millis)
    expect(task).toHaveBeenCalledTimes(1)
  })

  // A promise needs its microtask.
  if (name !== "yieldToIdle") {
    it("runs when time advances with no microtasks", () => {
      const task = start()
      runner.advanceTimersByTime(millis)
      expect(task).toHaveBeenCalledTimes(1)
    })
  }

  it("runs with all timers, and leaves none", async () => {
    const task = start()
    await runner.runAllTimersAsync()
    expect(task).toHaveBeenCalledTimes(1)
    expect(runner.getTimerCount()).toBe(0)
  })

  it("runs under new fake timers, after work was left under the last", async () => {
    start()
    runner.useRealTimers()
    runner.useFakeTimers()
    const task = start()
    await runner.advanceTimersByTimeAsync(millis)
    expect(task).toHaveBeenCalledTimes(1)
  })

  it("runs under real timers, after work was left under fake ones", async () => {
    start()
    runner.useRealTimers()
    await new Promise((resolve) => apis[name](resolve))
  })

  it("runs under fake timers, after work was left under real ones", async () => {
    runner.useRealTimers()
    start()
    runner.useFakeTimers()
    const task = start()
    await runner.advanceTimersByTimeAsync(millis)
    expect(task).toHaveBeenCalledTimes(1)
  })

  it("runs after the timers of earlier work were cleared", async () => {
    start()
    runner.clearAllTimers()
    // As between one test's hook and the next test.
    await Promise.resolve()
    const task = start()
    await runner.advanceTimersByTimeAsync(millis)
    expect(task).toHaveBeenCalledTimes(1)
  })
})

it("time advances past an endless job, which stays behind with its timers", async () => {
  let steps = 0
  Effect.runFork(withIdleScheduler(Effect.forever(Effect.sync(() => steps++))))
  runner.advanceTimersByTime(20)
  const stepsSoFar = steps
  expect(stepsSoFar).toBeGreaterThan(0)
  runner.useRealTimers()
  await Effect.runPromise(withIdleScheduler(Effect.void))
  expect(steps).toBe(stepsSoFar)
})
