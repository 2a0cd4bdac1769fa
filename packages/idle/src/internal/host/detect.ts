import type { Host, LoopHost } from "../core/host.ts"
import { fallbackHost, timerHost } from "./fallback.ts"
import { hasIdleCallback, nativeHost } from "./native.ts"
import { isHidden, onHidden } from "./page.ts"
import { bindContext } from "./platform.ts"
import { currentTimers } from "./timers.ts"

/** The best host for the globals as they are now. Polyfills and tests change them, so it is asked for each wait. */
export const detectLoopHost = (): LoopHost => {
  if (currentTimers().perRequest) return timerHost()
  return hasIdleCallback() ? nativeHost() : fallbackHost()
}

/** Adds the members that only queues and callbacks use, so that a program with neither does not bundle them. */
export const complete = (host: LoopHost): Host =>
  "onHidden" in host ? (host as Host) : Object.assign(host, { bindContext, isHidden, onHidden })

export const detectHost = (): Host => complete(detectLoopHost())
