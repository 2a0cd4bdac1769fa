/** What `lendPriority` gains a request that meets idle work, and what it costs one that does not. */
import { setTimeout } from "node:timers/promises"
import { compileProgram } from "../inProcess.ts"
import { flood, requestMillis, serve, warmUp } from "../load.ts"
import { type Derived, ratio, type Suite } from "../suite.ts"
import { labelled } from "../summaries.ts"

/** A key takes 200 ms, in steps of the size that the other server suites use. */
const [keySteps, stepMillis] = [4000, 0.05]

/** Long enough for the host to see that the server is busy. */
const settleMillis = 200

/** Whether the warming is idle work, and whether requests lend. */
const warmers = {
  "no idle scheduler": [0, 0],
  "idle, without lendPriority": [1, 0],
  "idle, with lendPriority": [1, 1]
} as const

const waitOf = (row: keyof typeof warmers): Derived => ratio("wait", "no idle scheduler", row)

/**
 * Half of the key is done when a request asks for it, and the other clients saturate the server. With no idle
 * scheduler, a normal fiber warms the key. The request is timed at its client.
 */
const warming: Suite<keyof typeof warmers> = {
  rows: Object.keys(warmers) as Array<keyof typeof warmers>,
  columns: { wait: "Request for the key, ms", others: "Other requests a second, meanwhile" },
  targets: [{ label: "Against no idle scheduler", value: waitOf("idle, with lendPriority"), atMost: 1.2 }],
  summary: labelled([
    "A request for a half-warm `Cache` key, against no idle scheduler: with `lendPriority`; without",
    "×",
    waitOf("idle, with lendPriority"),
    waitOf("idle, without lendPriority")
  ]),
  setUp: async (onEnd) => {
    const withServer = serve(await compileProgram("warming.ts", onEnd), "node24")
    const [rate] = await withServer([], ([client]) => client!.get("/calibrate"))
    const sizes = [rate! * requestMillis, rate! * stepMillis, keySteps].map(Math.round)
    return {
      measure: (row) =>
        withServer([...warmers[row], ...sizes], async (clients) => {
          const [client, ...others] = clients
          await warmUp(clients)
          await client!.get("/warm")
          const load = flood(others)
          await setTimeout(settleMillis)
          const [start, before] = [performance.now(), load.answers]
          const [steps] = await client!.get("/key")
          const wait = performance.now() - start
          load.open = false
          if (steps !== keySteps) throw new Error(`The key took ${steps} steps, not ${keySteps}`)
          return { wait, others: (1000 * (load.answers - before)) / wait }
        })
    }
  }
}

/** Whether requests lend, and whether there is idle work that they could lend to. */
const handlers = {
  plain: [0, 0],
  lendPriority: [1, 0],
  "plain, beside an idle job": [0, 1],
  "lendPriority, beside an idle job": [1, 1]
} as const

/** The count starts once the request path is optimised and the job is overdue. */
const [leadMillis, countedMillis] = [1200, 1000]

/** A trivial request costs the client more than the server, which is the bottleneck only if requests are pipelined. */
const pipelineDepth = 16

const alone = ratio("requests", "plain", "lendPriority")
const besideJob = ratio("requests", "plain, beside an idle job", "lendPriority, beside an idle job")

/** No request waits for the idle job. */
const lending: Suite<keyof typeof handlers> = {
  rows: Object.keys(handlers) as Array<keyof typeof handlers>,
  columns: { requests: "Requests a second", cpu: "Server's CPU time for each, µs" },
  rounds: 5,
  targets: [
    { label: "Throughput against plain", value: alone, atLeast: 0.95 },
    { label: "The same beside an idle job", value: besideJob, atLeast: 0.95 }
  ],
  summary: labelled([
    "Throughput that a trivial handler keeps under `lendPriority`: alone; beside an idle job",
    "×",
    alone,
    besideJob
  ]),
  setUp: async (onEnd) => {
    const withServer = serve(await compileProgram("lending.ts", onEnd), "node24")
    return {
      measure: (row) =>
        withServer(handlers[row], async ([client, ...others]) => {
          const load = flood(others, pipelineDepth)
          const readAfter = async (millis: number) => {
            await setTimeout(millis)
            const [cpu] = await client!.get("/cpu")
            return { cpu: cpu!, answers: load.answers, time: performance.now() }
          }
          const first = await readAfter(leadMillis)
          const last = await readAfter(countedMillis)
          load.open = false
          const answers = last.answers - first.answers
          return { requests: (1000 * answers) / (last.time - first.time), cpu: (last.cpu - first.cpu) / answers }
        })
    }
  }
}

export const lendingSuites: Record<string, Suite> = { warming, lending }
