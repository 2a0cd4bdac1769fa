// Builds a search index while a server answers searches: once on Effect's default scheduler, and once in idle time.
import { withIdleScheduler, withTimeSlicing } from "effect-idle"
import * as Console from "effect/Console"
import * as Effect from "effect/Effect"
import { identity } from "effect/Function"
import * as Stream from "effect/Stream"
import { resolve } from "node:path"
import { fileURLToPath } from "node:url"
import { watchBlocks } from "./blocks.ts"
import { CorpusError, type Document, readCorpus } from "./corpus.ts"
import type { Passage } from "./passages.ts"
import { blocking, passages, sliced, survey } from "./pipeline.ts"
import { progress, table } from "./report.ts"
import { SearchIndex } from "./searchIndex.ts"
import { serveSearch, startClient } from "./server.ts"

const measure = Effect.fnUntraced(function* (documents: ReadonlyArray<Document>, total: number, isIdle: boolean) {
  const index = new SearchIndex()
  const tick = progress(isIdle ? "withIdleScheduler" : "default scheduler", total)
  const add = (passage: Passage): Effect.Effect<void> =>
    Effect.sync(() => {
      index.add(passage)
      tick()
    })
  const indexing = Stream.fromIterable(documents).pipe(
    Stream.flatMap((document) => passages(document, isIdle ? sliced : blocking)),
    Stream.runForEach(add),
    // The survey has set the broken documents aside.
    Effect.orDie
  )

  // It runs once, and a request may wait for that run.
  const job = yield* Effect.cached(isIdle ? withIdleScheduler(indexing) : indexing)
  // Beside a job that blocks, each slice of a search would wait for a block, which would be unfair to plain Effect.
  const port = yield* serveSearch(index, job, isIdle ? withTimeSlicing : identity)
  const stopClient = yield* startClient(port)
  const times = yield* watchBlocks(job)

  return { ...times, latencies: yield* stopClient }
}, Effect.scoped)

const builtIn = [import.meta.resolve("caniuse-db/data.json"), new URL("../src", import.meta.resolve("effect"))]

const main = Effect.gen(function* () {
  const given = process.argv[2]
  // A package manager runs scripts in the project's root, and says where the user was.
  const paths = given ? [resolve(process.env["INIT_CWD"] ?? ".", given)] : builtIn.map((url) => fileURLToPath(url))
  const name = given ?? "caniuse.com's data and Effect's source"
  // The built-in files are cut to a few seconds of work. Any others are cut to what fits in memory.
  const megabytes = given ? 100 : 9
  const corpus = yield* readCorpus(paths, megabytes * 1e6)
  const { documents, problems, total } = yield* survey(corpus.documents)
  for (const problem of [...corpus.problems, ...problems]) yield* Console.error(problem)

  const skipped = `${corpus.skipped} binary or unreadable files skipped`
  if (total === 0) return yield* new CorpusError({ message: `Cannot index ${name}: it has no text (${skipped}).` })
  yield* Console.log(`Indexing ${corpus.capped ? `the first ${megabytes} MB of ` : ""}${name}`)
  yield* Console.log(`Files: ${documents.length}; passages: ${total}; ${skipped}\n`)

  const normal = yield* measure(documents, total, false)
  const idle = yield* measure(documents, total, true)

  yield* Console.log(`\n${table(normal, idle)}`)
})

await main.pipe(
  Effect.catchTag("CorpusError", (error) => {
    process.exitCode = 1
    return Console.error(error.message)
  }),
  Effect.runPromise
)
