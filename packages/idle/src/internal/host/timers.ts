/** A clock with its timers. Fake timers bring their own of both, and the two are never mixed with another pair. */
import type { Cancel, Host } from "../core/host.ts"
import { attempt, once } from "./guard.ts"

export interface Timers extends Pick<Host, "now" | "setTimer"> {
  /** Calls back after the shortest timer there is. */
  readonly soon: (callback: () => void) => Cancel
  /** The slice that gets about half of the thread when only `soon` can end it. */
  readonly slice: () => number
  /** In Cloudflare's runtime, a timer belongs to the request that set it, and is dropped when that ends. */
  readonly perRequest: boolean
}

/**
 * The period of a host that cannot foresee work. A callback that uses it all holds up others for half a frame, and
 * one that asks for 5 ms, as the W3C example does, still gets to run.
 */
export const shortPeriodMillis = 8

/** A call that is this late may have been lost. */
export const lostMillis = 50

/** Longer delays overflow, and fire at once. */
const maxDelayMillis = 2 ** 31 - 1

/** Each timer has a second one behind it. */
const timerOn =
  (set: typeof setTimeout, clear: typeof clearTimeout): Host["setTimer"] =>
  (callback, millis, keepAlive = true) =>
    once<void>(callback, (fire) => {
      const timers = [0, lostMillis].map((extra) => set(fire, Math.min(Math.ceil(millis) + extra, maxDelayMillis)))
      if (!keepAlive) for (const timer of timers) (timer as { unref?: () => void }).unref?.()
      return () => timers.forEach((timer) => clear(timer))
    })

const globalTimer = (): Host["setTimer"] => timerOn(globalThis.setTimeout, globalThis.clearTimeout)

const make = (clock: { now(): number }): Timers => {
  const now = (): number => clock.now()
  const own = globalTimer()
  // A stub that throws may have been replaced since.
  const setTimer: Host["setTimer"] = (...request) => own(...request) ?? globalTimer()(...request)
  // The least of the last few, because other work makes some late.
  let delays = [0, 0, 0, 0]
  const soon: Timers["soon"] = (callback) => {
    const start = now()
    return setTimer(() => {
      delays = [...delays.slice(1), Math.floor(now() - start)]
      callback()
    }, 1)
  }
  const slice = (): number => Math.max(1, Math.min(...delays, shortPeriodMillis))
  return { now, setTimer, soon, slice, perRequest: "WebSocketPair" in globalThis }
}

const known = new WeakMap<object, { readonly clock: unknown; readonly timers: Timers }>()

/** The pair that the globals give now. It keeps its functions, so waiting work outlives their removal. */
export const currentTimers = (): Timers => {
  const { performance: clock, setTimeout: set } = globalThis
  const key = set ?? known
  let entry = known.get(key)
  if (!entry || entry.clock !== clock) {
    const works = attempt(() => clock.now() >= 0)
    known.set(key, (entry = { clock, timers: make(works ? clock : Date) }))
  }
  return entry.timers
}
