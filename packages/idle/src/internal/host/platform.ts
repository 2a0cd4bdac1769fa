/** The parts that all built-in hosts share. Globals are read at each call, so importing touches none. */
import type { Cancel, Host } from "../core/host.ts"
import { isHidden, onHidden } from "./page.ts"

interface AsyncResource {
  asyncId(): number
  runInAsyncScope<A>(callback: (a: A) => void, self: undefined, a: A): void
}

/** Globals that only some runtimes have. */
interface Globals {
  readonly setImmediate?: (callback: () => void) => unknown
  readonly clearImmediate: (handle: unknown) => void
  readonly process?: {
    readonly getBuiltinModule?: (name: string) => { AsyncResource?: new (type: string) => AsyncResource } | undefined
  }
  readonly Deno?: unknown
  readonly navigator?: { readonly scheduling?: unknown }
  readonly scheduler?: { readonly postTask?: (task: () => void, options: { priority: "background" }) => unknown }
}

export const globals = globalThis as unknown as Globals

export const now = (): number => performance.now()

export const epochMillis = (): number => Date.now()

/** Longer delays overflow, and fire at once. */
const maxDelayMillis = 2 ** 31 - 1

/** Makes a request that the platform may refuse, as Cloudflare Workers refuse timers at module scope. */
export const attempt = (request: () => Cancel): Cancel => {
  try {
    return request()
  } catch {
    return undefined
  }
}

export const setTimer: Host["setTimer"] = (callback, millis, keepAlive = true) =>
  attempt(() => {
    const timer = setTimeout(callback, Math.min(Math.ceil(millis), maxDelayMillis))
    if (!keepAlive) (timer as { unref?: () => void }).unref?.()
    return () => clearTimeout(timer)
  })

/**
 * For platform callbacks that cannot be withdrawn, or may come twice: only the first call before a cancel counts. What
 * `request` returns is called at either end, to clean up.
 */
export const once = <A>(callback: (a: A) => void, request: (guarded: (a: A) => void) => Cancel | void): Cancel => {
  let open: boolean | undefined
  const close = (): void => {
    open = false
    cleanUp?.()
  }
  const guarded = (a: A): void => {
    // A test's stub may call back before it returns.
    if (open === undefined) setTimer(() => guarded(a), 0)
    if (!open) return
    close()
    callback(a)
  }
  const cleanUp = request(guarded)
  open = true
  return close
}

let Resource: (new (type: string) => AsyncResource) | null | undefined

/** Captures the current async context, on runtimes that have one. */
export const captureContext = (): AsyncResource | undefined => {
  if (Resource === undefined) Resource = globals.process?.getBuiltinModule?.("node:async_hooks")?.AsyncResource ?? null
  return Resource ? new Resource("effect-idle") : undefined
}

export const bindContext: Host["bindContext"] = (callback) => {
  const context = captureContext()
  return context ? (a) => context.runInAsyncScope(callback, undefined, a) : callback
}

const report = (error: unknown): void =>
  typeof reportError === "function"
    ? reportError(error)
    : queueMicrotask(() => {
        throw error
      })

/** What differs between the built-in hosts. */
export type HostParts = Pick<Host, "slice" | "requestPeriod" | "requestGap" | "post" | "endSlice">

/** Defines a built-in host. It is made on first use, and is the same object ever after, so it has one loop. */
export const defineHost = (make: () => HostParts): (() => Host) => {
  let host: Host | undefined
  return () => (host ??= { now, setTimer, bindContext, reportError: report, isHidden, onHidden, ...make() })
}
