import { inProcess } from "../inProcess.ts"
import { type Derived, ratio, type Suite } from "../suite.ts"
import { labelled } from "../summaries.ts"

const worst =
  (rows: ReadonlyArray<string>, value: (row: string) => Derived): Derived =>
  (of) =>
    Math.max(...rows.map((row) => value(row)(of)))

const figureOf =
  (figure: string) =>
  (row: string): Derived =>
  (of) =>
    of(row, figure)

const operations = ["push", "unshift", "replace", "cancel", "callback push", "callback unshift"]

const growth = (figure: string): Derived =>
  worst(operations, (row) => (of) => of(row, figure) / of(row, `${figure}Small`))

const againstFork = ratio("micros", "bare fork", "push")

/** The time is for adding a task and then running or cancelling it. */
const queues: Suite = {
  rows: [...operations, "bare fork"],
  columns: {
    microsSmall: "µs a task at 100,000",
    micros: "at 1,000,000",
    bytesSmall: "Bytes a task at 100,000",
    bytes: "at 1,000,000",
    left: "kB left after"
  },
  targets: [
    { label: "A makeIdleQueue task against a bare fork", value: againstFork, atMost: 6 },
    { label: "Time for each task at ten times the tasks, worst row", value: growth("micros"), atMost: 2 },
    { label: "Memory for each task at ten times the tasks, worst row", value: growth("bytes"), atMost: 2 }
  ],
  summary: labelled(
    ["A task in a `makeIdleQueue` of a million, pushed and run", " µs", figureOf("micros")("push")],
    ["The same against a bare fork", "×", againstFork],
    [
      "The costliest way to add, replace or cancel a task in such a queue",
      " µs",
      worst(operations, figureOf("micros"))
    ],
    ["A task's time at ten times the tasks, at worst", "×", growth("micros")],
    ["A task's memory at ten times the tasks, at worst", "×", growth("bytes")]
  ),
  setUp: inProcess("queue.ts", async (run, row) => {
    const small = await run(row, "100000")
    return { ...(await run(row, "1000000")), microsSmall: small["micros"]!, bytesSmall: small["bytes"]! }
  })
}

const arrayCases = ["sort numbers", "sort objects by a string", "map, 1 µs each", "filter, 1 µs each"]

const againstNative =
  (row: string): Derived =>
  (of) =>
    of(row, "job") / of(row, "native")

const longestBlock = worst(arrayCases, figureOf("blockOutsideGc"))

const arrays: Suite = {
  rows: arrayCases,
  columns: {
    native: "Native, ms",
    job: "IdleArray, ms",
    block: "Longest block, ms",
    blockOutsideGc: "Outside garbage collection, ms",
    secondOutsideGc: "Second longest outside it, ms",
    allocation: "One bare allocation, ms"
  },
  targets: [
    ...[1.5, 1.5, 1.2].map((atMost, index) => ({
      label: `Time against native, ${arrayCases[index]}`,
      value: againstNative(arrayCases[index]!),
      atMost
    })),
    { label: "Longest block outside garbage collection, ms", value: longestBlock, atMost: 8 }
  ],
  summary: labelled(
    ...arrayCases.map((row) => [`Time against the native method: ${row}`, "×", againstNative(row)] as const),
    ["The longest block in any of them, outside garbage collection", " ms", longestBlock],
    ["Allocating one such array, with no library", " ms", worst(arrayCases, figureOf("allocation"))]
  ),
  setUp: inProcess("arrays.ts")
}

const restingStates = {
  "never used": "CPU use when the library was never used",
  "after a job": "After a job has ended",
  busy: "While other work that sleeps holds the thread",
  "busy, with a job waiting": "The same, with a job that waits for idle time"
}

const rest: Suite = {
  rows: Object.keys(restingStates),
  columns: { cpu: "CPU, %", callbacks: "Library's timers and turns a second" },
  summary: labelled(
    ...Object.entries(restingStates).map(([row, label]) => [label, "%", figureOf("cpu")(row)] as const)
  ),
  setUp: inProcess("rest.ts")
}

const churn = "add, replace, cancel, interrupt"

/** One scope for the whole run. The heap is read after a full collection. */
const soak: Suite = {
  rows: [churn],
  columns: { cycles: "Cycles", at5: "Heap at 5 s, kB", at10: "10 s", at15: "15 s", at20: "20 s" },
  rounds: 1,
  summary: labelled(
    ["Heap after 10 s in which work is added, replaced, cancelled and interrupted", " kB", figureOf("at10")(churn)],
    ["The same after 20 s", " kB", figureOf("at20")(churn)]
  ),
  setUp: inProcess("soak.ts")
}

export const processes: Record<string, Suite> = { queues, arrays, rest, soak }
