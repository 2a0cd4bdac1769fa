/** How long a page's own timers and messages wait for the thread while a job runs. */
import { sleep } from "../sleep.ts"
import { quantile } from "../stats.ts"
import type { Figures } from "../suite.ts"

/** Often enough for a 95th percentile in a short job, and out of step with frames and with each other. */
const [timerMillis, messageMillis] = [7, 11]

/** Time for what the job held up to arrive after it. */
const tailMillis = 50

/** The one clock that a page and its Worker share. */
const now = (): number => performance.timeOrigin + performance.now()

/** Takes the time at which something was due, now that it runs. */
type OnDue = (at: number) => void

/** A late timer also counts for the later ones that fell due meanwhile, or a long block would count only once. */
const repeatTimer = (onDue: OnDue): void => {
  const first = now() + timerMillis
  setTimeout(() => {
    onDue(first)
    for (let due = first + timerMillis; due < now(); due += timerMillis) onDue(due)
    repeatTimer(onDue)
  }, timerMillis)
}

/** A Worker sends them, so that they arrive in the middle of a slice too. Resolves at the first one. */
const receiveMessages = (onDue: OnDue): Promise<void> =>
  new Promise((resolve, reject) => {
    const source = `setInterval(() => postMessage(performance.timeOrigin + performance.now()), ${messageMillis})`
    const worker = new Worker(URL.createObjectURL(new Blob([source], { type: "text/javascript" })))
    worker.onmessage = ({ data }: MessageEvent<number>) => resolve(onDue(data))
    worker.onerror = ({ message }) => reject(new Error(message))
  })

/** The timer and the Worker last as long as the page. */
export const waitsDuring = async (job: () => Promise<unknown>): Promise<Figures> => {
  const timers: Array<[at: number, delay: number]> = []
  const messages: typeof timers = []
  await receiveMessages((at) => messages.push([at, now() - at]))
  repeatTimer((at) => timers.push([at, now() - at]))
  const start = now()
  await job()
  const end = now()
  await sleep(tailMillis)
  const p95 = (waits: typeof timers): number =>
    quantile(
      waits.filter(([at]) => at >= start && at <= end).map(([, delay]) => delay),
      0.95
    )
  return { timer: p95(timers), message: p95(messages) }
}
