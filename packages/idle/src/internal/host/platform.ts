/** Globals that only some runtimes have, and any of which may throw. */
import type { Host } from "../core/host.ts"
import { memoize } from "../core/memoize.ts"

type Runner = <A>(run: () => A) => A

interface AsyncResource {
  asyncId(): number
  emitDestroy(): void
  readonly runInAsyncScope: Runner
}

type ResourceClass = new (type: string) => AsyncResource

interface Globals {
  readonly setImmediate?: (
    callback: () => void
  ) => { readonly hasRef?: unknown; readonly refresh?: unknown } | undefined
  readonly clearImmediate: (handle: unknown) => void
  readonly process?: {
    readonly versions?: { readonly node?: string }
    readonly getBuiltinModule?: (name: string) => { readonly AsyncResource: ResourceClass }
    readonly cpuUsage?: () => { readonly user: number; readonly system: number }
  }
  readonly Deno?: unknown
  readonly Zone?: { readonly root: { readonly run: Runner } }
  readonly navigator?: { readonly scheduling?: { readonly isInputPending?: () => boolean } }
  readonly scheduler?: {
    readonly postTask?: (task: () => void, options: { priority: "background" }) => Promise<void> | undefined
  }
}

export const globals = globalThis as unknown as Globals

/** Gives nothing if the platform refuses. */
export const attempt = <A>(request: () => A): A | undefined => {
  try {
    return request()
  } catch {
    return undefined
  }
}

/** True on Node, Bun and Deno, even under a simulated document. */
export const isServer = (): boolean => globals.process?.versions?.node !== undefined

export const epochMillis = (): number => Date.now()

const resourceClass = /* @__PURE__ */ memoize(
  (process: NonNullable<Globals["process"]>) => process.getBuiltinModule!("node:async_hooks").AsyncResource
)

/** It has an id and the current stores. It has ended already, or a test runner would report it as a leak. */
const endedResource = (): AsyncResource => {
  const resource = new (resourceClass(globals.process!))("effect-idle")
  resource.emitDestroy()
  return resource
}

/** Takes the next of the numbers that Node gives to every timer, tick and I/O request. It is 0 where there are none. */
export const nextAsyncId = (): number => (globals.process && attempt(endedResource))?.asyncId() ?? 0

/** Node has no way to leave every store, but modules are loaded outside any request. */
const atImport = /* @__PURE__ */ attempt(endedResource)

/** Attempts a request in no `AsyncLocalStorage` store and in no Angular zone, so that its callback is in none. */
export const outsideCaller = <A>(request: () => A): A | undefined =>
  attempt(() => {
    if (atImport) return atImport.runInAsyncScope(request)
    return globals.Zone ? globals.Zone.root.run(request) : request()
  })

/**
 * A caller's context may be entered again or never, and async hooks forget one that has ended. So it ends only when it is
 * collected. It keeps no process alive, and says so, or a test runner would report it as a leak.
 */
const contextClass = /* @__PURE__ */ memoize(
  (Resource: ResourceClass) =>
    class extends Resource {
      hasRef(): boolean {
        return false
      }
    }
)

export const bindContext: Host["bindContext"] = (callback) => {
  // Only some runtimes have an async context to capture.
  const context = globals.process && attempt(() => new (contextClass(resourceClass(globals.process!)))("effect-idle"))
  if (!context) return callback
  return (a) => {
    let entered = false
    try {
      context.runInAsyncScope(() => {
        entered = true
        callback(a)
      })
    } catch (error) {
      if (entered) throw error
      // Cloudflare Workers refuse the context of another request.
      callback(a)
    }
  }
}

declare const WebSocketPair: new () => { readonly 0: { readonly readyState: number } }

/**
 * Gives a function that says whether it is called in the current Cloudflare request. Only the request that made a socket
 * may read its state, even if it was never connected. Module scope is no request, and gives nothing.
 */
export const markRequest = (): (() => boolean) | undefined => {
  const socket = attempt(() => new WebSocketPair()[0])
  return socket && (() => attempt(() => socket.readyState) !== undefined)
}

/** What all copies of the library in one realm share. Another shape needs another key. */
interface Shared {
  /** When idle work last gave the thread back, and the async id then. */
  leftAt: number
  leftId: number
  /** Counts the turns of the event loop that did other work. */
  busyTurns: number
  /** The global `requestIdleCallback`, while a host calls it. */
  asking?: object | undefined
  /** The same by the callback that it got, for one that passes the call on later. */
  readonly asked: WeakMap<object, object>
  /** Functions by that name that threw, or turned out to be this library's. */
  readonly unusable: WeakSet<object>
}

let state: Shared | undefined

export const shared = (): Shared => {
  if (state) return state
  const key = Symbol.for("effect-idle/hosts/1")
  state = (globalThis as { [key]?: Shared })[key] ?? {
    leftAt: -Infinity,
    leftId: 0,
    busyTurns: 0,
    asked: new WeakMap(),
    unusable: new WeakSet()
  }
  Reflect.defineProperty(globalThis, key, { value: state, configurable: true })
  return state
}
