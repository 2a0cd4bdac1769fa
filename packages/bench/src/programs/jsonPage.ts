// The page that the jobs on real JSON run in. The same script is its Worker.
import type { Figures } from "../suite.ts"
import { watchForeground } from "./foreground.ts"
import { gapsDuring, lengthOf } from "./gaps.ts"
import type { StartWorker } from "./task.ts"
import { answerInWorker, makeTask, type Operation, type Request } from "./tasks.ts"

export interface JsonRun {
  readonly operation: Operation
  readonly name: string
  readonly url: string
  /** The timer that finds blocks cuts idle periods short, so it gets a run of its own. */
  readonly findsBlocks: boolean
}

if (typeof document === "undefined") onmessage = ({ data }: MessageEvent<Request>) => postMessage(answerInWorker(data))

const startWorker: StartWorker = () => {
  const worker = new Worker("/fixture.js")
  return (request) =>
    new Promise((resolve, reject) => {
      worker.onmessage = ({ data }) => resolve(data)
      worker.onerror = ({ message }) => reject(new Error(message))
      worker.postMessage(request)
    })
}

export const run = async ({ findsBlocks, name, operation, url }: JsonRun): Promise<Figures> => {
  const text = await (await fetch(url)).text()
  const task = await makeTask(operation, name, text, startWorker)
  let block = NaN
  const figures = await watchForeground({ frame: 0, types: false }, async () => {
    if (findsBlocks) block = Math.max(...(await gapsDuring(task.run)).map(lengthOf))
    else await task.run()
  })
  if (findsBlocks) return { block }
  await task.check()
  return name === "no job" ? { ...figures, job: NaN } : figures
}
