/** A clock with its timers. Fake timers bring their own of both, and the two are never mixed with another pair. */
import type { Cancel, LoopHost } from "../core/host.ts"
import { memoize } from "../core/memoize.ts"
import { attempt, isServer } from "./platform.ts"
import { earlyMillis, makeWatchdog, type Request } from "./watchdog.ts"

export interface Timers extends Pick<LoopHost, "now" | "setTimer"> {
  readonly request: Request
  /** A timer with no watchdog behind it, which throws if it is refused. */
  readonly bareTimer: (callback: () => void, millis: number) => Cancel
  /** Sets the watchdog's timer anew. */
  readonly reset: () => void
  /** In Cloudflare's runtime, a timer belongs to the request that set it, and is dropped when that ends. */
  readonly perRequest: boolean
}

/**
 * The period of a host that cannot foresee work. A callback that uses it all holds up others for half a frame, and
 * one that asks for 5 ms, as the W3C example does, still gets to run.
 */
export const shortPeriodMillis = 8

/** A post or a timer that is this late counts as lost. */
export const lostMillis = 50

/** Longer delays overflow, and fire at once. */
const maxDelayMillis = 2 ** 31 - 1

const makeTimers = (given: { now(): number }): Timers => {
  const clock = attempt(() => given.now() >= 0) ? given : Date
  const { clearTimeout: clear, setTimeout: set } = globalThis
  const perRequest = "WebSocketPair" in globalThis
  let skew = 0
  const now = (): number => clock.now() + skew

  const bareTimer = (callback: () => void, millis: number, keepAlive?: boolean): Cancel => {
    const delay = Math.min(Math.ceil(millis), maxDelayMillis)
    const dueAt = now() + delay
    const fire = (): void => {
      // A test may fake the timers and not the clock. Then its timers tell the time.
      if (dueAt - now() > earlyMillis && isServer()) skew += dueAt - now()
      callback()
    }
    // A stub that throws may have been replaced since.
    const timer = attempt(() => set(fire, delay)) ?? setTimeout(fire, delay)
    if (keepAlive === false) (timer as { unref?: () => void }).unref?.()
    return () => clear(timer)
  }

  // A timer that requests share would call back in the wrong one.
  const [request, reset] = makeWatchdog(now, perRequest ? () => undefined : bareTimer)
  const setTimer: Timers["setTimer"] = (callback, millis, keepAlive) =>
    request(
      (fire) => bareTimer(fire, millis, keepAlive),
      keepAlive === false ? Infinity : millis + lostMillis,
      callback
    )
  return { now, setTimer, perRequest, request, reset, bareTimer }
}

/** By `setTimeout`, and then by the clock. */
const known = /* @__PURE__ */ memoize((_setTimeout: object) => memoize(makeTimers))

/** The pair that the globals give now. It keeps its functions, so waiting work outlives their removal. */
export const currentTimers = (): Timers => {
  // Either may be missing, and then any object will do as a key.
  return known(globalThis.setTimeout ?? Date)(globalThis.performance ?? Date)
}
