// The page that the browser cases run in.
import { IdleQueue } from "idlize/IdleQueue.mjs"
import { yieldOrContinue } from "main-thread-scheduling"
import { type Contender, contenders, each, type Shape } from "../contenders.ts"
import type { Name } from "../names.ts"
import { sleep } from "../sleep.ts"
import type { Figures } from "../suite.ts"
import { work } from "../work.ts"
import { type Foreground, watchForeground } from "./foreground.ts"

export { calibrate } from "../work.ts"

export interface PageRun extends Shape, Foreground {
  readonly name: Name
  /** Rounds of work in a step. */
  readonly step: number
  /** A job that takes longer is left unfinished, and its time is worked out from the steps that it did. */
  readonly limitMillis: number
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

const inPage: Record<Name, Contender> = {
  ...contenders,
  idlize,
  // Its own wait is a promise between steps.
  "main-thread-scheduling": each(async ({ step }, count) => {
    for (; count > 0; count--) {
      await yieldOrContinue("idle")
      step()
    }
  })
}

export const run = async ({ frame, limitMillis, name, step, types, ...shape }: PageRun): Promise<Figures> => {
  for (let call = 0; call < 2000; call++) work(10_000)
  let done = 0
  let doneInTime = 0
  const figures = await watchForeground({ frame, types }, async () => {
    const limit = sleep(limitMillis)
    await Promise.race([inPage[name]({ ...shape, step: () => void (done++, work(step)) }), limit])
    doneInTime = done
  })
  const share = name === "no job" ? NaN : doneInTime / shape.steps
  return { ...figures, job: figures["job"]! / share, done: 100 * share }
}
