// Any of a host's requests is lost, late, answered twice or refused. Time is virtual.
import { Effect } from "effect"
import * as fc from "fast-check"
import { afterEach, describe, expect, it, vi } from "vitest"
import {
  type Ask,
  copy,
  errors,
  later,
  platforms,
  refuse,
  renew,
  setUp,
  spend,
  stub,
  tearDown
} from "../support/stubbedPlatforms.ts"

afterEach(tearDown)

const tasks = 24

/** With no fault, the work ends well within this. */
const baseMillis = 300

/** A fault costs at most the longest delay, or the 250 ms after which an idle callback is asked for again. */
const millisPerFault = 300

const fault = fc.record({
  kind: fc.constantFrom("lose", "delay", "double", "refuse"),
  /** Which of the platform's functions, and which call of it. */
  target: fc.nat(5),
  call: fc.nat(7),
  millis: fc.constantFrom(1, 5, 49, 51, 120, 300)
})
type Fault = typeof fault extends fc.Arbitrary<infer A> ? A : never

/** Each calls `run` for each id, in order. */
const apis: Record<string, (run: (id: number) => void, ids: Array<number>) => void> = {
  withIdleScheduler: (run, ids) =>
    void Effect.runFork(copy.Idle.withIdleScheduler(Effect.forEach(ids, (id) => Effect.sync(() => run(id))))),
  whenIdle: (run, ids) => {
    for (const id of ids) Effect.runFork(Effect.scoped(Effect.map(copy.Idle.whenIdle(), () => run(id))))
  },
  makeIdleQueue: (run, ids) =>
    void Effect.gen(function* () {
      const queue = yield* copy.Idle.makeIdleQueue()
      for (const id of ids) yield* queue.pushTask(Effect.sync(() => run(id)))
      yield* queue.awaitEmpty
    }).pipe(Effect.scoped, Effect.runFork),
  requestIdleCallback: (run, ids) => {
    for (const id of ids) copy.plain.requestIdleCallback(() => run(id))
  },
  IdleQueue: (run, ids) => {
    const queue = new copy.plain.IdleQueue()
    for (const id of ids) queue.pushTask(() => run(id))
  },
  yieldToIdle: (run, ids) =>
    void (async () => {
      for (const id of ids) await copy.plain.yieldToIdle().then(() => run(id))
    })()
}

/** The watchdog's own timer is the one that is set under its `checkBy`. */
const isWatchdog = () => {
  const limit = Error.stackTraceLimit
  Error.stackTraceLimit = 30
  const { stack } = new Error()
  Error.stackTraceLimit = limit
  return stack!.includes("checkBy")
}

/** Makes a function misbehave at the calls that `faults` name. Late answers cannot be withdrawn. */
const misbehave = (request: Ask, faults: Array<Fault>, mayLose = () => true) => {
  let calls = 0
  return (...args: Parameters<Ask>) => {
    const index = calls++
    const { kind, millis } = faults.find(({ call }) => call === index) ?? {}
    if (kind === "refuse" && mayLose()) return refuse()
    if (kind === "lose" && mayLose()) return { hasRef: true }
    if (kind === "delay" || kind === "double") later(() => request(...args), millis)
    return kind === "delay" ? { hasRef: true } : request(...args)
  }
}

describe.each(Object.entries(platforms))("on %s", (_, makePlatform) => {
  const check = async (start: (typeof apis)[string], faults: Array<Fault>) => {
    const { asks, rest } = makePlatform()
    const names = [...Object.keys(asks), "setTimeout"]
    const faultsOf = (name: string) => faults.filter(({ target }) => names[target % names.length] === name)
    stub(rest as Record<string, unknown>)
    for (const [name, request] of Object.entries(asks)) stub({ [name]: misbehave(request, faultsOf(name)) })
    // Nothing stands behind the watchdog, so its timer is lost only if nothing else is.
    stub({ setTimeout: misbehave(later, faultsOf("setTimeout"), () => faults.length === 1 || !isWatchdog()) })

    const ids = Array.from({ length: tasks }, (_, id) => id)
    const ran: Array<number> = []
    start((id) => (spend(0.5), ran.push(id)), ids)
    await vi.advanceTimersByTimeAsync(baseMillis + millisPerFault * faults.length)
    expect(ran).toEqual(ids)

    // What the platform still owes comes now. The longest is a late timer for a timeout of one second.
    const isOwed = faults.some(({ kind }) => kind === "delay" || kind === "double")
    if (isOwed) await vi.advanceTimersByTimeAsync(1400)
    expect([ran, errors, vi.getTimerCount()]).toEqual([ids, [], 0])
  }

  it.each(Object.entries(apis))(
    "%s runs each task once, in order and in time, and leaves nothing",
    async (_, start) => {
      await setUp()
      const property = fc.asyncProperty(fc.array(fault, { maxLength: 6 }), async (faults) => {
        renew()
        await check(start, faults)
      })
      await fc.assert(property, { seed: 1, numRuns: 60 })
    }
  )
})
