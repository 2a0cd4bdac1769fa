import type { Host } from "../core/host.ts"
import { eventLoopHost } from "./eventLoop.ts"
import { frameHost, hasFrames } from "./frame.ts"
import { hasImmediate } from "./message.ts"
import { isServer } from "./platform.ts"
import { timerHost } from "./timer.ts"
import { currentTimers } from "./timers.ts"

/** The best host that needs no `requestIdleCallback`. */
export const fallbackHost = (): Host => {
  if (currentTimers().perRequest) return timerHost()
  if (hasImmediate()) return eventLoopHost()
  // A server's frames are simulated, as in jsdom. With its `setImmediate` faked or gone, it has only timers.
  if (isServer()) return timerHost()
  if (hasFrames()) return frameHost()
  // Web Workers have `onmessage`.
  return "onmessage" in globalThis ? eventLoopHost() : timerHost()
}
