import { requireFunction } from "./core/options.ts"

/** Is told how much is done. `total` is `undefined` where the input has no size. */
export type OnProgress = (done: number, total: number | undefined) => void

/** A frame. A page could not show more. */
const everyMillis = 16

export interface Progress {
  /** Passes the figures on, unless the last call was less than a frame ago. It reads the clock. */
  readonly update: OnProgress
  readonly end: OnProgress
}

export const optionalOnProgress = (onProgress: OnProgress | undefined): OnProgress | undefined => {
  if (onProgress !== undefined) requireFunction("onProgress", onProgress)
  return onProgress
}

/** Call it when the work starts. */
export const startProgress = (onProgress: OnProgress, now: () => number): Progress => {
  let calledAt = now()
  const update: OnProgress = (done, total) => {
    const time = now()
    // The last figures come from `end`.
    if (time - calledAt < everyMillis || done === total) return
    calledAt = time
    onProgress(done, total)
  }
  return { update, end: onProgress }
}
