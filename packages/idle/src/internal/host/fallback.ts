import type { LoopHost } from "../core/host.ts"
import { eventLoopHost } from "./eventLoop.ts"
import { frameHost, hasFrames } from "./frame.ts"
import { hasImmediate } from "./messages.ts"
import { isServer } from "./platform.ts"
import { timerHost } from "./timer.ts"

/** The best host that needs no `requestIdleCallback`. */
export const fallbackHost = (): LoopHost => {
  if (hasImmediate()) return eventLoopHost()
  // A server's frames are simulated, as in jsdom. With its `setImmediate` faked or gone, it has only timers.
  if (isServer()) return timerHost()
  if (hasFrames()) return frameHost()
  // Dedicated workers have `onmessage`, and shared and service workers have `importScripts`.
  return "onmessage" in globalThis || "importScripts" in globalThis ? eventLoopHost() : timerHost()
}
