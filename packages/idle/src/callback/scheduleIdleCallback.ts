import { countdown, type IdleDeadline, makeDeadline, maxPeriodMillis } from "../internal/core/deadline.ts"
import type { Cancel } from "../internal/core/host.ts"
import { guarded } from "../internal/core/loop.ts"
import { invalid, optionalNumber, requireFunction, requireOptions } from "../internal/core/options.ts"
import { detectHost } from "../internal/host/detect.ts"
import { hasIdleCallback } from "./platform.ts"
import { cancelIdleCallback, type IdleRequestOptions, requestIdleCallback } from "./requestIdleCallback.ts"

export interface IdleHandle {
  /** Whether the callback is scheduled. Setting it schedules or cancels the callback. */
  enabled: boolean
  cancel(): void
  /** Starts the wait again, even if the callback has run. */
  refresh(): IdleHandle
  /** Keeps a server process alive until the callback has run, which is the default. */
  ref(): IdleHandle
  unref(): IdleHandle
  hasRef(): boolean
}

const requireMillis = (name: string, millis: number): number => {
  if (typeof millis === "number" && millis >= 0) return millis
  throw invalid(name, "zero or more", millis)
}

/** `requestIdleCallback` takes whole milliseconds, and above this they wrap round. */
const maxTimeout = 2 ** 32 - 1

let defaultTimeout = 100

/** Sets how long `scheduleIdleCallback` waits, given no timeout, where there is no native `requestIdleCallback`. */
export const setDefaultIdleTimeout = (millis: number): void => {
  defaultTimeout = requireMillis("timeout", millis)
}

let maxExecutionTime: number = maxPeriodMillis

/** Sets the time that `scheduleIdleCallback`'s deadline gives where there is no native function: 50 ms by default. */
export const setDefaultMaxExecutionTime = (millis: number): void => {
  maxExecutionTime = requireMillis("maxTime", millis)
}

/**
 * Schedules a callback, and returns a handle to it.
 *
 * Without a native `requestIdleCallback` this is a plain timer: it fires after the timeout, with `didTimeout` true. For
 * real idle time there, use `requestIdleCallback`.
 *
 * ```ts
 * const handle = scheduleIdleCallback(save, 500)
 * input.oninput = () => handle.refresh()
 * ```
 */
export const scheduleIdleCallback = (
  callback: (deadline: IdleDeadline) => void,
  options?: IdleRequestOptions | number
): IdleHandle => {
  requireFunction("callback", callback)
  if (typeof options !== "number") requireOptions(options ?? undefined)
  const timeout = optionalNumber("timeout", typeof options === "number" ? options : options?.timeout)
  const wholeTimeout = timeout === undefined || timeout > maxTimeout ? 0 : Math.max(0, Math.ceil(timeout))
  const delay = timeout ?? defaultTimeout
  let host = detectHost()
  let cancel: Cancel
  let dueAt = 0
  let keepAlive = true

  const fire = host.bindContext((deadline: IdleDeadline) => {
    cancel = undefined
    guarded(host, () => callback(deadline))
  })
  const onTimer = (): void => fire(makeDeadline(true, countdown(host.now, maxExecutionTime)))
  const request = (): Cancel => {
    const id = requestIdleCallback(fire, { timeout: wholeTimeout })
    return () => cancelIdleCallback(id)
  }
  const arm = (): void => {
    cancel?.()
    cancel = hasIdleCallback()
      ? request()
      : (host.setTimer(onTimer, Math.max(0, dueAt - host.now()), keepAlive) ?? request())
  }
  const setKeepAlive = (value: boolean): IdleHandle => {
    const changed = value !== keepAlive
    keepAlive = value
    if (changed && cancel && !hasIdleCallback()) arm()
    return handle
  }

  const handle: IdleHandle = {
    get enabled() {
      return cancel !== undefined
    },
    set enabled(value) {
      if (!value) handle.cancel()
      else if (!cancel) handle.refresh()
    },
    cancel: () => {
      cancel?.()
      cancel = undefined
    },
    refresh: () => {
      host = detectHost()
      dueAt = host.now() + delay
      arm()
      return handle
    },
    ref: () => setKeepAlive(true),
    unref: () => setKeepAlive(false),
    hasRef: () => keepAlive
  }
  return handle.refresh()
}
