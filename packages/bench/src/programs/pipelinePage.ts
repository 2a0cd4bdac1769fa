// The page that the pipeline runs in. The same script is its Worker.
import type { IndexerName } from "../names.ts"
import type { Figures } from "../suite.ts"
import { watchForeground } from "./foreground.ts"
import { gapsDuring, lengthOf } from "./gaps.ts"
import { answer, type AskWorker, makeIndexer, type Request } from "./indexers.ts"

export interface PipelineRun {
  readonly name: IndexerName
  readonly url: string
  /** The timer that finds blocks cuts idle periods short, so it gets a run of its own. */
  readonly findsBlocks: boolean
}

if (typeof document === "undefined") onmessage = ({ data }: MessageEvent<Request>) => postMessage(answer(data))

const startWorker = (): AskWorker => {
  const worker = new Worker("/fixture.js")
  return (request) =>
    new Promise((resolve, reject) => {
      worker.onmessage = ({ data }) => resolve(data)
      worker.onerror = ({ message }) => reject(new Error(message))
      worker.postMessage(request)
    })
}

export const run = async ({ findsBlocks, name, url }: PipelineRun): Promise<Figures> => {
  const text = await (await fetch(url)).text()
  const indexer = await makeIndexer(name, startWorker)
  let block = NaN
  const figures = await watchForeground({ frame: 0, types: false }, async () => {
    if (findsBlocks) block = Math.max(...(await gapsDuring(() => indexer.run(text))).map(lengthOf))
    else await indexer.run(text)
  })
  if (findsBlocks) return { block }
  await indexer.check(text)
  return name === "no job" ? { ...figures, job: NaN } : figures
}
