/** The parts that all built-in hosts share: one host for each set of timers, and a post that timers stand behind. */
import type { Cancel, LoopHost } from "../core/host.ts"
import { memoize } from "../core/memoize.ts"
import { attempt } from "./platform.ts"
import { currentTimers, lostMillis, shortPeriodMillis, type Timers } from "./timers.ts"
import type { Send } from "./watchdog.ts"

/** Calls back once other work has had the thread, and says whether a timer had to stand in. */
export type Post = (callback: (byTimer: boolean) => void) => Cancel

/** What differs between the built-in hosts. `send` is the quick way to a new task, if there is one. */
export type HostParts = Pick<LoopHost, "slice" | "requestPeriod"> &
  Partial<LoopHost> & { readonly send?: Send<void> | undefined }

/**
 * Defines a built-in host. There is one, and so one loop, for each set of timers. Work that was left under a test's
 * fake timers thus stays with them, and is in nobody's way.
 */
export const defineHost = (make: (timers: Timers, post: Post) => HostParts): (() => LoopHost) => {
  const hostOf = memoize(makeHost)
  return () => hostOf(currentTimers(), make)
}

const makeHost = (timers: Timers, make: (timers: Timers, post: Post) => HostParts): LoopHost => {
  const { bareTimer, now, perRequest, request, setTimer } = timers
  /** While timers have to end the posts, the slice that gets about half of the thread. Otherwise 0. */
  let slowSlice = 0

  const post: Post = (callback) => {
    const start = now()
    const ask: Send<boolean> = (answer) => {
      const sent = attempt(() => parts.send && [parts.send(() => answer(true))])
      return sent && !slowSlice ? sent[0] : bareTimer(answer, 1)
    }
    return request(ask, lostMillis, (isQuick) => {
      // It grows step by step, because other work makes some timers late.
      slowSlice = isQuick ? 0 : Math.min(Math.floor(now() - start), slowSlice + 2, shortPeriodMillis) || 1
      callback(!isQuick)
    })
  }

  const parts = make(timers, post)
  return {
    now,
    setTimer,
    perRequest,
    post,
    // From a microtask, Node 20 would report it outside the task's `AsyncLocalStorage` store.
    reportError: (error) =>
      typeof reportError === "function"
        ? reportError(error)
        : setTimeout(() => {
            throw error
          }),
    ...parts,
    get slice() {
      return slowSlice || parts.slice
    }
  }
}
