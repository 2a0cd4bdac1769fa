import type { IdleDeadline } from "../internal/core/deadline.ts"
import { guarded, type Loop, loopOf } from "../internal/core/loop.ts"
import { requireFunction, requireOptions } from "../internal/core/options.ts"
import { detectHost } from "../internal/host/detect.ts"
import { globalThatLedTo, passOver } from "../internal/host/native.ts"
import { asRequest, grantDeadline } from "../internal/host/request.ts"

export interface IdleRequestOptions {
  /** Milliseconds after which the callback runs although there is no idle time. There is none by default. */
  readonly timeout?: number | undefined
}

/** The open requests by their handles, oldest first. */
const requests = new Map<number, { readonly loop: Loop; readonly withdraw: () => void }>()
let lastHandle = 0

/** Marks the requests that have been made so far. Its result says whether one of them still waits in a loop. */
export const markRequests = (): ((loop: Loop) => boolean) => {
  const mark = lastHandle
  return (loop) => {
    for (const [handle, request] of requests) if (handle > mark || request.loop === loop) return handle <= mark
    return false
  }
}

/** Web IDL's conversion to `unsigned long`, which takes any value. */
const toUnsigned = (value: unknown): number => (value as number) >>> 0

/**
 * The W3C function, in every runtime. It can be installed as the global polyfill. Its handles are not the platform's.
 *
 * ```ts
 * requestIdleCallback((deadline) => flushLogs(deadline), { timeout: 2000 })
 * ```
 */
export const requestIdleCallback = (
  callback: (deadline: IdleDeadline) => void,
  options?: IdleRequestOptions
): number => {
  // This function is the page's polyfill, and a host has taken it for the platform's own.
  const polyfill = globalThatLedTo(callback)
  if (polyfill) {
    passOver(polyfill)
    return 0
  }
  requireFunction("callback", callback)
  requireOptions(options ?? undefined)
  const timeout = toUnsigned(options?.timeout) || Infinity
  const host = detectHost()
  const loop = loopOf(host)
  const handle = ++lastHandle
  const run = host.bindContext((overdue: boolean) => {
    requests.delete(handle)
    guarded(host, () => callback(grantDeadline(loop, overdue)))
  })
  const withdraw = loop.add({ run, priority: 0, dueAt: host.now() + timeout, terms: asRequest() })
  requests.set(handle, { loop, withdraw })
  return handle
}

/** Cancels a request. It does nothing for one that has run, or for an unknown handle. */
export const cancelIdleCallback = (handle: number): void => {
  requests.get(toUnsigned(handle))?.withdraw()
  requests.delete(toUnsigned(handle))
}
