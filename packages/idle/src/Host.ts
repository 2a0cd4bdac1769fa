import * as Context from "effect/Context"
import type * as Core from "./internal/core/host.ts"
import { complete, detectHost } from "./internal/host/detect.ts"
import * as EventLoop from "./internal/host/eventLoop.ts"
import * as Fallback from "./internal/host/fallback.ts"
import * as Frame from "./internal/host/frame.ts"
import { hasChannel, hasImmediate } from "./internal/host/messages.ts"
import * as Native from "./internal/host/native.ts"

export type { Period } from "./internal/core/host.ts"

/** What idle work needs from a platform: periods, a clock, timers and the page's life cycle. */
export type Host = Core.Host

/**
 * The host that grants idle time. It is detected, unless you provide one.
 *
 * ```ts
 * job.pipe(withIdleScheduler, Effect.provideService(Host, timerHost()))
 * ```
 */
export const Host: Context.Reference<Host> = /* @__PURE__ */ Context.Reference<Host>("effect-idle/Host", {
  defaultValue: detectHost
})

const ifAvailable = (available: boolean, needs: string, host: () => Core.LoopHost): Host => {
  if (!available) throw new Error(`effect-idle: this host needs ${needs}, which this runtime lacks`)
  return complete(host())
}

/** The host on `requestIdleCallback`: the page is idle when the browser says so. */
export const nativeHost = (): Host => ifAvailable(Native.hasIdleCallback(), "requestIdleCallback", Native.nativeHost)

/** The host for pages without `requestIdleCallback`, as in Safari: idle time is from a paint to the next frame. */
export const frameHost = (): Host => ifAvailable(Frame.hasFrames(), "requestAnimationFrame", Frame.frameHost)

/** The host for Node, Bun, Deno and workers: the thread is idle when a turn of the event loop did no other work. */
export const eventLoopHost = (): Host =>
  ifAvailable(hasImmediate() || hasChannel(), "setImmediate or MessageChannel", EventLoop.eventLoopHost)

/** The host of last resort. It cannot see other work, so it leaves the thread free between slices. */
export const timerHost = (): Host => complete(Fallback.timerHost())
