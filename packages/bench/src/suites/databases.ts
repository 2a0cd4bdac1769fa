/** A job that rewrites a table, beside requests that query through the same pool. The client is this process. */
import { join } from "node:path"
import { sendArrivals } from "../arrivals.ts"
import { scratchFolder } from "../data.ts"
import { compileProgram } from "../inProcess.ts"
import { type Client, flood, jobStepMillis, openClient, requestMillis, serve, warmUp } from "../load.ts"
import { type DatabaseName, onDatabases } from "../names.ts"
import { startPostgres } from "../postgres.ts"
import { median, quantile } from "../stats.ts"
import { type Figures, type OnEnd, ratio, type Suite } from "../suite.ts"
import { everyContender, inMillis, type Metric, titled } from "../summaries.ts"
import { calibrate } from "../work.ts"

/** A small part of what the server could answer. */
const queriesPerSecond = 300

/** Enough for the engine to optimise each route, and few enough to keep the suite short. */
const warmUpRequests = 400

/** Several times the slowest pass at light load, so that only a job that is stuck meets it. */
const passLimitMillis = 20_000

/** 600 queries, so that the 99th percentile is not the worst of them. */
const saturatedMillis = 2000

interface DatabaseCase extends Pick<Suite, "columns" | "targets"> {
  readonly metrics: ReadonlyArray<Metric>
  readonly load: (clients: ReadonlyArray<Client>, port: number, name: DatabaseName) => Promise<Figures>
}

/** Opens connections for the queries alone, since the others carry one request at a time. */
const withQueryClients = async <A>(
  port: number,
  count: number,
  use: (clients: ReadonlyArray<Client>) => Promise<A>
): Promise<A> => {
  const clients = await Promise.all(Array.from({ length: count }, () => openClient(port)))
  try {
    return await use(clients)
  } finally {
    for (const client of clients) client.close()
  }
}

const againstByHand = (figure: string) => ratio(figure, "Effect.yieldNow by hand")

const light: DatabaseCase = {
  columns: { middle: "Query p50, ms", latency: "Query p95, ms", job: "Job, ms" },
  metrics: [inMillis("latency"), inMillis("job")],
  targets: [
    { label: "Job time against Effect.yieldNow by hand", value: againstByHand("job"), atMost: 1.1 },
    { label: "Query p95 against Effect.yieldNow by hand", value: againstByHand("latency"), atMost: 1.2 }
  ],
  load: (clients, port, name) =>
    withQueryClients(port, clients.length, async (queryClients) => {
      const client = clients[0]!
      await client.get("/start")
      const { latencies } = await sendArrivals(queryClients, queriesPerSecond, {
        path: "/note",
        countedMillis: passLimitMillis,
        isLast: ([, job]) => job! > 0
      })
      const figures = { middle: median(latencies), latency: quantile(latencies, 0.95) }
      if (name === "no job") return figures
      const [, job] = await client.get("/")
      if (!job) throw new Error(`${name} did not finish in ${passLimitMillis} ms`)
      const [wrong] = await client.get("/check")
      if (wrong !== 0) throw new Error(`${name} left ${wrong} notes wrong`)
      return { ...figures, job }
    })
}

const saturated: DatabaseCase = {
  columns: {
    middle: "Query p50, ms",
    latency: "Query p99, ms",
    answered: "Queries answered, %",
    requests: "Other requests a second",
    notes: "Job's rows a second"
  },
  metrics: [inMillis("latency"), { figure: "notes", unit: " rows/s", isRate: true }],
  targets: [
    {
      label: "Query p99 above no job, ms",
      value: (of) => of("effect-idle", "latency") - of("no job", "latency"),
      atMost: 100
    }
  ],
  load: (clients, port, name) =>
    withQueryClients(port, clients.length, async (queryClients) => {
      await clients[0]!.get("/repeat")
      const load = flood(clients)
      const start = performance.now()
      const { answers, latencies } = await sendArrivals(queryClients, queriesPerSecond, {
        path: "/note",
        countedMillis: saturatedMillis
      })
      load.open = false
      const [first, last] = [answers[0], answers.at(-1)]
      const notes = first && last ? (1000 * (last.numbers[0]! - first.numbers[0]!)) / (last.at - first.at) : NaN
      return {
        middle: median(latencies),
        latency: quantile(latencies, 0.99),
        answered: (100 * answers.length) / latencies.length,
        requests: (1000 * load.answers) / (performance.now() - start),
        notes: name === "no job" ? NaN : notes
      }
    })
}

/** `open` gives the database's URL or file. Each run makes its tables afresh. */
const database = (
  title: string,
  open: (onEnd: OnEnd) => Promise<string>,
  { load, metrics, ...rest }: DatabaseCase
): Suite<DatabaseName> => ({
  ...rest,
  rows: onDatabases,
  summary: titled(title, everyContender(onDatabases, metrics)),
  setUp: async (onEnd) => {
    const address = await open(onEnd)
    const withServer = serve(await compileProgram("database.ts", onEnd), "node24")
    const rate = calibrate()
    const sizes = [rate * requestMillis, rate * jobStepMillis].map(Math.round)
    return {
      measure: (name) =>
        withServer([address, name, ...sizes], async (clients, port) => {
          await warmUp(clients, warmUpRequests)
          // All at once, so that the pool has opened its connections before the clock starts.
          await Promise.all(clients.map((client) => warmUp([client], warmUpRequests / clients.length, "/note")))
          return load(clients, port, name)
        })
    }
  }
})

const sqliteFile = async (onEnd: OnEnd): Promise<string> => join(await scratchFolder(onEnd), "notes.db")

export const databases: Record<string, Suite> = {
  "sqlite-light": database("SQLite, light load", sqliteFile, light),
  "sqlite-saturated": database("SQLite, saturated", sqliteFile, saturated),
  "postgres-light": database("PostgreSQL, light load", startPostgres, light),
  "postgres-saturated": database("PostgreSQL, saturated", startPostgres, saturated)
}
