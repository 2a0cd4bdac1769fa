/** The parts that all built-in hosts share. Importing touches no global. */
import type { Host } from "../core/host.ts"
import { attempt } from "./guard.ts"
import { isHidden, onHidden } from "./page.ts"
import { currentTimers, type Timers } from "./timers.ts"

interface AsyncResource {
  asyncId(): number
  runInAsyncScope(callback: () => void): void
}

/** Globals that only some runtimes have. */
interface Globals {
  readonly setImmediate?: (
    callback: () => void
  ) => { readonly hasRef?: unknown; readonly refresh?: unknown } | undefined
  readonly clearImmediate: (handle: unknown) => void
  readonly process?: {
    readonly versions?: { readonly node?: string }
    readonly getBuiltinModule?: (name: string) => { AsyncResource: new (type: string) => AsyncResource }
  }
  readonly Deno?: unknown
  readonly navigator?: { readonly scheduling?: { readonly isInputPending?: () => boolean } }
  readonly scheduler?: { readonly postTask?: (task: () => void, options: { priority: "background" }) => unknown }
}

export const globals = globalThis as unknown as Globals

/** True on Node, Bun and Deno, even under a simulated document. */
export const isServer = (): boolean => globals.process?.versions?.node !== undefined

export const warn = (message: string): void => console.warn(message)

export const epochMillis = (): number => Date.now()

let Resource: (new (type: string) => AsyncResource) | null | undefined

/** Captures the current async context, on runtimes that have one. */
export const captureContext = (): AsyncResource | undefined => {
  if (Resource === undefined) {
    const found = attempt(() => globals.process!.getBuiltinModule!("node:async_hooks").AsyncResource)
    Resource = attempt(() => new found!("effect-idle")) ? found : null
  }
  return Resource ? new Resource("effect-idle") : undefined
}

export const bindContext: Host["bindContext"] = (callback) => {
  const context = captureContext()
  if (!context) return callback
  return (a) => {
    let entered = false
    try {
      context.runInAsyncScope(() => ((entered = true), callback(a)))
    } catch (error) {
      if (entered) throw error
      // Cloudflare Workers refuse the context of another request.
      callback(a)
    }
  }
}

const report = (error: unknown): void =>
  typeof reportError === "function"
    ? reportError(error)
    : queueMicrotask(() => {
        throw error
      })

/** What differs between the built-in hosts. */
export type HostParts = Pick<
  Host,
  "slice" | "requestPeriod" | "requestGap" | "hasInput" | "post" | "endSlice" | "perRequest" | "begunTimeout"
>

/**
 * Defines a built-in host. There is one, and so one loop, for each set of timers. Work that was left under a test's
 * fake timers thus stays with them, and is in nobody's way.
 */
export const defineHost = (make: (timers: Timers) => HostParts): (() => Host) => {
  const hosts = new WeakMap<Timers, Host>()
  return () => {
    const timers = currentTimers()
    let host = hosts.get(timers)
    if (host) return host
    const { now, setTimer } = timers
    host = Object.assign(make(timers), { now, setTimer, bindContext, reportError: report, isHidden, onHidden })
    hosts.set(timers, host)
    return host
  }
}
