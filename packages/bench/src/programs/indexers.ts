/** The pipeline under each contender, for a page and for Node. */
import type { IndexerName } from "../names.ts"
import { noJob } from "../sleep.ts"
import { type Index, indexBlocking, indexInIdleTime, indexUnderHtmlScheduler } from "./pipeline.ts"

/** A Worker indexes the text, if there is one, and then sends its index or only says that it is done. */
export interface Request {
  readonly text?: string
  readonly sendsIndex: boolean
}

export type AskWorker = (request: Request) => Promise<Index | null>

let kept: Index | null = null

/** The Worker's side. */
export const answer = ({ sendsIndex, text }: Request): Index | null => {
  if (text !== undefined) kept = indexBlocking(text)
  return sendsIndex ? kept : null
}

export interface Indexer {
  /** The part that is timed. */
  readonly run: (text: string) => unknown
  /** Throws unless the index is the one that the blocking form gives. */
  readonly check: (text: string) => Promise<void>
}

const asText = (index: Index | null): string => JSON.stringify(index && [index.features, [...index.words]])

/** A Worker has started and loaded its code before the clock starts. Copying in both directions is timed. */
export const makeIndexer = async (name: IndexerName, startWorker: () => AskWorker): Promise<Indexer> => {
  if (name === "no job") return { run: noJob, check: async () => {} }
  const ask = name.startsWith("Worker") ? startWorker() : undefined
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
    run: async (text) => (index = await build(text)),
    check: async (text) => {
      if (build === indexBlocking) return
      const actual = asText(index ?? (await ask!({ sendsIndex: true })))
      if (actual !== asText(indexBlocking(text))) throw new Error(`${name} gave another index than the blocking form`)
    }
  }
}
