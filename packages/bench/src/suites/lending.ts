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
  summary: labelled(
    [
      "The request's wait with `lendPriority`, against a key that normal work warms",
      "×",
      waitOf("idle, with lendPriority")
    ],
    ["The same without `lendPriority`", "×", waitOf("idle, without lendPriority")]
  ),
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

/** Whether there is idle work that requests could lend to. */
const hasJob = { alone: 0, "beside an idle job": 1 } as const

/** The count starts once the request path is optimised and the job is overdue. */
const leadMillis = 1200

/** A machine's speed drifts by more than the cost to be measured, so one server changes handlers this often. */
const [windowMillis, windows] = [40, 100]

/** A trivial request costs the client more than the server, which is the bottleneck only if requests are pipelined. */
const pipelineDepth = 16

const alone: Derived = (of) => of("alone", "kept")
const besideJob: Derived = (of) => of("beside an idle job", "kept")

/** No request waits for the idle job. */
const lending: Suite<keyof typeof hasJob> = {
  rows: Object.keys(hasJob) as Array<keyof typeof hasJob>,
  columns: { plain: "Plain requests a second", lent: "Under lendPriority", kept: "Ratio" },
  rounds: 5,
  targets: [
    { label: "Throughput against plain", value: alone, atLeast: 0.95 },
    { label: "The same beside an idle job", value: besideJob, atLeast: 0.95 }
  ],
  summary: labelled(
    ["Throughput of a trivial handler under `lendPriority`, against a plain one", "×", alone],
    ["The same beside a job", "×", besideJob]
  ),
  setUp: async (onEnd) => {
    const withServer = serve(await compileProgram("lending.ts", onEnd), "node24")
    return {
      measure: (row) =>
        withServer([hasJob[row]], async ([client, ...others]) => {
          const load = flood(others, pipelineDepth)
          const rateUnder = async (path: string, millis: number): Promise<number> => {
            await client!.get(path)
            const [start, before] = [performance.now(), load.answers]
            await setTimeout(millis)
            return (1000 * (load.answers - before)) / (performance.now() - start)
          }
          for (const path of ["/plain", "/lend"]) await rateUnder(path, leadMillis / 2)
          let [plain, lent] = [0, 0]
          for (let pair = 0; pair < windows / 2; pair++) {
            plain += (await rateUnder("/plain", windowMillis)) / (windows / 2)
            lent += (await rateUnder("/lend", windowMillis)) / (windows / 2)
          }
          load.open = false
          return { plain, lent, kept: lent / plain }
        })
    }
  }
}

export const lendingSuites: Record<string, Suite> = { warming, lending }
