/**
 * Decides, before a step of a fiber on a lane, whether it runs. The first rule that applies wins. The lane does not ask
 * while the last verdict's budget lasts, nor once one of its gates is open, which makes all its work normal.
 */
import { isInterrupted, mayBeJoiningLine, thread } from "./adapter.ts"
import type { FiberRecord, Work } from "./record.ts"
import { belongsTo } from "./work.ts"

export type Verdict =
  /** It is not idle work, and moves to the normal scheduler. */
  | "normal"
  /** It runs in its lane's slice. */
  | "slice"
  /** It is idle work that must not wait. It runs in a sprint, and parks only from the end of one to the next. */
  | "sprint"
  /** It waits for idle time. */
  | "park"

/** Counts the step against the slice. */
export const decide = (record: FiberRecord, work: Work): Verdict => {
  const { fiber } = record
  // All that an interrupted fiber still does is clean-up. Others only pass through, with a context that was captured.
  if (isInterrupted(fiber) || !belongsTo(record, work)) return "normal"
  const { turn } = thread
  if (turn?.lane === work.lane) {
    const grace = turn.grace?.(fiber)
    if (turn.loop.budget.step() || grace || mustReachWait(record)) return "slice"
  }
  return mustNotWait(record) ? "sprint" : "park"
}

/** Whether the fiber is in a finalizer, or has been lent priority. */
export const mustNotWait = (record: FiberRecord): boolean =>
  record.finalizerDepth >= 0 || record.credit?.lent === true || (record.started && thread.openLoans.size > 0)

/** Enough steps to pass a few scopes, which look the same, and then join a line. */
const maxOverrun = 16

/** A fiber that parked half way into a semaphore's line would block it unseen, so a running one goes on to its wait. */
export const mustReachWait = (record: FiberRecord): boolean =>
  thread.fiber === record.fiber &&
  thread.cache === record.fiber.cache &&
  mayBeJoiningLine(record) &&
  record.overrun++ < maxOverrun
