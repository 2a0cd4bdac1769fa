// Builds a search index while a server answers searches: once on Effect's default scheduler, and once in idle time.
import { withIdleScheduler } from "effect-idle"
import * as Console from "effect/Console"
import * as Duration from "effect/Duration"
import * as Effect from "effect/Effect"
import { identity } from "effect/Function"
import MiniSearch from "minisearch"
import { resolve } from "node:path"
import { fileURLToPath } from "node:url"
import { readCorpus } from "./corpus.ts"
import type { Passage } from "./passages.ts"
import { progress, table } from "./report.ts"
import { serveSearch, startClient } from "./server.ts"

type Schedule = (job: Effect.Effect<void>) => Effect.Effect<void>

const measure = Effect.fnUntraced(function* (label: string, passages: ReadonlyArray<Passage>, schedule: Schedule) {
  const index = new MiniSearch<Passage>({ fields: ["text"] })
  const tick = progress(label, passages.length)
  const add = (passage: Passage): Effect.Effect<void> =>
    Effect.sync(() => {
      index.add(passage)
      tick()
    })

  // It runs once, and a request may wait for that run.
  const job = yield* Effect.cached(schedule(Effect.forEach(passages, add, { discard: true })))
  const stopClient = yield* startClient(yield* serveSearch(index, job))
  const [time] = yield* Effect.timed(job)

  return { millis: Duration.toMillis(time), latencies: yield* stopClient }
}, Effect.scoped)

const main = Effect.gen(function* () {
  const given = process.argv[2]
  // A package manager runs scripts in the project's root, and says where the user was.
  const folder = given
    ? resolve(process.env["INIT_CWD"] ?? ".", given)
    : fileURLToPath(new URL("../src", import.meta.resolve("effect")))
  // Effect's source is cut to a few seconds of work. Any folder is cut to what fits in memory.
  const { passages, files, skipped, capped } = yield* readCorpus(folder, given ? 100e6 : 8e6)
  yield* Console.log(`Indexing ${capped ? "the first " : ""}${files} files of ${given ?? "Effect's source"}`)
  yield* Console.log(`${passages.length} passages; ${skipped} binary or unreadable files skipped\n`)

  const normal = yield* measure("default scheduler", passages, identity)
  const idle = yield* measure("withIdleScheduler", passages, withIdleScheduler)

  yield* Console.log(`\n${table(normal, idle)}`)
})

await main.pipe(
  Effect.catchTag("FolderError", (error) => {
    process.exitCode = 1
    return Console.error(error.message)
  }),
  Effect.runPromise
)
