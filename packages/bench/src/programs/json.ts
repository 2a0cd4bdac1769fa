// One job on a file of JSON: json.ts <operation> <contender> <file> [<file to warm up on>]
// With a warm-up it also measures memory. The same file is the jobs' Worker.
import * as IdleJson from "effect-idle/IdleJson"
import * as Effect from "effect/Effect"
import { once } from "node:events"
import { readFileSync } from "node:fs"
import { promisify } from "node:util"
import { isMainThread, parentPort, Worker } from "node:worker_threads"
import { parseAsync, stringifyAsync } from "yieldable-json"
import type { CodecName } from "../names.ts"
import { timed } from "../stats.ts"
import type { Figures } from "../suite.ts"
import { heapUsed, peakHeapDuring } from "./memory.ts"
import { parseStream, stringifyStream } from "./streams.ts"
import type { StartWorker, Task } from "./task.ts"
import { answerInWorker, makeTask, type Operation, type Request } from "./tasks.ts"
import { watchThread } from "./thread.ts"

interface Codec {
  readonly parse: (text: string) => unknown
  readonly stringify: (value: unknown) => unknown
}

// `yieldable-json` assigns to this without declaring it, which fails in a bundle's strict mode.
Object.assign(globalThis, { chunk: undefined })

/** Its intensity is how much it does between yields, from its default of 1 up to 32. */
const yieldable = (intensity: number): Codec => ({
  parse: (text) => promisify(parseAsync)(text, intensity),
  stringify: (value) => promisify(stringifyAsync)(value, null, "", intensity)
})

const codecs: Record<CodecName, Codec> = {
  "blocking form": JSON,
  "yieldable-json": yieldable(1),
  "yieldable-json at full intensity": yieldable(32),
  "effect-idle": {
    parse: (text) => Effect.runPromise(IdleJson.parse(text)),
    stringify: (value) => Effect.runPromise(IdleJson.stringify(value))
  }
}

const startWorker: StartWorker = () => {
  const worker = new Worker(new URL(import.meta.url))
  return async (request) => {
    worker.postMessage(request)
    return (await once(worker, "message"))[0] as never
  }
}

const makeCodecTask = (operation: "parse" | "stringify", name: string, text: string): Task => {
  const codec = codecs[name as CodecName]
  const value: unknown = operation === "parse" ? undefined : JSON.parse(text)
  let result: unknown
  const write = async (): Promise<void> => {
    result = await codec.stringify(value)
    // An engine joins the parts of a string when it is first read. That is part of the job.
    ;(result as string).charCodeAt(0)
  }
  return {
    run: operation === "parse" ? async () => (result = await codec.parse(text)) : write,
    check: () => {
      // The file is what `JSON.stringify` wrote.
      const actual = operation === "parse" ? JSON.stringify(result) : result
      if (actual !== text) throw new Error(`${name} gave another result than JSON.${operation}`)
    }
  }
}

const prepare = async (operation: string, name: string, file: string): Promise<Task> => {
  const text = readFileSync(file, "utf8")
  if (operation === "parse" || operation === "stringify") return makeCodecTask(operation, name, text)
  if (operation === "parseStream") return parseStream(text)
  if (operation === "stringifyStream") return stringifyStream(text)
  return makeTask(operation as Operation, name, text, startWorker)
}

const measure = async (operation: string, name: string, file: string, warmUpFile?: string): Promise<Figures> => {
  if (warmUpFile) await (await prepare(operation, name, warmUpFile)).run()
  const { check, run } = await prepare(operation, name, file)
  const before = await heapUsed()
  let figures: Figures = {}
  if (warmUpFile) {
    const peak = await peakHeapDuring(async () => (figures = { job: await timed(run) }))
    figures = { ...figures, megabytes: (peak - before) / 1e6 }
  } else figures = await watchThread(run)
  await check()
  return figures
}

if (isMainThread) {
  console.log(JSON.stringify(await measure(...(process.argv.slice(2) as Parameters<typeof measure>))))
  // A Worker or `HtmlScheduler`'s channel would keep the process alive.
  process.exit()
} else parentPort!.on("message", (request: Request) => parentPort!.postMessage(answerInWorker(request)))
