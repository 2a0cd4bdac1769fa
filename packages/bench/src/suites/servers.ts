import { compile, type RuntimeName } from "@effect-idle/harness/runtimes"
import { setTimeout } from "node:timers/promises"
import { type Client, flood, requestMillis, serve, warmUp } from "../load.ts"
import { effectSchedulers, portable } from "../names.ts"
import { quantile } from "../stats.ts"
import type { Figures, Suite, Target } from "../suite.ts"

/** Short enough that a server's slice of 0.25 ms holds several steps. */
const jobStepMillis = 0.05

type Load = (clients: ReadonlyArray<Client>) => Promise<Figures>

/** The count starts once the job is overdue. */
const saturate: Load = async (clients) => {
  const [leadMillis, countedMillis] = [1200, 2000]
  await clients[0]!.get("/start")
  const load = flood(clients)
  await setTimeout(leadMillis)
  const before = { ...load }
  await setTimeout(countedMillis)
  load.open = false
  const perSecond = (count: number): number => (1000 * count) / countedMillis
  const steps = perSecond(load.last[0]! - before.last[0]!)
  return { requests: perSecond(load.answers - before.answers), steps, share: (100 * steps * jobStepMillis) / 1000 }
}

/** One request at a time, 5 ms after the last answer, until the job ends. */
const trickle: Load = async ([client]) => {
  const latencies: Array<number> = []
  await client!.get("/start")
  for (;;) {
    await setTimeout(5)
    const start = performance.now()
    const [steps, job] = await client!.get("/")
    latencies.push(performance.now() - start)
    if (job) return { latency: quantile(latencies, 0.95), job: steps ? job : NaN }
  }
}

const leaveAlone: Load = async ([client]) => ({ job: (await client!.get("/finish"))[1]! })

interface ServerCase extends Pick<Suite, "columns" | "rows"> {
  readonly load: Load
  readonly steps: number
  readonly stepMillis: number
  readonly tight?: boolean
  readonly targets: ReadonlyArray<Target>
}

const server = (
  runtime: RuntimeName,
  rounds: number,
  { load, stepMillis, steps, tight = false, ...rest }: ServerCase
): Suite => ({
  ...rest,
  rounds,
  setUp: async (onEnd) => {
    const program = await compile(new URL("../programs/server.ts", import.meta.url))
    onEnd(program.remove)
    const withServer = serve(program, runtime)
    const { rate } = await withServer([], async ([client]) => ({ rate: (await client!.get("/calibrate"))[0]! }))
    const sizes = [rate! * requestMillis, rate! * stepMillis, steps, Number(tight)].map(Math.round)
    return {
      measure: (name) =>
        withServer([name, ...sizes], async (clients) => {
          await warmUp(clients)
          return load(clients)
        })
    }
  }
})

const ratio =
  (figure: string, row: string): Target["value"] =>
  (of) =>
    of("effect-idle", figure) / of(row, figure)

const saturated: ServerCase = {
  rows: ["no job", ...portable],
  columns: { requests: "Requests a second", steps: "Job's steps a second", share: "Job's share of the thread, %" },
  load: saturate,
  steps: 1e9,
  stepMillis: jobStepMillis,
  targets: [
    { label: "Throughput against no job", value: ratio("requests", "no job"), atLeast: 0.92 },
    { label: "Job's share of the thread, %", value: (of) => of("effect-idle", "share"), atLeast: 4, atMost: 6 }
  ]
}

const light: ServerCase = {
  rows: ["no job", ...portable],
  columns: { latency: "Latency p95, ms", job: "Job, ms" },
  load: trickle,
  steps: 30_000,
  stepMillis: jobStepMillis,
  targets: [{ label: "Latency against no job", value: ratio("latency", "no job"), atMost: 1.5 }]
}

const quiet: ServerCase = {
  rows: ["blocking loop", ...portable],
  columns: { job: "Job, ms" },
  load: leaveAlone,
  steps: 20_000,
  stepMillis: jobStepMillis,
  targets: [
    { label: "Speed against the blocking loop", value: (of) => 1 / ratio("job", "blocking loop")(of), atLeast: 0.9 }
  ]
}

const trivial: ServerCase = {
  rows: effectSchedulers,
  columns: { cold: "First job in a process, ms", job: "After a job under each scheduler, ms" },
  load: async (clients) => {
    const { job: cold } = await leaveAlone(clients)
    await clients[0]!.get("/warm")
    return { ...(await leaveAlone(clients)), cold: cold! }
  },
  steps: 2_000_000,
  stepMillis: 0,
  targets: [
    { label: "Against Effect's default, first job", value: ratio("cold", "Effect's default"), atMost: 1.2 },
    { label: "Against Effect's default, later job", value: ratio("job", "Effect's default"), atMost: 1.2 }
  ]
}

/** Other runtimes get fewer rounds, and only the strongest peer. */
const briefly = (runtime: RuntimeName): Array<[string, Suite]> =>
  Object.entries({ saturated, light, unloaded: quiet }).map(([name, each]) => [
    `${runtime}-${name}`,
    server(runtime, 3, { ...each, rows: [each.rows[0]!, "React's scheduler", "effect-idle"] })
  ])

export const servers: Record<string, Suite> = {
  saturated: server("node24", 5, saturated),
  light: server("node24", 5, light),
  unloaded: server("node24", 5, quiet),
  trivial: server("node24", 7, trivial),
  "trivial-tight": server("node24", 7, { ...trivial, tight: true }),
  ...Object.fromEntries((["node20", "bun", "deno"] as const).flatMap(briefly))
}
