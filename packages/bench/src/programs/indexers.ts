/** The pipeline under each contender, for a page and for Node. */
import type { IndexerName } from "../names.ts"
import { noJob } from "../sleep.ts"
import { type Index, indexBlocking, indexInIdleTime, indexUnderHtmlScheduler } from "./pipeline.ts"
import type { StartWorker, Task } from "./task.ts"

/** A Worker indexes the text, if there is one, and then sends its index or only says that it is done. */
export interface IndexRequest {
  readonly text?: string
  readonly sendsIndex: boolean
}

let kept: Index | null = null

/** The Worker's side. */
export const answer = ({ sendsIndex, text }: IndexRequest): Index | null => {
  if (text !== undefined) kept = indexBlocking(text)
  return sendsIndex ? kept : null
}

const asText = (index: Index | null): string => JSON.stringify(index && [index.features, [...index.words]])

/** A Worker has started and loaded its code before the clock starts. Copying in both directions is timed. */
export const makeIndexer = async (name: IndexerName, text: string, startWorker: StartWorker): Promise<Task> => {
  if (name === "no job") return { run: noJob, check: async () => {} }
  const ask = name.startsWith("Worker") ? startWorker<IndexRequest, Index | null>() : undefined
  await ask?.({ sendsIndex: false })
  const build = {
    "blocking form": indexBlocking,
    HtmlScheduler: indexUnderHtmlScheduler,
    "Worker that sends the index": (text: string) => ask!({ text, sendsIndex: true }),
    "Worker that keeps the index": (text: string) => ask!({ text, sendsIndex: false }),
    "effect-idle": indexInIdleTime
  }[name]
  let index: Index | null = null
  return {
    run: async () => (index = await build(text)),
    check: async () => {
      if (build === indexBlocking) return
      const actual = asText(index ?? (await ask!({ sendsIndex: true })))
      if (actual !== asText(indexBlocking(text))) throw new Error(`${name} gave another index than the blocking form`)
    }
  }
}
