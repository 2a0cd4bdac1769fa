/** Which job has the thread. Effect gives a scheduler and a dispatcher nothing but a fiber or a task, so they look here. */
import { guarded, probeOf } from "../core/loop.ts"
import { letRun } from "../effect/steps.ts"
import type { Hold, Member } from "./model.ts"

export let currentHold: Hold | undefined

export const setHold = (hold: Hold | undefined): void => {
  currentHold = hold
  letRun()
}

/** Runs what a job has scheduled. That may wake normal work, which must not wait. The job's own fibers only line up. */
export const runWakeUps = (hold: Hold): void => {
  for (const [wakeUp, priority] of hold.wakeUps?.splice(0) ?? []) {
    setHold({ ...hold, wakeUps: undefined, cut: true, rank: Math.max(0, hold.job.round + priority) })
    guarded(hold.loop.host, wakeUp)
  }
  setHold(hold)
}

/** Notes that a fiber is about to take a step. It takes more unasked until it has run `opLimit` operations. */
export const startStep = (member: Member, hold: Hold | undefined, opLimit?: number): void => {
  const probe = probeOf && hold && probeOf(hold.loop)
  member.isNew = false
  if (member.parent?.waitingChild === member) member.parent.waitingChild = undefined
  if (member.job) member.job.begun = true
  probe?.step(member.fiber)
  // An observer times each step, so the fiber must ask each time.
  letRun(member.fiber, hold?.slice, probe ? 0 : opLimit)
}
