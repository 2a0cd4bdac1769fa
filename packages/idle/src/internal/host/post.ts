/** Posting a task is the quick way to give the thread back, and the least dependable. Timers stand behind it. */
import type { Cancel } from "../core/host.ts"
import { once } from "./guard.ts"
import { lostMillis, type Timers } from "./timers.ts"

/** Asks for a task, or throws. It may return how to withdraw the request. */
export type Send = (task: () => void) => Cancel | void

export interface Poster {
  /** `callback` is told whether a timer had to stand in. */
  readonly post: (callback: (byTimer: boolean) => void) => Cancel
  /** The length for a slice: `quick`, or longer while yielding takes a timer. */
  readonly slice: (quick: number) => number
}

export const poster = (timers: Timers, send: Send | undefined): Poster => {
  /** How to end each open post by timer, and whether it was open at the last round too. */
  const open = new Map<() => void, boolean>()
  /** Whether a timer ended the last post. If so, timers race the next. */
  let failing = !send
  let cancelRound: Cancel

  // One timer watches all posts, because one for each would cost a slice as much as its post does.
  const watch = (): void => {
    if (open.size > 0) return void (cancelRound ??= timers.setTimer(round, lostMillis))
    cancelRound?.()
    cancelRound = undefined
  }
  const round = (): void => {
    cancelRound = undefined
    for (const [rescue, late] of Array.from(open)) {
      if (late) rescue()
      else if (open.has(rescue)) open.set(rescue, true)
    }
    watch()
  }

  const post: Poster["post"] = (callback) => {
    const close = (): boolean => (cancelSend?.(), cancelTimer?.(), open.delete(rescue))
    const end = (byTimer: boolean): void => {
      if (!close()) return
      callback((failing = byTimer))
      watch()
    }
    const rescue = (): void => end(true)
    const cancelSend = send && once<void>(() => end(false), send)
    const cancelTimer = cancelSend && !failing ? undefined : timers.soon(rescue)
    if (!cancelSend && !cancelTimer) return undefined
    open.set(rescue, false)
    watch()
    return () => (close(), watch())
  }

  return { post, slice: (quick) => (failing ? timers.slice() : quick) }
}
