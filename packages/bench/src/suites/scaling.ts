/** Ten times the input, or ten times the callers, should cost ten times as much. */
import { type Arrangement, type CrowdName, crowdNames, nesting } from "../crowds.ts"
import { cssFile } from "../data.ts"
import { inProcess } from "../inProcess.ts"
import { quantity } from "../markdown.ts"
import type { Derived, Lookup, Suite, Target } from "../suite.ts"

const growth =
  (figure: string, row: string): Derived =>
  (of) =>
    of(row, figure) / of(row, `${figure}Small`)

/** A fifth more than ten times allows for sorting, and for the spread between rounds. */
const linear = (what: string, figure: string, rows: ReadonlyArray<string>): Array<Target> =>
  rows.map((row) => ({ label: `${what} for ten times as much, ${row}`, value: growth(figure, row), atMost: 12 }))

const columns = {
  jobSmall: "Time, ms",
  job: "For ten times as much",
  megabytesSmall: "Peak heap, MB",
  megabytes: "For ten times as much"
}

/** These keep their result. `stringifyStream` keeps next to nothing at either size, so its ratio would be noise. */
const keeping = ["parse", "stringify", "pipeline", "decode", "encode", "parseStream"]

const titles = {
  parse: "`IdleJson.parse`",
  stringify: "`IdleJson.stringify`",
  pipeline: "Parse, decode and index",
  decode: "Decode with a Schema",
  encode: "Encode with a Schema",
  parseStream: "`IdleJson.parseStream`",
  stringifyStream: "`IdleJson.stringifyStream`"
}

const heapOf = (of: Lookup, row: string): string =>
  keeping.includes(row)
    ? quantity(growth("megabytes", row)(of), "×")
    : ["megabytesSmall", "megabytes"].map((figure) => quantity(of(row, figure), " MB")).join(" to ")

/** Both sizes get a warm-up, or compiling would count against the small one and flatter the ratio. */
const scaling: Suite = {
  rows: Object.keys(titles),
  columns,
  targets: [...linear("Time", "job", Object.keys(titles)), ...linear("Memory", "megabytes", keeping)],
  summary: (of) =>
    Object.entries(titles).map(([row, title]) => [title, quantity(growth("job", row)(of), "×"), heapOf(of, row)]),
  setUp: async (onEnd) => {
    const [one, ten] = [await cssFile(1, onEnd), await cssFile(10, onEnd)]
    return inProcess("json.ts", async (run, operation) => {
      const small = await run(operation, "effect-idle", one, one)
      const large = await run(operation, "effect-idle", ten, one)
      return { ...large, jobSmall: small["job"]!, megabytesSmall: small["megabytes"]! }
    })(onEnd)
  }
}

/** It is there to compare with. */
const plain = "plain Effect"

const shown: ReadonlyArray<CrowdName> = [
  plain,
  "withIdleScheduler with a priority",
  "withIdleScheduler with a maxShare",
  "jobs in a group each",
  "withTimeSlicing",
  "lendPriority, each to its own job"
]

/** `sizes` are the callers in a small crowd and in a large one. */
const crowds = (rows: ReadonlyArray<CrowdName>, arrangement: Arrangement, ...sizes: Array<number>): Suite => {
  const ofLibrary = rows.filter((row) => row !== plain)
  const line = (of: Lookup, title: string, among: ReadonlyArray<CrowdName>): Array<string> => {
    const worst = (value: (row: string) => number, unit: string): string =>
      quantity(Math.max(...among.map(value)), unit)
    return [
      title,
      worst((row) => growth("job", row)(of), "×"),
      worst((row) => growth("megabytes", row)(of), "×"),
      worst((row) => of(row, "block"), " ms")
    ]
  }
  return {
    rows,
    columns: { ...columns, blockSmall: "Longest block outside garbage collection, ms", block: "For ten times as much" },
    targets: [...linear("Time", "job", ofLibrary), ...linear("Memory", "megabytes", ofLibrary)],
    summary: (of) => [
      ...shown.map((row) => line(of, row, [row])),
      line(of, `the worst of all ${ofLibrary.length} uses`, ofLibrary)
    ],
    setUp: inProcess("crowd.ts", (run, row) => run(row, arrangement, ...sizes.map(String)))
  }
}

export const scalingSuites: Record<string, Suite> = {
  scaling,
  crowds: crowds(crowdNames, "side by side", 400, 4000),
  "nested-crowds": crowds(nesting, "nested", 100, 1000)
}
