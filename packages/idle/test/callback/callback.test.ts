// The callback API on a stubbed page with fake timers. The W3C contract runs on real platforms, in platform/.
import { AsyncLocalStorage } from "node:async_hooks"
import { afterEach, beforeEach, describe, expect, it, vi } from "vitest"

let api: typeof import("effect-idle/callback")
let log: Array<unknown>
let requests: Array<(deadline: unknown) => void>
let listeners: Array<[string, (event: unknown) => void]>
let page: { visibilityState: string }

beforeEach(async () => {
  vi.resetModules()
  api = await import("effect-idle/callback")
  ;[log, requests, listeners, page] = [[], [], [], { visibilityState: "visible" }]
  vi.useFakeTimers({ now: 5000 })
  vi.stubGlobal("performance", { now: () => Date.now() })
  vi.stubGlobal("requestIdleCallback", (callback: () => void) => requests.push(callback))
  vi.stubGlobal("scheduler", { postTask: (task: () => void) => setTimeout(task) })
  vi.stubGlobal("reportError", (error: Error) => log.push(`reported ${error.message}`))
  vi.stubGlobal("document", page)
  vi.stubGlobal("addEventListener", (type: string, listener: () => void) => listeners.push([type, listener]))
  vi.stubGlobal("removeEventListener", (type: string) => (listeners = listeners.filter(([other]) => other !== type)))
})

afterEach(() => {
  vi.unstubAllGlobals()
  vi.useRealTimers()
})

const note = (entry: unknown) => () => void log.push(entry)

const fail = () => {
  throw new Error("B")
}

const grant = (millis = 50) => {
  const end = Date.now() + millis
  for (const callback of requests.splice(0)) callback({ didTimeout: false, timeRemaining: () => end - Date.now() })
  vi.advanceTimersByTime(millis + 2)
}

const hide = (type = "visibilitychange") => {
  page.visibilityState = "hidden"
  for (const [other, listener] of listeners) if (other === type) listener({ type })
}

describe("requestIdleCallback", () => {
  it("runs expired requests first, by our own timer, and not again when the native call comes", () => {
    api.requestIdleCallback(note("patient"))
    api.requestIdleCallback((deadline) => log.push([deadline.didTimeout, deadline.timeRemaining()]), { timeout: 30 })
    vi.advanceTimersByTime(30)
    grant()
    expect(log).toEqual([[true, 0], "patient"])
  })

  it("keeps a request that is made in a callback for the next period", () => {
    api.requestIdleCallback(() => api.requestIdleCallback(note("inner")))
    grant()
    expect(log).toEqual([])
    grant()
    expect(log).toEqual(["inner"])
  })

  it("of 100,000 requests that share a timeout, the half that is not cancelled keeps its order", () => {
    const handles = Array.from({ length: 100_000 }, (_, index) => api.requestIdleCallback(note(index), { timeout: 10 }))
    handles.forEach((handle, index) => index % 2 && api.cancelIdleCallback(handle))
    vi.runAllTimers()
    expect([log.length, log.every((entry, index) => entry === index * 2)]).toEqual([50_000, true])
  })
})

describe("scheduleIdleCallback", () => {
  it("waits for idle time, and can be refreshed after it has fired", () => {
    const handle = api.scheduleIdleCallback((deadline) => log.push([deadline.didTimeout, handle.enabled]))
    vi.advanceTimersByTime(5000)
    expect([log, handle.enabled]).toEqual([[], true])
    grant()
    handle.refresh().refresh()
    grant()
    expect(log).toEqual([
      [false, false],
      [false, false]
    ])
  })

  it("is cancelled and scheduled through enabled", () => {
    const handle = api.scheduleIdleCallback(note("ran"), { timeout: 100 })
    handle.enabled = false
    vi.advanceTimersByTime(200)
    handle.enabled = true
    vi.advanceTimersByTime(99)
    handle.enabled = true
    expect(log).toEqual([])
    vi.advanceTimersByTime(1)
    expect(log).toEqual(["ran"])
  })

  it("never comes back after it is cancelled from its own callback", () => {
    const handle = api.scheduleIdleCallback(() => (log.push("ran"), handle.refresh().cancel()))
    grant()
    grant()
    expect(log).toEqual(["ran"])
  })

  it("without a native function, fires after its timeout or the default, and unref keeps the time", () => {
    vi.stubGlobal("requestIdleCallback", undefined)
    const record = (deadline: IdleDeadline) =>
      log.push([Date.now() - 5000, deadline.didTimeout, deadline.timeRemaining()])
    const handle = api.scheduleIdleCallback(record)
    api.scheduleIdleCallback(record, 20)
    api.setDefaultIdleTimeout(300)
    api.scheduleIdleCallback(record)
    vi.advanceTimersByTime(60)
    expect([handle.hasRef(), handle.unref().hasRef(), handle.ref().hasRef()]).toEqual([true, false, true])
    vi.runAllTimers()
    expect(log).toEqual([20, 100, 300].map((time) => [time, true, 50]))
  })
})

describe("IdleQueue", () => {
  it("runs tasks in order, with the state from when they were added", () => {
    const queue = new api.IdleQueue()
    queue.pushTask((state) => log.push(state, queue.getState() === state, queue.hasPendingTasks()))
    queue.unshiftTask(note("first"))
    vi.advanceTimersByTime(10)
    grant()
    expect([log, queue.getState()]).toEqual([["first", { time: 5000, visibilityState: "visible" }, true, false], null])
    expect(vi.getTimerCount()).toBe(0)
  })

  it.each(["idle", "flush"])("reports a throw once, and goes on (%s)", (how) => {
    const queue = new api.IdleQueue()
    for (const task of [note("A"), fail, note("C")]) queue.pushTask(task)
    ;(how === "idle" ? grant : queue.runTasksImmediately.bind(undefined))()
    expect(log).toEqual(["A", "reported B", "C"])
  })

  it("runs a task whose minTaskTime never fits once it is overdue", () => {
    new api.IdleQueue({ defaultMinTaskTime: 40 }).pushTask(() => log.push(Date.now() - 5000))
    for (let period = 0; period < 101; period++) grant(10)
    expect(log).toEqual([1000])
  })

  it.each([
    ["runTasksImmediately", ["a", "b", "added"]],
    ["clearPendingTasks", ["a", "added"]],
    ["destroy", ["a", "added"]]
  ] as const)("lets a task call %s, and add another", (method, expected) => {
    const queue = new api.IdleQueue()
    queue.pushTask(() => (queue[method](), queue.pushTask(note("added")), log.push("a")))
    queue.pushTask(note("b"))
    grant()
    expect(log).toEqual(expected)
  })

  it("shares two listeners among 100 queues and 1,000 tasks, and runs each task once", () => {
    const queues = Array.from({ length: 100 }, () => new api.IdleQueue({ ensureTasksRun: true }))
    for (let index = 0; index < 1000; index++) queues[index % 100]!.pushTask(note(index))
    expect(listeners.map(([type]) => type)).toEqual(["visibilitychange", "pagehide"])
    hide()
    expect(log).toHaveLength(1000)
    hide("pagehide")
    grant()
    expect([log.length, listeners, vi.getTimerCount()]).toEqual([1000, [], 0])
  })

  it("flushes the tasks that are there, in their order, and not those that they add", () => {
    const queue = new api.IdleQueue()
    queue.pushTask(note("b"))
    queue.unshiftTask(() => (log.push("a"), queue.unshiftTask(note("added"))))
    queue.runTasksImmediately()
    expect(log).toEqual(["a", "b"])
    grant()
    expect(log).toEqual(["a", "b", "added"])
  })

  it.each([
    ["visibilitychange", "at once"],
    ["visibilitychange", "after a promise"],
    ["pagehide", "at once"],
    ["pagehide", "after a promise"]
  ])("gives the thread back after %s to a task that adds itself %s", async (event, when) => {
    const queue = new api.IdleQueue({ ensureTasksRun: true })
    let add = () => queue.pushTask(again)
    const again = () => {
      vi.setSystemTime(Date.now() + 1)
      if (log.push("ran") === 2000) return
      if (when === "at once") add()
      else void Promise.resolve().then(add)
    }
    add()
    hide(event)
    for (let microtask = 0; microtask < 10_000; microtask++) await Promise.resolve()
    const runs = log.length
    expect(runs).toBeLessThanOrEqual(event === "pagehide" ? 501 : 8)
    vi.advanceTimersToNextTimer()
    expect(log.length).toBeGreaterThan(runs)
    add = () => {}
    await Promise.resolve()
    queue.destroy()
  })

  it("runs a task that is added while the page is hidden in a microtask", async () => {
    hide()
    new api.IdleQueue({ ensureTasksRun: true }).pushTask((state) => log.push(state.visibilityState))
    log.push("added")
    await Promise.resolve()
    expect(log).toEqual(["added", "hidden"])
  })
})

describe("IdleValue", () => {
  it("runs init once, in idle time or when asked, even if it returns undefined", () => {
    const [idle, urgent] = [new api.IdleValue(note("idle")), new api.IdleValue(note("urgent"))]
    urgent.getValue()
    grant()
    expect([idle.getValue(), urgent.getValue(), log]).toEqual([undefined, undefined, ["urgent", "idle"]])
  })

  it("does not run init once a value is set", () => {
    const value = new api.IdleValue<number | undefined>(() => log.push("init"))
    value.setValue(undefined)
    grant()
    expect([value.getValue(), log]).toEqual([undefined, []])
  })

  it("keeps init's error for its readers, until a value is set", () => {
    const value = new api.IdleValue<number>(() => (log.push("init"), fail()))
    grant()
    expect(() => value.getValue()).toThrow("B")
    value.setValue(1)
    expect([value.getValue(), log]).toEqual([1, ["init"]])
  })

  it("computes again on setValue with no argument, unless init was dropped", () => {
    const [kept, dropped] = [true, false].map((keepInit) => new api.IdleValue(() => log.push(0), { keepInit }))
    grant()
    kept!.setValue()
    expect(() => dropped!.setValue()).toThrow("has dropped its init")
    expect([kept!.getValue(), dropped!.getValue()]).toEqual([3, 2])
  })

  it("fails clearly when init reads its own value, and runs init once", () => {
    const value: { getValue(): unknown } = new api.IdleValue(() => (log.push("init"), value.getValue()))
    for (let count = 0; count < 2; count++) expect(() => value.getValue()).toThrow("asked for the value")
    grant()
    expect(log).toEqual(["init"])
  })

  it("takes a value that init sets over the one that it returns", () => {
    const value: InstanceType<typeof api.IdleValue<string>> = new api.IdleValue(() => (value.setValue("set"), "result"))
    expect(value.getValue()).toBe("set")
  })
})

describe("the platform's own functions", () => {
  const found = () => [api.hasIdleCallback(), api.getIdleCallback(), api.getCancelIdleCallback()]

  it("are found as they are now, and the library as a polyfill does not count", () => {
    expect(found()).toEqual([true, requestIdleCallback, undefined])
    vi.stubGlobal("cancelIdleCallback", fail)
    expect(found()).toEqual([true, requestIdleCallback, fail])
    vi.stubGlobal("requestIdleCallback", api.requestIdleCallback)
    vi.stubGlobal("cancelIdleCallback", api.cancelIdleCallback)
    expect(found()).toEqual([false, undefined, undefined])
  })

  it("without them, scheduleIdleCallback's deadline gives the default execution time", () => {
    vi.stubGlobal("requestIdleCallback", undefined)
    const read = () => {
      api.scheduleIdleCallback((deadline) => log.push(deadline.timeRemaining()))
      vi.advanceTimersByTime(100)
    }
    read()
    api.setDefaultMaxExecutionTime(12)
    read()
    expect(log).toEqual([50, 12])
  })

  it("share their deadline's tag with ours", () => {
    api.requestIdleCallback((deadline) => log.push(Object.prototype.toString.call(deadline)))
    grant()
    expect(log).toEqual(["[object IdleDeadline]"])
  })
})

it.each([{}, { scheduling: {} }])("a task overtakes no earlier idle callback, with navigator %j", (navigator) => {
  vi.stubGlobal("navigator", navigator)
  const queue = new api.IdleQueue()
  api.requestIdleCallback(note("request"))
  void new api.IdleValue(note("value"))
  queue.pushTask(note("task"))
  vi.advanceTimersByTime(200)
  expect(log).toEqual([])
  grant()
  expect(log).toEqual(["request", "value", "task"])
})

it("each callback keeps its own AsyncLocalStorage store", () => {
  const storage = new AsyncLocalStorage<number>()
  const queue = new api.IdleQueue()
  for (let id = 0; id < 20; id++) {
    const check = () => log.push(storage.getStore() === id)
    storage.run(id, () => [
      api.requestIdleCallback(check),
      api.scheduleIdleCallback(check),
      queue.pushTask(check),
      new api.IdleValue(check)
    ])
  }
  grant()
  expect(log).toEqual(Array(80).fill(true))
})

it.each<[() => unknown, string]>([
  [() => api.requestIdleCallback("x" as never), 'callback must be a function, got "x"'],
  [() => api.requestIdleCallback(fail, 5 as never), "options must be an object, got 5"],
  [() => api.scheduleIdleCallback(fail, NaN), "timeout must be a number, got NaN"],
  [() => api.setDefaultIdleTimeout(-1), "timeout must be zero or more, got -1"],
  [() => new api.IdleQueue().pushTask(null as never), "task must be a function, got null"],
  [() => new api.IdleQueue().pushTask(fail, { minTaskTime: NaN }), "minTaskTime must be zero or more, got NaN"],
  [() => api.setDefaultMaxExecutionTime(NaN), "maxTime must be zero or more, got NaN"],
  [() => new api.IdleValue(fail, { keepInit: 0 as never }), "keepInit must be true or false, got 0"],
  [() => new api.IdleValue(1 as never), "init must be a function, got 1"]
])("rejects bad input %#", (call, message) => expect(call).toThrow(message))

it("works on a server under a test runner's default fake timers", () => {
  vi.unstubAllGlobals()
  vi.useRealTimers()
  vi.useFakeTimers()
  api.requestIdleCallback(note("request"))
  new api.IdleQueue().pushTask(note("task"))
  vi.advanceTimersByTime(10)
  expect([log, vi.getTimerCount()]).toEqual([["request", "task"], 0])
})

describe("yieldToIdle", () => {
  /** A loop whose steps take an eighth of a millisecond each. */
  const loop = async (name: string, count: number, options?: import("effect-idle/callback").YieldOptions) => {
    for (let step = 0; step < count; step++) {
      await api.yieldToIdle(options)
      spent += 0.125
      log.push(name)
    }
  }
  let spent = 0
  beforeEach(() => {
    spent = 0
    vi.stubGlobal("performance", { now: () => Date.now() + spent })
  })
  // The loops must end before the real timers are back.
  afterEach(() => vi.runAllTimersAsync())
  const microtasks = async () => {
    for (let hop = 0; hop < 200; hop++) await Promise.resolve()
  }
  const startPeriod = () => requests.pop()!({ timeRemaining: () => 50 })

  it("waits for idle time, then resolves at once while the slice lasts", async () => {
    const done = loop("a", 10)
    await microtasks()
    expect(log).toEqual([])
    startPeriod()
    await microtasks()
    expect(log).toHaveLength(4)
    await vi.advanceTimersByTimeAsync(10)
    await done
    expect(vi.getTimerCount()).toBe(0)
  })

  it("many loops share one slice, lowest priority number first", async () => {
    for (let other = 0; other < 50; other++) void loop("other", 1)
    void loop("first", 2, { priority: -1 })
    startPeriod()
    await microtasks()
    expect(log).toEqual(["first", "first", "other", "other"])
  })

  it("calls that are made together get no more of the slice than calls in turn", async () => {
    void api.yieldToIdle().then(() => Promise.all(Array.from({ length: 50 }, () => loop("a", 1))))
    startPeriod()
    await microtasks()
    expect(log).toHaveLength(4)
  })

  it("an overdue loop gets about 5% of the thread", async () => {
    void loop("a", 1000, { timeout: 100 })
    await vi.advanceTimersByTimeAsync(99)
    expect(log).toEqual([])
    await vi.advanceTimersByTimeAsync(1000)
    expect(spent).toBeGreaterThan(40)
    expect(spent).toBeLessThan(60)
  })

  it("rejects with the signal's reason, before or during the wait, and leaves nothing", async () => {
    const controller = new AbortController()
    const waiting = api.yieldToIdle({ signal: controller.signal })
    controller.abort("stop")
    await expect(waiting).rejects.toBe("stop")
    await expect(api.yieldToIdle({ signal: controller.signal })).rejects.toBe("stop")
    expect(vi.getTimerCount()).toBe(0)
  })

  it("rejects bad options at the call", () => {
    expect(() => api.yieldToIdle({ signal: 1 as never })).toThrow("signal must be an AbortSignal, got 1")
    expect(() => api.yieldToIdle({ priority: NaN })).toThrow("priority must be a number")
  })
})
