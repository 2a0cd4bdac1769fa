import { countdown } from "../core/deadline.ts"
import type { Cancel, LoopHost, Period } from "../core/host.ts"
import { defineHost } from "./define.ts"
import { byTurn, hasImmediate } from "./messages.ts"
import { globals, nextAsyncId, shared } from "./platform.ts"
import { shortPeriodMillis } from "./timers.ts"

/** The shortest turn that counts as other work. */
const shortestBusyMillis = (): number => {
  // A turn by message is slow, and browsers round the clock to 0.1 ms or more.
  if (!hasImmediate()) return 0.35
  // An empty turn takes about 0.01 ms, and a small HTTP request ten times that. With its poll, Deno's takes 0.05 ms.
  return globals.Deno ? 0.2 : 0.1
}

/**
 * A wait looks at this many turns in a row, so that it loses none of the time after a burst of requests. If all are busy,
 * it rests between looks, as turns that are merely slow would make it spin.
 */
const eagerTurns = 32

/** The rests grow to this, so that waiting costs a thread that stays busy next to nothing. */
const longestRestMillis = 16

/**
 * A paused job may hold a connection, a lock or a batch that a request needs. So once it has begun, it is overdue as
 * soon as it really has to wait, and always has its share.
 */
const begunTimeout = 2

/** `calm` passes this only if other work comes less than once in half as many turns, so few requests meet a slice. */
const calmTurns = 96

/** Slices are then this long, which about halves what the turns between them cost the job. */
const calmSliceMillis = 1

/** The thread is idle when a turn of the event loop did no other work. */
export const eventLoopHost: () => LoopHost = /* @__PURE__ */ defineHost(({ now, setTimer }, post) => {
  // A request waits for at most one slice.
  const slice = globals.Deno ? 0.5 : 0.25
  const busyMillis = shortestBusyMillis()
  // Another copy's slices are idle work too.
  const thread = shared()
  let busyTurns = thread.busyTurns
  let period: Period | undefined
  /** Counts the idle turns. Each busy one halves it. */
  let calm = 0

  /** Notes that the thread goes back to the others. */
  const leave = (): void => {
    thread.leftId = nextAsyncId()
    thread.leftAt = now()
  }

  /** Takes a turn, and says whether anything else ran since the last one. If so, the period is over. */
  const turn = (callback: (busy: boolean) => void): Cancel =>
    post((byTimer) => {
      // A timer's turn is late anyway, and so tells nothing. A skipped async id shows work too brief to time.
      if (!byTimer && (now() - thread.leftAt > busyMillis || nextAsyncId() - thread.leftId > 1)) thread.busyTurns++
      const busy = busyTurns !== thread.busyTurns
      busyTurns = thread.busyTurns
      if (busy) period = undefined
      calm = busy ? calm / 2 : calm + 1
      callback(busy)
      leave()
    })

  const requestPeriod: LoopHost["requestPeriod"] = (callback) => {
    let cancel: Cancel
    let looks = 0
    const onTurn = (busy: boolean): void => {
      if (busy) {
        cancel = ++looks < eagerTurns ? turn(onTurn) : rest()
      } else {
        const own = countdown(now, shortPeriodMillis)
        period = own
        callback({ timeRemaining: () => (period === own ? own.timeRemaining() : 0) })
      }
    }
    const afterRest = (): void => {
      busyTurns = thread.busyTurns
      cancel = turn(onTurn)
      leave()
    }
    const rest = (): Cancel =>
      setTimer(afterRest, Math.min((looks / eagerTurns) ** 2, longestRestMillis)) ?? turn(onTurn)
    // A caller that could not use the last period waits, or it would spin.
    cancel = (period?.timeRemaining() ?? 0) > slice ? rest() : turn(onTurn)
    return cancel && (() => cancel?.())
  }

  return {
    get slice() {
      return calm > calmTurns ? calmSliceMillis : slice
    },
    send: byTurn(),
    begunTimeout,
    endSlice: leave,
    post: turn,
    requestPeriod
  }
})
