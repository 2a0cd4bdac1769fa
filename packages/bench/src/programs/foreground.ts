/** What a page's user meets while a job runs: key presses and frames. */
import { sleep } from "../sleep.ts"
import { quantile } from "../stats.ts"
import type { Figures } from "../suite.ts"
import { work } from "../work.ts"

export interface Foreground {
  /** Rounds of work in each frame. With none, the page asks for no frames. */
  readonly frame: number
  /** Whether keys go into a text field, so that each one is followed by a frame. */
  readonly types: boolean
}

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

/** Time for a new page to settle, and for the keys that a job held up to arrive after it. */
const [leadMillis, tailMillis] = [300, 150]

export const watchForeground = async ({ frame, types }: Foreground, job: () => Promise<unknown>): Promise<Figures> => {
  const keys: Array<Wait> = []
  addEventListener("keydown", ({ timeStamp }) => keys.push(waitSince(timeStamp)))
  if (!types) document.querySelector("input")!.remove()
  const frames = frame > 0 ? animate(frame) : []
  await sleep(leadMillis)
  const start = performance.now()
  await job()
  const end = performance.now()
  await sleep(tailMillis)
  const delays = (waits: Array<Wait>): Array<number> =>
    waits.filter(({ at }) => at >= start && at <= end).map(({ delay }) => delay)
  return {
    job: end - start,
    key: quantile(delays(keys), 0.95),
    late: quantile(delays(frames), 0.95),
    from: performance.timeOrigin + start,
    to: performance.timeOrigin + end,
    fps: (1000 * delays(frames).length) / (end - start)
  }
}
