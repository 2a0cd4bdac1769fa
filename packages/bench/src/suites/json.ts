/** Ordinary programs on real JSON. Each run is the first in its page or process, and checks its result. */
import { cssFile, serveWholeFile, wholeFile } from "../data.ts"
import { inProcess } from "../inProcess.ts"
import { inTab } from "../inTab.ts"
import { codecs, type IndexerName, indexers } from "../names.ts"
import type { PipelineRun } from "../programs/pipelinePage.ts"
import { type Derived, ratio, type Suite, type Target } from "../suite.ts"
import { everyContender, inMillis, labelled } from "../summaries.ts"

const working = indexers.filter((name) => name !== "no job")

const metrics = ["key", "block", "job"].map(inMillis)

const againstBlocking = (atMost: number): Target => ({
  label: "Job time against the blocking form",
  value: ratio("job", "blocking form"),
  atMost
})

const pipeline: Suite<IndexerName> = {
  rows: indexers,
  columns: { key: "Key delay p95, ms", block: "Longest block, ms", job: "Job, ms" },
  targets: [{ label: "Key delay p95, ms", value: (of) => of("effect-idle", "key"), atMost: 5 }, againstBlocking(2)],
  summary: everyContender(working, metrics),
  setUp: async (onEnd) => {
    const url = await serveWholeFile(onEnd)
    const { run } = await inTab("pipelinePage.ts", "chromium", onEnd)
    const once = (argument: PipelineRun) => run(argument, !argument.findsBlocks)
    return {
      measure: async (name) => ({
        ...(await once({ name, url, findsBlocks: true })),
        ...(await once({ name, url, findsBlocks: false }))
      })
    }
  }
}

const inNode = (rows: ReadonlyArray<string>, setUp: Suite["setUp"]): Suite => ({
  rows,
  columns: { block: "Longest block, ms", blockOutsideGc: "Outside garbage collection, ms", job: "Job, ms" },
  targets: [
    {
      label: "Longest block outside garbage collection, ms",
      value: (of) => of("effect-idle", "blockOutsideGc"),
      atMost: 16
    },
    againstBlocking(2)
  ],
  summary: everyContender(rows, metrics),
  setUp
})

/** Only a part of the data, because `yieldable-json` takes seconds for each few megabytes. */
const codec = (operation: "parse" | "stringify"): Suite =>
  inNode(codecs, async (onEnd) => {
    const file = await cssFile(1, onEnd)
    return inProcess("json.ts", (run, name) => run(operation, name, file))(onEnd)
  })

const operations = ["parse", "stringify", "pipeline"]

const growth =
  (figure: string) =>
  (row: string): Derived =>
  (of) =>
    of(row, figure) / of(row, `${figure}Small`)

/** Both sizes get a warm-up, or compiling would count against the small one and flatter the ratio. */
const scaling: Suite = {
  rows: operations,
  columns: {
    jobSmall: "One copy, ms",
    job: "Ten copies, ms",
    megabytesSmall: "Peak heap for one copy, MB",
    megabytes: "For ten, MB"
  },
  targets: operations.flatMap((row) => [
    { label: `Time for ten times the input, ${row}`, value: growth("job")(row), atMost: 12 },
    { label: `Memory for ten times the input, ${row}`, value: growth("megabytes")(row), atMost: 12 }
  ]),
  summary: labelled(
    [`Time for ten times the JSON: ${operations.join("; ")}`, "×", ...operations.map(growth("job"))],
    [`Peak heap for ten times the JSON: ${operations.join("; ")}`, "×", ...operations.map(growth("megabytes"))]
  ),
  setUp: async (onEnd) => {
    const [one, ten] = [await cssFile(1, onEnd), await cssFile(10, onEnd)]
    return inProcess("json.ts", async (run, operation) => {
      const small = await run(operation, "effect-idle", one, one)
      const large = await run(operation, "effect-idle", ten, one)
      return { ...large, jobSmall: small["job"]!, megabytesSmall: small["megabytes"]! }
    })(onEnd)
  }
}

export const jsonSuites: Record<string, Suite> = {
  pipeline,
  "node-pipeline": inNode(
    working,
    inProcess("json.ts", (run, name) => run("pipeline", name, wholeFile))
  ),
  parse: codec("parse"),
  stringify: codec("stringify"),
  scaling
}
