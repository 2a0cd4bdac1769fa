/** Any request to the platform may throw, be lost, or be answered twice or too soon. One timer stands behind them all. */
import type { Cancel } from "../core/host.ts"
import { attempt, outsideCaller } from "./platform.ts"

/** Asks the platform to call `answer`, or throws. It may return how to withdraw that. */
export type Send<A> = (answer: (a?: A) => void, isRepeat?: boolean) => Cancel | void

/**
 * Makes a request, and calls back once with its first answer. After `patience` milliseconds with none, it calls back
 * with nothing. A request that `repeats` is made again instead, and the earlier ones keep their places.
 */
export type Request = <A>(send: Send<A>, patience: number, callback: (a?: A) => void, repeats?: boolean) => Cancel

/** Timers can fire this much before the clock says that they are due. */
export const earlyMillis = 2

/** Gives the way to make requests, and a function that sets the timer anew, in case it was lost. */
export const makeWatchdog = (
  now: () => number,
  setTimer: (callback: () => void, millis: number) => Cancel
): readonly [Request, () => void] => {
  /** What to do for each open request, and when. */
  const open = new Map<() => void, number>()
  let checkAt = Infinity
  let cancelCheck: Cancel

  const checkBy = (time = checkAt): void => {
    if (cancelCheck) attempt(cancelCheck)
    checkAt = time
    cancelCheck = time < Infinity ? outsideCaller(() => setTimer(check, time - now())) : undefined
  }

  const check = (): void => {
    for (const [onLate, time] of open) if (time <= now() + earlyMillis) onLate()
    checkBy([...open.values()].reduce((a, b) => Math.min(a, b), Infinity))
  }

  const request: Request = (send, patience, callback, repeats) => {
    const cancels: Array<Cancel | void> = []
    let closed = false

    const ask = (isRepeat?: boolean): boolean => {
      if (!outsideCaller(() => cancels.push(send(answer, isRepeat)))) return false
      const time = now() + patience
      if (time < Infinity) open.set(onLate, time)
      // A check that is long past its time has been lost too.
      if (time < checkAt || checkAt < now() - patience) checkBy(time)
      return true
    }

    const close = (then?: () => void): void => {
      if (closed) return
      closed = true
      open.delete(onLate)
      for (const cancel of cancels) if (cancel) attempt(cancel)
      then?.()
      // Only now, because a callback usually makes the next request, and then the timer can stay.
      if (open.size === 0) checkBy(Infinity)
    }

    const answer: typeof callback = (a) => {
      // A test's stub may answer before it returns.
      if (cancels.length === 0) setTimer(() => close(() => callback(a)), 0)
      else close(() => callback(a))
    }

    const onLate = (): void => {
      if (!(repeats && ask(true))) answer()
    }

    return ask() ? () => close() : undefined
  }

  return [request, checkBy]
}
