/** Ordinary programs on real JSON. Each run is the first in its page or process, and checks its result. */
import { cssFile, serveFile, wholeFile } from "../data.ts"
import { inProcess } from "../inProcess.ts"
import { inTab } from "../inTab.ts"
import { quantity } from "../markdown.ts"
import { codecs, converters, type Direction, indexers } from "../names.ts"
import type { JsonRun } from "../programs/jsonPage.ts"
import type { Operation } from "../programs/tasks.ts"
import { type OnEnd, ratio, type Suite, type Target } from "../suite.ts"
import { atAGlance, everyContender, inMillis, titled } from "../summaries.ts"

const working = indexers.filter((name) => name !== "no job")

const titles = {
  pipeline: "Parse, decode and index 20 MB",
  decode: "Decode 4 MB with a Schema",
  encode: "Encode 4 MB with a Schema",
  parse: "Parse 4 MB",
  stringify: "Stringify 4 MB"
}

const againstBlocking = (atMost: number): Target => ({
  label: "Job time against the blocking form",
  value: ratio("job", "blocking form"),
  atMost
})

const inChromium = (
  operation: Operation,
  rows: ReadonlyArray<string>,
  fileOf: (onEnd: OnEnd) => Promise<string>,
  targets: ReadonlyArray<Target>
): Suite => ({
  rows,
  columns: { key: "Key delay p95, ms", block: "Longest block, ms", job: "Job, ms" },
  targets,
  summary: titled(
    titles[operation],
    everyContender(
      rows.filter((name) => name !== "no job"),
      ["key", "block", "job"].map(inMillis)
    )
  ),
  setUp: async (onEnd) => {
    const url = await serveFile(await fileOf(onEnd), onEnd)
    const { run } = await inTab("jsonPage.ts", "chromium", onEnd)
    const once = (argument: JsonRun) => run(argument, !argument.findsBlocks)
    return {
      measure: async (name) => ({
        ...(await once({ operation, name, url, findsBlocks: true })),
        ...(await once({ operation, name, url, findsBlocks: false }))
      })
    }
  }
})

const pipeline = inChromium("pipeline", indexers, async () => wholeFile, [
  { label: "Key delay p95, ms", value: (of) => of("effect-idle", "key"), atMost: 5 },
  againstBlocking(2)
])

const inNode = (title: string, rows: ReadonlyArray<string>, setUp: Suite["setUp"], timesBlocking = 2): Suite => ({
  rows,
  columns: { block: "Longest block, ms", blockOutsideGc: "Outside garbage collection, ms", job: "Job, ms" },
  targets: [
    {
      label: "Longest block outside garbage collection, ms",
      value: (of) => of("effect-idle", "blockOutsideGc"),
      atMost: 16
    },
    againstBlocking(timesBlocking)
  ],
  summary: titled(title, everyContender(rows, ["block", "job"].map(inMillis))),
  setUp
})

/** Only a part of the data, because `yieldable-json` takes seconds for each few megabytes. */
const codec = (operation: "parse" | "stringify"): Suite =>
  inNode(titles[operation], codecs, async (onEnd) => {
    const file = await cssFile(1, onEnd)
    return inProcess("json.ts", (run, name) => run(operation, name, file))(onEnd)
  })

/** The aim for a whole document's time against the blocking form. */
const documentTimesBlocking: Record<Direction, number> = { decode: 1.4, encode: 1.2 }

const documentFile = (onEnd: OnEnd): Promise<string> => cssFile(1, onEnd)

/** A decode should also take no longer than handing it to a Worker does. */
const againstWorker = (direction: Direction): ReadonlyArray<Target> =>
  direction === "decode" ? [{ label: "Job time against the Worker", value: ratio("job", "Worker"), atMost: 1 }] : []

const documentInChromium = (direction: Direction): Suite =>
  inChromium(direction, converters, documentFile, [
    againstBlocking(documentTimesBlocking[direction]),
    ...againstWorker(direction)
  ])

const documentInNode = (direction: Direction): Suite => {
  const setUp: Suite["setUp"] = async (onEnd) => {
    const file = await documentFile(onEnd)
    return inProcess("json.ts", (run, name) => run(direction, name, file))(onEnd)
  }
  const suite = inNode(titles[direction], converters, setUp, documentTimesBlocking[direction])
  return { ...suite, targets: [...suite.targets!, ...againstWorker(direction)] }
}

/** Whether the values are MDN's trees, and whether Effect's JIT compiles the schema. */
const schemaCases = {
  "4 MB of trees": [true, false],
  "4 MB of trees, compiled": [true, true],
  "300,000 flat rows": [false, false],
  "300,000 flat rows, compiled": [false, true]
} as const

const schemas: Suite = {
  rows: Object.keys(schemaCases),
  columns: { plain: "Schema, ms", job: "IdleSchema, ms", block: "Its longest block, ms" },
  summary: (of) =>
    Object.keys(schemaCases).map((row) => [
      row,
      ...["plain", "job", "block"].map((figure) => quantity(of(row, figure), " ms"))
    ]),
  setUp: async (onEnd) => {
    const file = await documentFile(onEnd)
    return inProcess("schemas.ts", (run, row) => {
      const [isTrees, compiles] = schemaCases[row as keyof typeof schemaCases]
      return run(String(Number(compiles)), isTrees ? file : "")
    })(onEnd)
  }
}

export const jsonSuites: Record<string, Suite> = {
  pipeline,
  "node-pipeline": inNode(
    titles.pipeline,
    working,
    inProcess("json.ts", (run, name) => run("pipeline", name, wholeFile))
  ),
  decode: {
    ...documentInChromium("decode"),
    headline: atAGlance(
      ["no job", "blocking form", "a yield by hand", "effect-idle"],
      ["Key delay at p95 in Chromium, while a Schema decodes 4 MB", inMillis("key")],
      ["The time that the decoding takes", inMillis("job")]
    )
  },
  encode: documentInChromium("encode"),
  "node-decode": documentInNode("decode"),
  "node-encode": documentInNode("encode"),
  schemas,
  parse: codec("parse"),
  stringify: codec("stringify")
}
