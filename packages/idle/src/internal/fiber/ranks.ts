/**
 * A fiber that may not run pauses in its job, with a rank. The job resumes the lowest rank first, and of those the first
 * to arrive. That is the order in which plain Effect would have run them, had the job not stood still.
 *
 * | Rank            | Fibers                                                                            |
 * | --------------- | --------------------------------------------------------------------------------- |
 * | below -1        | The one that was cut, then those that stopped because it did. Later cuts go first |
 * | -1              | Those that could have gone on by themselves, as after a settled promise           |
 * | the job's round | Those that the job has forked or woken, or that have yielded                      |
 * | 8 rounds on     | Those that were handed a value, or started, from outside the job                  |
 * | 16 rounds on    | Those that a timer or I/O has woken                                               |
 */
import type { Pause } from "./model.ts"

export const afterStopped = -1

/**
 * An event from outside lets the job's own forks and yields go first for this many rounds. That is enough for a
 * concurrent Stream to start, and still lets a timeout end a loop that yields for ever.
 */
export const handedRounds = 8

/** A timer waits longer than a value, so that a late timeout does not discard a message that has come. */
export const timerRounds = 16

let lastTop = afterStopped

/** A rank that is ahead of all so far. */
export const nextTop = (): number => --lastTop

/** Whether a fiber paused between two steps and not at a wait: it was cut as its slice ended, or another fiber was. */
export const isStopped = (pause: Pause | undefined): boolean => !!pause && pause.rank < 0

export const compareRank = (a: Pause, b: Pause): number => a.rank - b.rank || a.arrival - b.arrival
