import { loopOf } from "../internal/core/loop.ts"
import {
  defaultTimeoutMillis,
  invalid,
  optionalNumber,
  optionalTimeout,
  requireOptions
} from "../internal/core/options.ts"
import { Timeout } from "../internal/core/overdue.ts"
import { detectHost } from "../internal/host/detect.ts"

export interface YieldOptions {
  /** Rejects the promise with the signal's reason. */
  readonly signal?: AbortSignal | undefined
  /** Lower numbers run first. The default is 0. */
  readonly priority?: number | undefined
  /** Milliseconds without idle time after which the loop is overdue: 1,000 by default. */
  readonly timeout?: number | undefined
}

/** Callers cannot be told apart, so those with the same timeout starve together. */
const timeouts = new Map<number, Timeout>()

/** Timeouts that are computed for each call must not pile up. */
const maxTimeouts = 64

const timeoutOf = (millis: number): Timeout => {
  if (timeouts.size > maxTimeouts) timeouts.clear()
  return timeouts.get(millis) ?? timeouts.set(millis, new Timeout()).get(millis)!
}

/** Set until a caller that was let through has run. Others that call meanwhile cannot know what it will leave of the slice. */
let granted = false

const endGrant = (): void => {
  granted = false
}

const grant = (): Promise<void> => {
  const promise = Promise.resolve()
  granted = true
  void promise.then(endGrant)
  return promise
}

/**
 * The place in an `async` loop where it waits for idle time. It resolves at once while the caller's slice lasts, and
 * otherwise in the next slice.
 *
 * ```ts
 * for (const row of rows) {
 *   await yieldToIdle({ signal })
 *   index.add(row)
 * }
 * ```
 */
export const yieldToIdle = (options?: YieldOptions): Promise<void> => {
  requireOptions(options)
  const priority = optionalNumber("priority", options?.priority) ?? 0
  const millis = optionalTimeout(options?.timeout) ?? defaultTimeoutMillis
  const signal = options?.signal
  if (signal !== undefined && typeof signal?.addEventListener !== "function") {
    throw invalid("signal", "an AbortSignal", signal)
  }
  // Safari 15.0 gives a signal no reason.
  const reason = (): unknown => (signal!.reason === undefined ? new Error("Aborted") : signal!.reason)
  if (signal?.aborted) return Promise.reject(reason())
  const host = detectHost()
  const loop = loopOf(host)
  if (!granted && loop.isOpen) {
    loop.extendTask()
    if (loop.slice.step()) return grant()
  }
  return new Promise((resolve, reject) => {
    const abort = (): void => {
      withdraw()
      reject(reason())
    }
    const run = (): void => {
      signal?.removeEventListener("abort", abort)
      loop.extendTask()
      resolve()
    }
    const timeout = timeoutOf(millis)
    const withdraw = loop.add({
      run,
      priority,
      timeout,
      dueAt: timeout.dueAt(loop.share, priority, millis, host.now())
    })
    signal?.addEventListener("abort", abort, { once: true })
  })
}
