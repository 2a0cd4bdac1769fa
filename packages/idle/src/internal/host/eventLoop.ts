import { countdown } from "../core/deadline.ts"
import type { Cancel, Host } from "../core/host.ts"
import { postByMessage } from "./message.ts"
import { attempt, captureContext, defineHost, globals, type HostParts, now, once, setTimer } from "./platform.ts"
import { shortPeriodMillis } from "./timer.ts"

/** The length of a slice, and of the shortest turn that counts as other work. */
const timing = (): { readonly slice: number; readonly busy: number } => {
  // A turn by message is slow, and browsers round the clock to 0.1 ms or more.
  if (!hasImmediate()) return { slice: 0.25, busy: 0.35 }
  // With its poll, an empty turn takes Deno 0.05 ms.
  if (globals.Deno) return { slice: 0.5, busy: 0.2 }
  // An empty turn takes about 0.01 ms, and a small HTTP request ten times that. A request waits for at most one slice.
  return { slice: 0.25, busy: 0.1 }
}

/** How long to stand back when others are busy. It is the shortest timer there is. */
const backOffMillis = 1

export const hasImmediate = (): boolean => typeof globals.setImmediate === "function"

/**
 * While immediates keep coming, Deno looks for I/O only once in 61 turns. It looks at once when it has to wait for
 * another thread, and an empty digest is the cheapest such wait that needs no permission.
 */
const poll = (callback: () => void): void => void crypto.subtle.digest("SHA-256", new Uint8Array()).then(callback)

// On Node a chain of messages holds timers back, so `setImmediate` comes first.
export const nextTurn = (callback: () => void): Cancel =>
  attempt(() => (hasImmediate() ? immediately(callback) : postByMessage(callback)))

const immediately = (callback: () => void): Cancel =>
  once<void>(callback, (guarded) => {
    const handle = globals.setImmediate!(globals.Deno ? () => poll(guarded) : guarded)
    return () => globals.clearImmediate(handle)
  })

/** Node numbers every timer, tick and I/O request, so a skipped number shows work too brief to time. */
const nextAsyncId = (): number => captureContext()?.asyncId() ?? 0

const make = (): HostParts => {
  const { busy: busyMillis, slice } = timing()
  let leftAt = -Infinity
  let leftId = 0
  let timeRemaining: (() => number) | undefined

  /** Notes that the thread goes back to the others. */
  const leave = (): void => {
    leftId = nextAsyncId()
    leftAt = now()
  }

  const own = (callback: () => void): void => {
    callback()
    leave()
  }

  /** Takes a turn, and says whether anything else ran since the last one. If so, the period is over. */
  const turn = (callback: (busy: boolean) => void): Cancel =>
    nextTurn(() => {
      const busy = now() - leftAt > busyMillis || nextAsyncId() - leftId > 1
      if (busy) timeRemaining = undefined
      own(() => callback(busy))
    })

  return {
    slice,
    endSlice: leave,
    post: (callback) => turn(() => callback()),
    requestPeriod: (callback) => {
      let cancel: Cancel
      const probe = (retry: () => Cancel): Cancel =>
        turn((busy) => {
          if (busy) return void (cancel = retry())
          const left = (timeRemaining = countdown(now, shortPeriodMillis).timeRemaining)
          callback({ timeRemaining: () => (timeRemaining === left ? left() : 0) })
        })
      const backOff = (): Cancel => setTimer(() => own(() => (cancel = probe(backOff))), backOffMillis)
      // The first turn may be busy only with the caller's own work, so it gets a second at once. A caller that could
      // not use the last period waits, or it would spin.
      cancel = (timeRemaining?.() ?? 0) > slice ? backOff() : probe(() => probe(backOff))
      return cancel && (() => cancel?.())
    }
  }
}

export const eventLoopHost: () => Host = /* @__PURE__ */ defineHost(make)
