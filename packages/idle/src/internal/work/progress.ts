import { requireFunction } from "../core/options.ts"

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

/** An `onProgress` that always gets a total. */
export type OnShare = (done: number, total: number) => void

/** Is told what part of some work is done, from 0 to 1. */
export type Report = (part: number) => void

/** Work with several stages has no natural unit, so it is counted in thousandths. No bar has more steps that show. */
const thousandths = 1000

/** For work with several stages. What `onProgress` is told never falls. */
export const startReport = (onProgress: OnShare, now: () => number): { report: Report; end: () => void } => {
  const progress = startProgress((done) => onProgress(done, thousandths), now)
  let done = 0
  const report: Report = (part) => {
    // A `NaN` changes nothing.
    if (part * thousandths > done) done = Math.min(Math.floor(part * thousandths), thousandths - 1)
    progress.update(done, thousandths)
  }
  return { report, end: () => progress.end(thousandths, thousandths) }
}

/** The report of one stage, which covers this part of the whole. */
export const stageOf =
  (report: Report, from: number, to: number): Report =>
  (part) =>
    report(from + Math.min(part, 1) * (to - from))
