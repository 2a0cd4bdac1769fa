import { compile } from "@effect-idle/harness/runtimes"
import type { Figures, Suite, Target } from "../suite.ts"

/** Runs a program in a new process for each row. It prints its figures as JSON. */
const inProcess =
  (
    file: string,
    measure = (run: (...args: Array<string>) => Promise<Figures>, row: string) => run(row)
  ): Suite["setUp"] =>
  async (onEnd) => {
    const program = await compile(new URL(`../programs/${file}`, import.meta.url))
    onEnd(program.remove)
    const run = async (...args: Array<string>): Promise<Figures> =>
      JSON.parse(await program.run("node24", args, 300_000)) as Figures
    return { measure: (row) => measure(run, row) }
  }

const operations = ["push", "unshift", "replace", "cancel", "callback push", "callback unshift"]

const growth = (what: string, figure: string): Target => ({
  label: `${what} for each task at 1,000,000 against 100,000, worst row`,
  value: (of) => Math.max(...operations.map((row) => of(row, figure) / of(row, `${figure}Small`))),
  atMost: 2
})

const againstNative = (row: string, atMost: number): Target => ({
  label: `Time against native, ${row}`,
  value: (of) => of(row, "idle") / of(row, "native"),
  atMost
})

const arrayCases = ["sort numbers", "sort objects by a string", "map, 1 µs each", "filter, 1 µs each"]

export const processes: Record<string, Suite> = {
  queues: {
    rows: operations,
    columns: {
      microsSmall: "µs a task at 100,000",
      micros: "at 1,000,000",
      bytesSmall: "Bytes a task at 100,000",
      bytes: "at 1,000,000",
      left: "kB left after"
    },
    rounds: 3,
    targets: [growth("Time", "micros"), growth("Memory", "bytes")],
    setUp: inProcess("queue.ts", async (run, row) => {
      const small = await run(row, "100000")
      return { ...(await run(row, "1000000")), microsSmall: small["micros"]!, bytesSmall: small["bytes"]! }
    })
  },
  arrays: {
    rows: arrayCases,
    columns: {
      native: "Native, ms",
      idle: "IdleArray, ms",
      block: "Longest block, ms",
      second: "Second longest, ms",
      allocation: "One bare allocation, ms"
    },
    rounds: 5,
    targets: [
      againstNative("sort numbers", 1.5),
      againstNative("sort objects by a string", 1.5),
      againstNative("map, 1 µs each", 1.2),
      {
        label: "Longest block outside garbage collection, ms",
        value: (of) => Math.max(...arrayCases.map((row) => of(row, "block"))),
        atMost: 8
      }
    ],
    setUp: inProcess("arrays.ts")
  },
  rest: {
    rows: ["never used", "after a job", "busy", "busy, with a job waiting"],
    columns: { cpu: "CPU, %", callbacks: "Library's timers and turns a second" },
    rounds: 3,
    setUp: inProcess("rest.ts")
  },
  soak: {
    rows: ["add, replace, cancel, interrupt"],
    columns: { cycles: "Cycles", at10: "Heap at 10 s, kB", at20: "20 s", at40: "40 s", at60: "60 s" },
    rounds: 1,
    setUp: inProcess("soak.ts")
  }
}
