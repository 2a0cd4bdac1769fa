import type { Host } from "../core/host.ts"
import { fallbackHost } from "./fallback.ts"
import { hasIdleCallback, nativeHost } from "./native.ts"
import { currentTimers } from "./timers.ts"

/** The best host for the globals as they are now. Polyfills and tests change them, so it is asked for each wait. */
export const detectHost = (): Host => (hasIdleCallback() && !currentTimers().perRequest ? nativeHost() : fallbackHost())
