// Runs a program on plain Effect, or as idle work that is cut at random steps. All time is virtual.
import { Clock, Duration, Effect, type Exit } from "effect"
import { Host, withIdleScheduler } from "effect-idle"
import * as IdleGroup from "effect-idle/IdleGroup"
import { observe } from "effect-idle/Observability"

type Program = Effect.Effect<unknown, unknown>

/** A program "hangs" if it waits and nothing can run. It "spins" if it keeps the event loop turning for ever. */
export type Outcome = Exit.Exit<unknown, unknown> | "hangs" | "spins"

/** Several times what the tests' longest program needs, and still a fraction of a second. */
const maxTurns = 50_000

/** How likely a reading of the clock is to end the slice. Rare cuts reach states that frequent ones never do. */
const chances = [1 / 2, 1 / 3, 1 / 6, 1 / 15, 1 / 40]

/** Numbers from 0 to 1, from a linear congruential generator. The first product spreads neighbouring seeds. */
const randomFrom = (seed: number) => {
  let state = Math.imul(seed, 0x9e3779b1)
  return () => {
    state = (Math.imul(state, 1664525) + 1013904223) >>> 0
    return state / 2 ** 32
  }
}

/** A time that moves only when it is told to, and the timers that wait for it. */
class Timeline {
  now = 0
  readonly #timers = new Set<{ at: number; callback: () => void }>()

  setTimer(callback: () => void, millis: number) {
    const timer = { at: this.now + millis, callback }
    this.#timers.add(timer)
    return () => void this.#timers.delete(timer)
  }

  /** Moves to the first timer and fires it. Returns false if there is none. */
  fireNext() {
    const [first] = [...this.#timers].sort((a, b) => a.at - b.at)
    if (first === undefined || first.at === Infinity) return false
    this.#timers.delete(first)
    this.now = Math.max(this.now, first.at)
    first.callback()
    return true
  }
}

const clockOn = (timeline: Timeline): Clock.Clock => {
  const millis = () => timeline.now
  const nanos = () => BigInt(Math.round(timeline.now * 1e6))
  return {
    currentTimeMillisUnsafe: millis,
    currentTimeMillis: Effect.sync(millis),
    currentTimeNanosUnsafe: nanos,
    currentTimeNanos: Effect.sync(nanos),
    monotonicTimeNanosUnsafe: nanos,
    monotonicTimeNanos: Effect.sync(nanos),
    sleep: (duration) => {
      const length = Duration.toMillis(duration)
      if (length <= 0) return Effect.yieldNow
      return Effect.callback((resume) => Effect.sync(timeline.setTimer(() => resume(Effect.void), length)))
    }
  }
}

/** A host that is always idle, and whose clock jumps by a whole slice at random readings. */
const cuttingHost = (seed: number) => {
  const random = randomFrom(seed)
  const chance = chances[seed % chances.length]!
  const timeline = new Timeline()
  const errors: Array<unknown> = []
  const slice = 1
  let stopped = false
  const post = (callback: () => void) => {
    if (stopped) return () => {}
    const immediate = setImmediate(callback)
    return () => clearImmediate(immediate)
  }
  const host: Host = {
    slice,
    now: () => {
      if (random() < chance) timeline.now += slice
      return timeline.now
    },
    requestPeriod: (callback) => post(() => callback({ timeRemaining: () => 50 })),
    post,
    setTimer: (callback, millis) => timeline.setTimer(callback, millis),
    bindContext: (callback) => callback,
    reportError: (error) => void errors.push(error),
    isHidden: () => false,
    onHidden: () => () => {}
  }
  return { host, timeline, errors, stop: () => void (stopped = true) }
}

const nextTurn = () => new Promise((resolve) => setImmediate(resolve))

/** Effect and the host both go on through `setImmediate`. This sees all of the thread's, so runs must not overlap. */
const canRun = () => process.getActiveResourcesInfo().includes("Immediate")

/** Runs until nothing is left to do, also in detached fibers. The program's clock moves only when nothing else can. */
const run = async (program: Program, hostTimeline?: Timeline): Promise<Outcome> => {
  const timeline = new Timeline()
  const fiber = Effect.runFork(Effect.provideService(program, Clock.Clock, clockOn(timeline)))
  for (let turn = 0; turn < maxTurns; turn++) {
    await nextTurn()
    if (canRun() || hostTimeline?.fireNext()) continue
    const exit = fiber.pollUnsafe()
    if (exit) return exit
    if (!timeline.fireNext()) return "hangs"
  }
  fiber.interruptUnsafe()
  return "spins"
}

export const runPlain = (program: Program) => run(program)

/** Gives a group, and what pauses it for a while or updates it, now and then, in the middle of a slice too. */
const steeredGroup = (seed: number, timeline: Timeline) => {
  const random = randomFrom(seed + 1)
  const group = IdleGroup.makeUnsafe()
  const steer = () => {
    const draw = random()
    if (draw < 0.1) {
      group.pauseUnsafe()
      timeline.setTimer(() => group.resumeUnsafe(), draw * 20_000)
    } else if (draw < 0.2) {
      group.updateUnsafe({ priority: random() - 0.5, minShare: random() / 2, maxShare: 0.5 + random() / 2 })
    }
  }
  return { group, steer }
}

/** Runs the program as one job. The same seed cuts it, and steers its group if it has one, at the same steps. */
export const runCut = async (program: Program, seed: number, inGroup = false) => {
  const { errors, host, stop, timeline } = cuttingHost(seed)
  const { group, steer } = steeredGroup(seed, timeline)
  const steered = Effect.scoped(Effect.andThen(observe({ onStep: steer }), withIdleScheduler({ group })(program)))
  const outcome = await run(Effect.provideService(inGroup ? steered : withIdleScheduler(program), Host, host), timeline)
  stop()
  if (errors.length > 0) throw new AggregateError(errors, "The host was told of errors")
  return outcome
}
