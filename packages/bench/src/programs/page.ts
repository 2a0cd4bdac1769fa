// The page that the browser cases run in. It posts its result to its own server.
import { IdleQueue } from "idlize/IdleQueue.mjs"
import { yieldOrContinue } from "main-thread-scheduling"
import { type Contender, contenders, each, type Shape } from "../contenders.ts"
import type { Name } from "../names.ts"
import { quantile } from "../stats.ts"
import { work } from "../work.ts"

export { calibrate } from "../work.ts"

export interface PageRun extends Shape {
  readonly name: Name
  /** Rounds of work in a step. */
  readonly step: number
  /** Rounds of work in each frame. With none, the page asks for no frames. */
  readonly frame: number
  /** Whether keys go into a text field, so that each one is followed by a frame. */
  readonly types: boolean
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

const sleep = (millis: number): Promise<void> => new Promise((resolve) => setTimeout(resolve, millis))

/** A key press or a frame: when it was due, and how long it waited for the thread. */
interface Wait {
  readonly at: number
  readonly delay: number
}

const waitSince = (at: number): Wait => ({ at, delay: performance.now() - at })

/** Moves a box in every frame, and returns the list that frames are added to. */
const animate = (rounds: number): Array<Wait> => {
  const box = document.body.appendChild(document.createElement("div"))
  box.style.cssText = "width:40px;height:40px;background:teal"
  const frames: Array<Wait> = []
  const onFrame = (time: number): void => {
    requestAnimationFrame(onFrame)
    box.style.marginLeft = `${frames.push(waitSince(time)) % 200}px`
    work(rounds)
  }
  requestAnimationFrame(onFrame)
  return frames
}

export const run = async ({ frame, name, step, types, ...shape }: PageRun): Promise<void> => {
  const keys: Array<Wait> = []
  addEventListener("keydown", ({ timeStamp }) => keys.push(waitSince(timeStamp)))
  if (!types) document.querySelector("input")!.remove()
  for (let call = 0; call < 2000; call++) work(10_000)
  const frames = frame > 0 ? animate(frame) : []
  await sleep(400)
  const start = performance.now()
  await inPage[name]({ ...shape, step: step > 0 ? () => void work(step) : () => {} })
  const end = performance.now()
  // Keys that the job held up arrive after it.
  await sleep(200)
  const delays = (waits: Array<Wait>): Array<number> =>
    waits.filter(({ at }) => at >= start && at <= end).map(({ delay }) => delay)
  const result = {
    job: name === "no job" ? NaN : end - start,
    key: quantile(delays(keys), 0.95),
    late: quantile(delays(frames), 0.95),
    from: performance.timeOrigin + start,
    to: performance.timeOrigin + end,
    fps: (1000 * delays(frames).length) / (end - start)
  }
  await fetch("/", { method: "POST", body: JSON.stringify(result) })
}
