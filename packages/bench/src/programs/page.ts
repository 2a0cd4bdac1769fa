// The page that the browser cases run in.
import { IdleQueue } from "idlize/IdleQueue.mjs"
import { yieldOrContinue } from "main-thread-scheduling"
import { type Contender, contenders, each, type Shape } from "../contenders.ts"
import type { Name } from "../names.ts"
import { sleep } from "../sleep.ts"
import type { Figures } from "../suite.ts"
import { work } from "../work.ts"
import { type Foreground, watchForeground } from "./foreground.ts"
import { waitsDuring } from "./waits.ts"

export { calibrate } from "../work.ts"

export interface PageRun extends Shape, Foreground {
  readonly name: Name
  /** Rounds of work in a step. */
  readonly step: number
  /** A job that takes longer is left unfinished, and its time is worked out from the steps that it did. */
  readonly limitMillis: number
  /** Whether to time the page's timers and messages in place of the job. */
  readonly findsWaits: boolean
}

const idlize: Contender = (job) => {
  const queue = new IdleQueue()
  const push = (task: () => void): Promise<void> => new Promise((resolve) => queue.pushTask(() => resolve(task())))
  return each(async ({ awaits, step }, count) => {
    for (; count > 1; count--) {
      if (awaits) await push(step)
      else queue.pushTask(step)
    }
    await push(step)
  })(job)
}

/** The length of React's slices. A yield after every short step would cost more than the step. */
const byHandMillis = 5

declare const scheduler: { readonly yield: () => Promise<void> }

/** The job's loops share one deadline, or many short ones would never yield. */
const yieldingByHand: Contender = (job) => {
  let lastYield = performance.now()
  return each(async ({ awaits, step }, count) => {
    for (; count > 0; count--) {
      if (performance.now() - lastYield >= byHandMillis) {
        await scheduler.yield()
        lastYield = performance.now()
      }
      step()
      if (awaits) await Promise.resolve()
    }
  })(job)
}

const inPage: Record<Name, Contender> = {
  ...contenders,
  idlize,
  "scheduler.yield() by hand": yieldingByHand,
  // Its own wait is a promise between steps.
  "main-thread-scheduling": each(async ({ step }, count) => {
    for (; count > 0; count--) {
      await yieldOrContinue("idle")
      step()
    }
  })
}

export const run = async ({
  findsWaits,
  frame,
  limitMillis,
  name,
  step,
  types,
  ...shape
}: PageRun): Promise<Figures> => {
  for (let call = 0; call < 2000; call++) work(10_000)
  let done = 0
  let doneInTime = 0
  const job = async (): Promise<void> => {
    const limit = sleep(limitMillis)
    await Promise.race([inPage[name]({ ...shape, step: () => void (done++, work(step)) }), limit])
    doneInTime = done
  }
  if (findsWaits) {
    let waits: Figures = {}
    await watchForeground({ frame, types }, async () => (waits = await waitsDuring(job)))
    return waits
  }
  const figures = await watchForeground({ frame, types }, job)
  const share = name === "no job" ? NaN : doneInTime / shape.steps
  return { ...figures, job: figures["job"]! / share, done: 100 * share }
}
