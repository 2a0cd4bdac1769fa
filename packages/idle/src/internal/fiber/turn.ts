import type { Budget } from "../core/budget.ts"
import type { Loop } from "../core/loop.ts"
import { thread } from "./adapter.ts"
import type { AnyFiber, LaneFacts, Turn } from "./record.ts"

/** Notes that a fiber is running on a budget. */
export const letRun = (fiber: AnyFiber, budget: Budget, unasked: boolean): void => {
  thread.fiber = fiber
  thread.cache = fiber.cache
  thread.budget = budget
  thread.unasked = unasked
}

/**
 * Lets a lane's fibers run during `task`, which the loop is running, and in the microtasks after it if one of them
 * waits for a promise. `fiber` is the one that it resumes.
 */
export const takeTurn = (lane: LaneFacts, loop: Loop, task: (turn: Turn) => void, fiber?: AnyFiber): void => {
  const outer = thread.turn
  const turn: Turn = (thread.turn = { lane, loop, wakeUps: [], lingers: false, grace: undefined })
  if (fiber) {
    letRun(fiber, loop.budget, false)
    loop.probe?.step(fiber)
  }
  guarded(loop, () => task(turn))
  if (!(turn.lingers && !outer && loop.linger(() => endTurn(turn, outer)))) endTurn(turn, outer)
}

const endTurn = ({ loop, wakeUps }: Turn, outer: Turn | undefined): void => {
  thread.turn = outer
  thread.fiber = thread.cache = undefined
  loop.probe?.step(undefined)
  for (const wakeUp of wakeUps) guarded(loop, wakeUp)
}

const guarded = (loop: Loop, task: () => void): void => {
  try {
    task()
  } catch (error) {
    loop.host.reportError(error)
  }
}

/** The budget on which this fiber is running: a slice's or a sprint's. Normal work has none. */
export const budgetOf = (fiber: AnyFiber): Budget | undefined =>
  thread.fiber === fiber && thread.cache === fiber.cache ? thread.budget : undefined

/** The turn in which this fiber is running, if any. */
export const turnOf = (fiber: AnyFiber): Turn | undefined =>
  thread.fiber === fiber && thread.budget === thread.turn?.loop.budget ? thread.turn : undefined
