import { countdown } from "../core/deadline.ts"
import type { Cancel, Host } from "../core/host.ts"
import { shared } from "./copies.ts"
import { byTurn, hasImmediate } from "./message.ts"
import { captureContext, defineHost, globals, type HostParts } from "./platform.ts"
import { poster } from "./post.ts"
import { shortPeriodMillis, type Timers } from "./timers.ts"

/** The length of a slice, and of the shortest turn that counts as other work. */
const timing = (): { readonly slice: number; readonly busy: number } => {
  // A turn by message is slow, and browsers round the clock to 0.1 ms or more.
  if (!hasImmediate()) return { slice: 0.25, busy: 0.35 }
  // With its poll, an empty turn takes Deno 0.05 ms.
  if (globals.Deno) return { slice: 0.5, busy: 0.2 }
  // An empty turn takes about 0.01 ms, and a small HTTP request ten times that. A request waits for at most one slice.
  return { slice: 0.25, busy: 0.1 }
}

/**
 * A wait looks at this many turns in a row, so that it loses none of the time after a burst of requests. If all are busy,
 * it rests between looks, as turns that are merely slow would make it spin.
 */
const eagerTurns = 32

/** The rests grow to this, so that waiting costs a thread that stays busy next to nothing. */
const longestRestMillis = 4

/**
 * A paused job may hold a connection, a lock or a batch that a request needs. So once it has begun, it is overdue as
 * soon as it really has to wait, and always has its share.
 */
const begunTimeout = 2

/** Node numbers every timer, tick and I/O request, so a skipped number shows work too brief to time. */
const nextAsyncId = (): number => captureContext()?.asyncId() ?? 0

const make = (timers: Timers): HostParts => {
  const { now, setTimer } = timers
  const { busy: busyMillis, slice } = timing()
  const turns = poster(timers, byTurn())
  // Another copy's slices are idle work too.
  const thread = shared()
  let busyTurns = thread.busyTurns
  let timeRemaining: (() => number) | undefined

  /** Notes that the thread goes back to the others. */
  const leave = (): void => {
    thread.leftId = nextAsyncId()
    thread.leftAt = now()
  }

  /** Takes a turn, and says whether anything else ran since the last one. If so, the period is over. */
  const turn = (callback: (busy: boolean) => void): Cancel =>
    turns.post((byTimer) => {
      // A timer's turn is late anyway, and so tells nothing.
      if (!byTimer && (now() - thread.leftAt > busyMillis || nextAsyncId() - thread.leftId > 1)) thread.busyTurns++
      const busy = busyTurns !== (busyTurns = thread.busyTurns)
      if (busy) timeRemaining = undefined
      callback(busy)
      leave()
    })

  return {
    get slice() {
      return turns.slice(slice)
    },
    begunTimeout,
    endSlice: leave,
    post: (callback) => turn(() => callback()),
    requestPeriod: (callback) => {
      let cancel: Cancel
      let looks = 0
      const probe = (): Cancel =>
        turn((busy) => {
          if (busy) return void (cancel = ++looks < eagerTurns ? probe() : backOff())
          const left = (timeRemaining = countdown(now, shortPeriodMillis).timeRemaining)
          callback({ timeRemaining: () => (timeRemaining === left ? left() : 0) })
        })
      const afterRest = (): void => {
        busyTurns = thread.busyTurns
        cancel = probe()
        leave()
      }
      const backOff = (): Cancel =>
        setTimer(afterRest, Math.min(Math.floor(looks / eagerTurns) || 1, longestRestMillis)) ?? probe()
      // A caller that could not use the last period waits, or it would spin.
      cancel = (timeRemaining?.() ?? 0) > slice ? backOff() : probe()
      return cancel && (() => cancel?.())
    }
  }
}

export const eventLoopHost: () => Host = /* @__PURE__ */ defineHost(make)
