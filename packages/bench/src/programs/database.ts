// A server with a database job: database.ts <port> <URL or file> <contender> <rounds in a request> <rounds in a step>
// `/start` starts one pass over the notes, and `/repeat` starts passes without end. `/note` queries through the job's
// pool, and `/` only works. Each answer is "<notes transformed> <job's ms, or 0>". `/check` counts the wrong notes.
import * as PgClient from "@effect/sql-pg/PgClient"
import * as SqliteClient from "@effect/sql-sqlite-node/SqliteClient"
import { withIdleScheduler } from "effect-idle"
import * as Effect from "effect/Effect"
import * as ManagedRuntime from "effect/ManagedRuntime"
import * as Redacted from "effect/Redacted"
import { SqlClient } from "effect/sql/SqlClient"
import type { SqlError } from "effect/sql/SqlError"
import { createServer } from "node:http"
import type { DatabaseName } from "../names.ts"
import { seededRandom } from "../random.ts"
import { work } from "../work.ts"
import { countWrongNotes, createNotes, type Note, noteCount, readNote, rewriteNotes, rewritten } from "./notes.ts"

const [port, address, name, request, step] = process.argv.slice(2) as [string, string, DatabaseName, string, string]
const [requestRounds, stepRounds] = [Number(request), Number(step)]
const isPostgres = address.startsWith("postgres://")
const runtime = ManagedRuntime.make<SqlClient, SqlError>(
  isPostgres ? PgClient.layer({ url: Redacted.make(address) }) : SqliteClient.layer({ filename: address })
)
const sql = await runtime.runPromise(SqlClient)
// With `fsync`, the disk would set the job's time.
if (!isPostgres) await runtime.runPromise(sql`PRAGMA synchronous = OFF`)
await runtime.runPromise(createNotes(sql))

let done = 0
let millis = 0

const transform = (note: Note): Effect.Effect<Note> =>
  Effect.sync(() => {
    done++
    work(stepRounds)
    return rewritten(note)
  })

type Pass = Effect.Effect<void, SqlError>

/** `times` makes the whole job from one pass. */
const jobs: Record<DatabaseName, (times: (pass: Pass) => Pass) => Pass> = {
  // About as long as a pass.
  "no job": () => Effect.sleep(1500),
  "Effect's default": (times) => times(rewriteNotes(sql, transform)),
  "Effect.yieldNow by hand": (times) =>
    times(rewriteNotes(sql, (note) => Effect.tap(transform(note), Effect.yieldNow))),
  "effect-idle": (times) => withIdleScheduler(times(rewriteNotes(sql, transform)))
}

/** A failure is an unhandled rejection, which ends the process. */
const runJob = async (times: (pass: Pass) => Pass): Promise<void> => {
  const start = performance.now()
  await runtime.runPromise(jobs[name](times))
  millis = performance.now() - start
}

const random = seededRandom()

createServer(({ url }, response) => {
  const answer = (): void => void response.end(`${done} ${millis}`)
  if (url === "/note") return void runtime.runPromise(readNote(sql, Math.floor(random() * noteCount))).then(answer)
  if (url === "/check") return void runtime.runPromise(countWrongNotes(sql)).then((count) => response.end(`${count}`))
  if (url === "/start") setTimeout(() => void runJob((pass) => pass))
  if (url === "/repeat") setTimeout(() => void runJob((pass) => Effect.forever(pass, { disableYield: true })))
  work(url === "/brief" ? requestRounds >> 4 : requestRounds)
  answer()
}).listen(Number(port), "127.0.0.1")
