// The built-in hosts, on stubbed globals with fake timers. Real platforms are covered in platform/.
import { afterEach, beforeEach, describe, expect, it, vi } from "vitest"
import { Effect } from "effect"
import { forkForTest } from "../support/forkForTest.ts"

let Idle: typeof import("effect-idle")
let log: Array<unknown>
let skew = 0

beforeEach(async () => {
  vi.resetModules()
  Idle = await import("effect-idle")
  log = []
  skew = 0
  vi.useFakeTimers({
    toFake: ["setTimeout", "clearTimeout", "setInterval", "clearInterval", "setImmediate", "clearImmediate", "Date"],
    now: 0
  })
  vi.stubGlobal("performance", { now: () => Date.now() + skew })
})

afterEach(() => {
  vi.unstubAllGlobals()
  vi.useRealTimers()
})

const run = (host: import("effect-idle").Host, effect: Effect.Effect<unknown, never, import("effect").Scope.Scope>) =>
  forkForTest(Effect.scoped(effect).pipe(Effect.provideService(Idle.Host, host)))

const job = (count = 1) =>
  Idle.withIdleScheduler(
    Effect.replicateEffect(
      Effect.sync(() => log.push((skew += 1))),
      count
    )
  )

describe("native host", () => {
  let requests: Array<(deadline?: unknown) => void>
  beforeEach(() => {
    requests = []
    vi.stubGlobal("requestIdleCallback", (callback: () => void) => requests.push(callback))
    vi.stubGlobal("MessageChannel", undefined)
  })

  const period = (millis: number) => {
    const end = performance.now() + millis
    requests.at(-1)!({ didTimeout: false, timeRemaining: () => Math.max(0, end - performance.now()) })
  }

  describe("with background tasks", () => {
    let posts: Array<() => void>
    beforeEach(() => {
      posts = []
      vi.stubGlobal("navigator", { scheduling: {} })
      vi.stubGlobal("scheduler", { postTask: (task: () => void) => posts.push(task) })
    })
    const runPosts = () => {
      for (let task; (task = posts.shift());) task()
    }

    it("sliced work runs in the gaps between periods, and rests so that idle callbacks get in", () => {
      run(Idle.nativeHost(), job(150))
      const doneAtRests = [0, 1].map(() => {
        vi.advanceTimersByTime(1)
        runPosts()
        return log.length
      })
      expect([doneAtRests, requests.length, vi.getTimerCount()]).toEqual([[100, 150], 1, 0])
    })

    it("a slice ends as soon as input is pending", () => {
      vi.stubGlobal("navigator", { scheduling: { isInputPending: () => log.length === 3 } })
      run(Idle.nativeHost(), Effect.provide(job(100), Idle.layer({ slice: 20 })))
      vi.advanceTimersByTime(1)
      period(50)
      expect(log).toHaveLength(3)
    })

    it("outside Chromium there are no gaps, and the next period is asked for only once the last is surely over", () => {
      vi.stubGlobal("navigator", {})
      run(Idle.nativeHost(), job(150))
      period(5)
      runPosts()
      expect(requests).toHaveLength(1)
      vi.advanceTimersByTime(200)
      expect([log.length, posts, requests.length]).toEqual([5, [], 2])
    })

    it("work that needs a deadline waits for a period, and does not spin or hold up the rest", () => {
      const note = (entry: string) => Effect.sync(() => log.push(entry))
      const queued = Effect.flatMap(Idle.makeIdleQueue(), (queue) =>
        Effect.andThen(queue.pushTask(note("task"), { minTaskTime: 0.5 }), queue.awaitEmpty)
      )
      run(Idle.nativeHost(), Effect.andThen(Idle.whenIdle(), note("whenIdle")))
      run(Idle.nativeHost(), queued)
      run(Idle.nativeHost(), Idle.withIdleScheduler(note("fiber")))
      vi.advanceTimersByTime(1)
      runPosts()
      vi.advanceTimersByTime(500)
      expect([log, posts]).toEqual([["fiber"], []])
      period(10)
      expect(log).toEqual(["fiber", "whenIdle", "task"])
    })

    it("a request that a period had no time for does not run in a gap", () => {
      for (const name of "ab")
        run(
          Idle.nativeHost(),
          Effect.map(Idle.whenIdle(), () => log.push(name, (skew += 5)))
        )
      period(3)
      vi.advanceTimersByTime(50)
      runPosts()
      expect(log).toEqual(["a", 5])
      period(3)
      expect(log).toEqual(["a", 5, "b", 10])
    })
  })

  it("asks for a frame while no period comes, and stops when one does", () => {
    vi.stubGlobal("document", {})
    vi.stubGlobal("requestAnimationFrame", () => log.push("frame"))
    run(Idle.nativeHost(), Idle.whenIdle())
    vi.advanceTimersByTime(600)
    period(10)
    expect([log, vi.getTimerCount()]).toEqual([["frame", "frame"], 0])
  })

  it("when a request is dropped, our timer fires, and a late native call runs nothing twice", () => {
    run(Idle.nativeHost(), job())
    vi.advanceTimersByTime(1000)
    expect(log).toHaveLength(1)
    requests[0]!({ didTimeout: false, timeRemaining: () => 50 })
    vi.runAllTimers()
    expect(log).toHaveLength(1)
  })

  it("without cancelIdleCallback, cancelled work never runs and no other timer is cleared", () => {
    for (let count = 0; count < 3; count++) setTimeout(() => log.push("timer"), 10)
    run(Idle.nativeHost(), Effect.andThen(Idle.whenIdle(), job())).interruptUnsafe()
    requests[0]!({ didTimeout: false, timeRemaining: () => 50 })
    vi.runAllTimers()
    expect(log).toEqual(["timer", "timer", "timer"])
  })

  it.each([
    ["no deadline", undefined],
    ["an empty one", {}],
    ["a number for timeRemaining", { timeRemaining: 50 }],
    ["NaN", { timeRemaining: () => NaN }],
    ["one that has always timed out", { didTimeout: true, timeRemaining: () => 0 }]
  ])("a polyfill that passes %s gives a short substitute period", (_, deadline) => {
    run(Idle.nativeHost(), job(100))
    requests[0]!(deadline)
    vi.advanceTimersByTime(100)
    expect(log.length).toBeGreaterThan(0)
    expect(log.length).toBeLessThanOrEqual(4)
    expect(requests).toHaveLength(2)
  })

  it("a stub that calls back at once is deferred", () => {
    vi.stubGlobal("requestIdleCallback", (callback: (deadline: unknown) => void) =>
      callback({ timeRemaining: () => 50 })
    )
    run(Idle.nativeHost(), job(3))
    expect(log).toEqual([])
    vi.runAllTimers()
    expect(log).toHaveLength(3)
  })

  it("a deadline that never falls still ends after 50 ms", () => {
    run(Idle.nativeHost(), job(100))
    requests[0]!({ timeRemaining: () => Infinity })
    vi.advanceTimersByTime(500)
    expect(log.length).toBeGreaterThan(10)
    expect(log.length).toBeLessThanOrEqual(50)
  })
})

describe("frame host", () => {
  let frames: Map<number, (time: number) => void>
  const messages: Array<() => void> = []
  const listeners = new Set<(event: unknown) => void>()
  const deliver = () => {
    while (messages.length > 0) messages.shift()!()
  }
  const page = { visibilityState: "visible" }
  beforeEach(() => {
    let id = 0
    frames = new Map()
    listeners.clear()
    messages.length = 0
    page.visibilityState = "visible"
    vi.stubGlobal("document", page)
    vi.stubGlobal("addEventListener", (_type: string, listener: () => void) => listeners.add(listener))
    vi.stubGlobal("removeEventListener", (_type: string, listener: () => void) => listeners.delete(listener))
    vi.stubGlobal("postMessage", (data: unknown) =>
      messages.push(() => [...listeners].forEach((listener) => listener({ data, stopImmediatePropagation() {} })))
    )
    vi.stubGlobal("requestAnimationFrame", (callback: () => void) => (frames.set(++id, callback), id))
    vi.stubGlobal("cancelAnimationFrame", (handle: number) => frames.delete(handle))
  })

  /** A frame whose own work takes `takes` ms, and the time until the next. */
  const frame = (interval: number, takes: number) => {
    const start = performance.now()
    for (const [handle, callback] of [...frames]) if (frames.delete(handle)) callback(start)
    skew += takes
    deliver()
    skew += start + interval - performance.now()
  }

  const periods = () =>
    Effect.forever(
      Effect.map(Idle.whenIdle(), (deadline) => log.push(Math.round(deadline.timeRemaining()))),
      { disableYield: true }
    )

  it("a period is what a frame leaves, and a late frame earns no longer one", () => {
    run(Idle.frameHost(), periods())
    for (const takes of [0, 8, 12]) frame(40, takes)
    expect(log).toEqual([16, 8, 4])
  })

  it("sliced work goes on while the next frame is late, for half a frame", () => {
    run(Idle.frameHost(), job(100))
    frame(40, 8)
    expect(log).toHaveLength(16)
  })

  it("a frame that leaves no time runs nothing", () => {
    run(Idle.frameHost(), job())
    for (let count = 0; count < 5; count++) frame(20, 18)
    expect([log, frames.size]).toEqual([[], 1])
  })

  it("periods follow a 120 Hz screen", () => {
    run(Idle.frameHost(), periods())
    for (let count = 0; count < 4; count++) frame(8, 2)
    expect(log.at(-1)).toBe(5)
  })

  it.each(["hidden", "visible"])("when frames stop in a %s page, work finishes through timers", (state) => {
    run(Idle.frameHost(), Idle.withIdleScheduler({ timeout: Infinity })(job(200)))
    frame(16, 0)
    page.visibilityState = state
    for (let time = 0; time < 1500; time++) {
      vi.advanceTimersByTime(1)
      deliver()
    }
    expect([log.length, frames.size, vi.getTimerCount()]).toEqual([200, 0, 0])
  })

  it("listens until its last message has come, although their posts were cancelled", () => {
    const { post } = Idle.frameHost()
    for (let count = 0; count < 3; count++) post(() => log.push("ran"))!()
    while (messages.length > 0) {
      expect(listeners.size).toBe(1)
      messages.shift()!()
    }
    expect([log, listeners.size]).toEqual([[], 0])
  })

  it("cancelling between a frame and its period leaves nothing", () => {
    const fiber = run(Idle.frameHost(), job())
    for (const callback of frames.values()) callback(0)
    fiber.interruptUnsafe()
    deliver()
    expect([log, frames.size, listeners.size, vi.getTimerCount()]).toEqual([[], 0, 0, 0])
  })
})

describe("timer host", () => {
  it("when its timer is 60 ms late, the period starts then and its time only falls", () => {
    const read = (deadline: IdleDeadline) =>
      [0, 3, 10].map((spent) => ((skew += spent), log.push(deadline.timeRemaining())))
    run(Idle.timerHost(), Effect.map(Idle.whenIdle(), read))
    skew += 60
    vi.advanceTimersByTime(1)
    expect(log).toEqual([8, 5, 0])
  })

  it("a timeout beyond 24 days does not fire at once", () => {
    const host = { ...Idle.timerHost(), requestPeriod: () => () => {} }
    run(
      host,
      Effect.map(Idle.whenIdle({ timeout: "30 days" }), () => log.push(Date.now()))
    )
    // The timer, and the one behind it.
    expect(vi.advanceTimersByTime(1000).getTimerCount()).toBe(2)
    expect(log).toEqual([])
    vi.runAllTimers()
    expect(log).toEqual([30 * 86_400_000])
  })
})

/** Makes `setImmediate` look like a runtime's own, and run `before` in each turn. */
const stubImmediate = (before = () => {}) => {
  const [set, clear] = [setImmediate, clearImmediate]
  vi.stubGlobal("setImmediate", (task: () => void) => ({ hasRef: true, fake: set(() => (before(), task())) }))
  vi.stubGlobal("clearImmediate", ({ fake }: { fake: NodeJS.Immediate }) => clear(fake))
}

describe("event-loop host", () => {
  let turn = () => {}
  beforeEach(() => {
    turn = () => {}
    stubImmediate(() => turn())
    // Fake timers make each immediate take 1 ms, which would read as other work.
    vi.stubGlobal("performance", { now: () => skew })
  })

  it("grants nothing, and does not spin, while each turn does other work", () => {
    let turns = 0
    turn = () => void (turns++, (skew += 0.3))
    run(Idle.eventLoopHost(), job())
    vi.advanceTimersByTime(100)
    expect(log).toEqual([])
    expect(turns).toBeLessThanOrEqual(102)
    turn = () => {}
    vi.advanceTimersByTime(10)
    expect(log).toHaveLength(1)
    expect(vi.getTimerCount()).toBe(0)
  })

  it("gives overdue work a whole millisecond at a time", () => {
    const step = Effect.sync(() => log.push((skew += 0.125)))
    turn = () => void (skew += 0.3)
    run(Idle.eventLoopHost(), Idle.withIdleScheduler({ timeout: 1 })(Effect.replicateEffect(step, 100)))
    while (log.length === 0) vi.advanceTimersToNextTimer()
    expect(log).toHaveLength(8)
  })

  it("does not spin for a caller that asks again without using its period", () => {
    const again: Effect.Effect<void, never, import("effect").Scope.Scope> = Effect.flatMap(
      Idle.whenIdle(),
      () => (log.push(0), again)
    )
    run(Idle.eventLoopHost(), again)
    vi.advanceTimersByTime(100)
    expect(log.length).toBeGreaterThan(10)
    expect(log.length).toBeLessThanOrEqual(101)
  })
})

it("detection picks the best host that the runtime has", async () => {
  const { detectHost } = await import("../../src/internal/host/detect.ts")
  expect(detectHost()).toBe(Idle.timerHost())
  stubImmediate()
  expect(detectHost()).toBe(Idle.eventLoopHost())
  vi.stubGlobal("setImmediate", undefined)
  vi.stubGlobal("process", { ...process, versions: {} })
  expect(detectHost()).toBe(Idle.timerHost())
  vi.stubGlobal("onmessage", null)
  expect(detectHost()).toBe(Idle.eventLoopHost())
  vi.stubGlobal("requestAnimationFrame", () => 1)
  expect(detectHost()).toBe(Idle.eventLoopHost())
  vi.stubGlobal("document", {})
  expect(detectHost()).toBe(Idle.frameHost())
  vi.stubGlobal("requestIdleCallback", () => 1)
  expect(detectHost()).toBe(Idle.nativeHost())
})

it("choosing a host that the runtime lacks says what is missing", () => {
  expect(Idle.nativeHost).toThrow("this host needs requestIdleCallback")
  expect(Idle.frameHost).toThrow("this host needs requestAnimationFrame")
})
