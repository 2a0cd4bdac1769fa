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

/** Moves a box in every frame, and returns the times at which frames ran. */
const animate = (rounds: number): Array<number> => {
  const box = document.body.appendChild(document.createElement("div"))
  box.style.cssText = "width:40px;height:40px;background:teal"
  const times: Array<number> = []
  const onFrame = (): void => {
    requestAnimationFrame(onFrame)
    box.style.marginLeft = `${times.push(performance.now()) % 200}px`
    work(rounds)
  }
  requestAnimationFrame(onFrame)
  return times
}

export const run = async ({ frame, name, step, types, ...shape }: PageRun): Promise<void> => {
  const keys: Array<{ readonly at: number; readonly delay: number }> = []
  addEventListener("keydown", ({ timeStamp }) => keys.push({ at: timeStamp, delay: performance.now() - timeStamp }))
  if (!types) document.querySelector("input")!.remove()
  for (let call = 0; call < 2000; call++) work(10_000)
  const frames = frame > 0 ? animate(frame) : []
  await sleep(400)
  const start = performance.now()
  await inPage[name]({ ...shape, step: step > 0 ? () => void work(step) : () => {} })
  const end = performance.now()
  // Keys that the job held up arrive after it.
  await sleep(200)
  const during = (time: number): boolean => time >= start && time <= end
  const delays = keys.filter((key) => during(key.at)).map((key) => key.delay)
  const result = {
    job: name === "no job" ? NaN : end - start,
    key: quantile(delays, 0.95),
    fps: (1000 * frames.filter(during).length) / (end - start)
  }
  await fetch("/", { method: "POST", body: JSON.stringify(result) })
}
