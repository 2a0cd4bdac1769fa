import { deadlineOf, type IdleDeadline } from "../internal/core/deadline.ts"
import { loopOf } from "../internal/core/loop.ts"
import { optionalTimeout, requireFunction, requireOptions } from "../internal/core/options.ts"
import { detectHost } from "../internal/host/detect.ts"
import { isCalledByHost } from "../internal/host/native.ts"

export interface IdleRequestOptions {
  /** Milliseconds after which the callback runs although there is no idle time. There is none by default. */
  readonly timeout?: number | undefined
}

/** How to cancel each open request. */
const requests = new Map<number, () => void>()
let lastHandle = 0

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
  if (isCalledByHost(callback)) return 0
  requireFunction("callback", callback)
  requireOptions(options ?? undefined)
  const timeout = optionalTimeout(options?.timeout) ?? Infinity
  const host = detectHost()
  const loop = loopOf(host)
  const handle = ++lastHandle
  const run = host.bindContext((overdue: boolean) => {
    requests.delete(handle)
    callback(deadlineOf(loop, overdue))
  })
  const task = loop.add({ run, request: true, priority: 0, dueAt: host.now() + timeout })
  requests.set(handle, () => loop.remove(task))
  return handle
}

/** Cancels a request. It does nothing for one that has run, or for an unknown handle. */
export const cancelIdleCallback = (handle: number): void => {
  requests.get(handle)?.()
  requests.delete(handle)
}
