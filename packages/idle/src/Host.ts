import * as Context from "effect/Context"
import type * as Core from "./internal/core/host.ts"
import { detectHost } from "./internal/host/detect.ts"

export type { Period } from "./internal/core/host.ts"
export { eventLoopHost } from "./internal/host/eventLoop.ts"
export { frameHost } from "./internal/host/frame.ts"
export { nativeHost } from "./internal/host/native.ts"
export { timerHost } from "./internal/host/timer.ts"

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
