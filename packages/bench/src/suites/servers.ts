/** A `node:http` server with a background job. The client is this process. */
import type { RuntimeName } from "@effect-idle/harness/runtimes"
import { setTimeout } from "node:timers/promises"
import { sendArrivals } from "../arrivals.ts"
import { compileProgram } from "../inProcess.ts"
import { type Client, flood, jobStepMillis, requestMillis, serve, warmUp } from "../load.ts"
import { effectSchedulers, onServers, withManyJobs } from "../names.ts"
import { median, quantile } from "../stats.ts"
import { type Figures, ratio, type Suite, type Summary, type Target } from "../suite.ts"
import {
  atAGlance,
  besideBestPeers,
  everyContender,
  inMillis,
  jobAgainstBlocking,
  labelled,
  type Metric
} from "../summaries.ts"
import { endless } from "../work.ts"

/** `capacity` is the requests a second that the server answers with no job, for a case that asks for it. */
type Load = (clients: ReadonlyArray<Client>, capacity: number) => Promise<Figures>

/** The count starts once the job is overdue. Answers carry the job's progress, so with none it is unknown. */
const saturate: Load = async (clients) => {
  const [leadMillis, countedMillis] = [1200, 1000]
  await clients[0]!.get("/start")
  const load = flood(clients)
  await setTimeout(leadMillis)
  const before = { ...load }
  await setTimeout(countedMillis)
  load.open = false
  // A starved server answers in bursts, so progress is counted between answers.
  const perSecond = (index: number): number =>
    (1000 * (load.last[index]! - before.last[index]!)) / (load.lastAt - before.lastAt)
  const requests = (1000 * (load.answers - before.answers)) / countedMillis
  return { requests, steps: perSecond(0), share: (100 * perSecond(2)) / 1e6 }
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

/** The spare time is what the handlers leave, on the server's own clock and in the same run as the job. */
const arrive =
  (shareOfCapacity: number): Load =>
  async (clients, capacity) => {
    await clients[0]!.get("/start")
    const { answers, latencies, perSecond } = await sendArrivals(clients, shareOfCapacity * capacity, {
      path: "/timed"
    })
    const [first, last] = [answers[0], answers.at(-1)]
    const spent = (index: number): number => (first && last ? last.numbers[index]! - first.numbers[index]! : NaN)
    const [inSteps, spare, idle] = [spent(2), spent(3), spent(4)]
    return {
      middle: median(latencies),
      latency: quantile(latencies, 0.95),
      spare: (100 * inSteps) / spare,
      idle: (100 * idle) / spare,
      answered: (100 * answers.length) / latencies.length,
      requests: perSecond
    }
  }

/** About a tenth of the server's capacity, and enough requests during the jobs for a 99th percentile. */
const requestsBesideJobs = 300

/** Far longer than any contender's jobs take. */
const jobsLimitMillis = 10_000

/** Requests arrive at random until the jobs end. */
const arriveDuringJobs: Load = async (clients) => {
  await clients[0]!.get("/start")
  const { answers, latencies } = await sendArrivals(clients, requestsBesideJobs, {
    countedMillis: jobsLimitMillis,
    isLast: ([, job]) => job! > 0
  })
  const [steps, job] = answers.findLast(({ numbers }) => numbers[1])?.numbers ?? []
  return { middle: median(latencies), latency: quantile(latencies, 0.99), job: steps ? job! : NaN }
}

const leaveAlone: Load = async ([client]) => ({ job: (await client!.get("/finish"))[1]! })

export interface ServerCase extends Pick<Suite, "columns" | "rounds" | "rows" | "targets"> {
  readonly load: Load
  readonly steps: number
  readonly stepMillis: number
  readonly tight?: boolean
  /** How many jobs there are, each with `steps`. Those of several are uneven, and `stepMillis` is the longest. */
  readonly jobs?: number
  /** Fewer are enough where no request is timed. */
  readonly warmUpRequests?: number
  readonly needsCapacity?: boolean
  readonly summarise: (runtime: string, rows: ReadonlyArray<string>) => Summary
}

const runtimeTitles: Record<RuntimeName, string> = { node24: "Node 24", node20: "Node 20", bun: "Bun", deno: "Deno" }

/** The median of several short counts, so that one pause does not set every round's rate. */
const measureCapacity = async (clients: ReadonlyArray<Client>): Promise<number> => {
  await warmUp(clients)
  const load = flood(clients)
  const rates: Array<number> = []
  while (rates.length < 5) {
    const [start, before] = [performance.now(), load.answers]
    await setTimeout(200)
    rates.push((1000 * (load.answers - before)) / (performance.now() - start))
  }
  load.open = false
  return median(rates)
}

export const server = (runtime: RuntimeName, options: ServerCase): Suite => ({
  ...options,
  summary: options.summarise(runtimeTitles[runtime], options.rows),
  setUp: async (onEnd) => {
    const { jobs = 1, load, needsCapacity, stepMillis, steps, tight = false, warmUpRequests } = options
    const withServer = serve(await compileProgram("server.ts", onEnd), runtime)
    const [rate] = await withServer([], ([client]) => client!.get("/calibrate"))
    const sizes = [rate! * requestMillis, rate! * stepMillis, steps, Number(tight), jobs].map(Math.round)
    const capacity = needsCapacity ? await withServer(["no job", ...sizes], measureCapacity) : NaN
    return {
      measure: (name) =>
        withServer([name, ...sizes], async (clients) => {
          await warmUp(clients, warmUpRequests)
          return load(clients, capacity)
        })
    }
  }
})

const throughput: Metric = { figure: "requests", unit: "/s", isRate: true }

export const saturated: ServerCase = {
  rows: ["no job", ...onServers],
  columns: { requests: "Requests a second", steps: "Job's steps a second", share: "Job's share of the thread, %" },
  load: saturate,
  steps: endless,
  stepMillis: jobStepMillis,
  targets: [
    { label: "Throughput against no job", value: ratio("requests", "no job"), atLeast: 0.92 },
    { label: "Job's share of the thread, %", value: (of) => of("effect-idle", "share"), atLeast: 4, atMost: 6 }
  ],
  summarise: (runtime, rows) => besideBestPeers(runtime, rows, { figure: "share", unit: "%", isRate: true }, throughput)
}

const addedLatency: Target = {
  label: "Latency added at p95, ms",
  value: (of) => of("effect-idle", "latency") - of("no job", "latency"),
  atMost: 1
}

const open = (percent: number): ServerCase => ({
  rows: ["no job", ...onServers],
  columns: {
    requests: "Requests a second",
    answered: "Answered, %",
    middle: "Latency p50, ms",
    latency: "Latency p95, ms",
    spare: "Job's share of the spare time, %",
    idle: "Spare time left idle, %"
  },
  load: arrive(percent / 100),
  steps: endless,
  stepMillis: jobStepMillis,
  needsCapacity: true,
  targets: [
    { label: "Job's share of the spare time, %", value: (of) => of("effect-idle", "spare"), atLeast: 90 },
    // Close to capacity, the queue of requests sets the latency.
    ...(percent < 90 ? [addedLatency] : [])
  ],
  summarise: (runtime, rows) =>
    besideBestPeers(
      `${runtime}, ${percent}% of capacity`,
      rows,
      { figure: "spare", unit: "%", isRate: true },
      inMillis("latency")
    )
})

const lightSteps = 20_000

const light: ServerCase = {
  rows: ["no job", ...onServers],
  columns: { latency: "Latency p95, ms", job: "Job, ms" },
  load: trickle,
  steps: lightSteps,
  stepMillis: jobStepMillis,
  targets: [{ label: "Latency against no job", value: ratio("latency", "no job"), atMost: 1.15 }],
  summarise: (runtime, rows) =>
    besideBestPeers(
      runtime,
      rows,
      { ...jobAgainstBlocking, over: () => lightSteps * jobStepMillis },
      inMillis("latency")
    )
}

const unloaded: ServerCase = {
  rows: ["blocking loop", ...onServers],
  columns: { job: "Job, ms" },
  load: leaveAlone,
  steps: 14_000,
  stepMillis: jobStepMillis,
  warmUpRequests: 200,
  targets: [
    { label: "Speed against the blocking loop", value: ratio("job", "effect-idle", "blocking loop"), atLeast: 0.93 }
  ],
  summarise: (runtime, rows) => besideBestPeers(runtime, rows, jobAgainstBlocking)
}

const byHand = "Effect.yieldNow by hand"

/** Steps of 0.01 to 1 ms, which come to about 1.6 s in all. */
const manyJobs: ServerCase = {
  rows: ["no job", ...withManyJobs],
  columns: { middle: "Latency p50, ms", latency: "Latency p99, ms", job: "All jobs, ms" },
  load: arriveDuringJobs,
  jobs: 50,
  steps: 150,
  stepMillis: 1,
  targets: [
    { label: "Latency at p99 against a yield by hand", value: ratio("latency", byHand), atMost: 0.5 },
    { label: "The jobs' time against a yield by hand", value: ratio("job", byHand), atMost: 1.2 }
  ],
  summarise: (_runtime, rows) => everyContender(rows, [inMillis("latency"), inMillis("job")])
}

const [firstJob, laterJob] = [ratio("cold", "Effect's default"), ratio("job", "Effect's default")]

/**
 * Steps that do nothing. V8 specialises Effect's run loop for a process that has run only one kind of loop, which
 * favours the default scheduler's first job. The later job is closer to an application.
 */
const trivial = (title: string, tight: boolean): ServerCase => ({
  rows: effectSchedulers,
  columns: { cold: "First job in a process, ms", job: "After a job under each scheduler, ms" },
  rounds: 5,
  load: async (clients, capacity) => {
    const { job: cold } = await leaveAlone(clients, capacity)
    await clients[0]!.get("/warm")
    return { ...(await leaveAlone(clients, capacity)), cold: cold! }
  },
  steps: 2_000_000,
  stepMillis: 0,
  tight,
  warmUpRequests: 200,
  targets: [
    { label: "Against Effect's default, first job", value: firstJob, atMost: 1.15 },
    { label: "Against Effect's default, later job", value: laterJob, atMost: 1.25 }
  ],
  summarise: () =>
    labelled([`${title}, in a process's first job`, "×", firstJob], ["The same in a later job", "×", laterJob])
})

/** Other runtimes get only the strongest peer, and Node 20 the yield by hand too. In Deno, looking for I/O between slices is costly. */
const briefly = (runtime: RuntimeName): Array<[string, Suite]> =>
  Object.entries({ saturated, light, unloaded }).map(([name, each]) => [
    `${runtime}-${name}`,
    server(runtime, {
      ...each,
      rows: [
        each.rows[0]!,
        ...(runtime === "node20" ? ["Effect.yieldNow by hand"] : []),
        "React's scheduler",
        "effect-idle"
      ]
    })
  ])

const withHeadline = (options: ServerCase, label: string, metric: Metric): Suite => ({
  ...server("node24", options),
  headline: atAGlance(["no job", "Effect's default", byHand, "effect-idle"], [label, metric])
})

export const servers: Record<string, Suite> = {
  ...Object.fromEntries([30, 60, 90].map((percent) => [`open-${percent}`, server("node24", open(percent))])),
  saturated: withHeadline(saturated, "Throughput of a saturated Node server, with one job", throughput),
  light: withHeadline(light, "Latency at p95 on a lightly loaded Node server, with one job", inMillis("latency")),
  unloaded: server("node24", unloaded),
  "many-jobs": withHeadline(
    manyJobs,
    "Latency at p99 on a lightly loaded Node server, with 50 jobs",
    inMillis("latency")
  ),
  ...Object.fromEntries((["node20", "bun", "deno"] as const).flatMap(briefly)),
  trivial: server("node24", trivial("Empty steps in `Effect.gen`", false)),
  "trivial-tight": server("node24", trivial("Empty steps in `Effect.whileLoop`", true))
}
