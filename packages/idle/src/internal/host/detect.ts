import type { Host } from "../core/host.ts"
import { eventLoopHost, hasImmediate } from "./eventLoop.ts"
import { frameHost, hasFrames } from "./frame.ts"
import { hasChannel } from "./message.ts"
import { hasIdleCallback, nativeHost } from "./native.ts"
import { timerHost } from "./timer.ts"

/** The best host for this runtime. */
export const detectHost = (): Host => {
  if (hasIdleCallback()) return nativeHost()
  // A simulated document, as in jsdom, has no real frames.
  if (hasImmediate()) return eventLoopHost()
  if (hasFrames()) return frameHost()
  // Web Workers have `onmessage`. Cloudflare Workers do not, and their ports cannot outlive a request.
  if ("onmessage" in globalThis && hasChannel()) return eventLoopHost()
  return timerHost()
}
