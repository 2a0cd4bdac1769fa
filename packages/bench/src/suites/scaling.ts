/** Ten times the input, or ten times the callers, should cost ten times as much. */
import { type Arrangement, type CrowdName, crowdNames, nesting } from "../crowds.ts"
import { cssFile } from "../data.ts"
import { inProcess } from "../inProcess.ts"
import type { Derived, Suite, Target } from "../suite.ts"
import { labelled } from "../summaries.ts"

/** These keep their result. `stringifyStream` keeps next to nothing at either size, so its ratio would be noise. */
const keeping = ["parse", "stringify", "pipeline", "decode", "encode", "parseStream"]

const operations = [...keeping, "stringifyStream"]

const growth =
  (figure: string) =>
  (row: string): Derived =>
  (of) =>
    of(row, figure) / of(row, `${figure}Small`)

/** The callers in a small crowd and in a large one. */
const sizes: Record<Arrangement, ReadonlyArray<string>> = { "side by side": ["400", "4000"], nested: ["100", "1000"] }

const crowdsOf = (names: ReadonlyArray<CrowdName>, arrangement: Arrangement): Map<string, Array<string>> =>
  new Map(names.map((name) => [`${name}, ${arrangement}`, [name, arrangement, ...sizes[arrangement]]]))

const [sideBySide, nested] = [crowdsOf(crowdNames, "side by side"), crowdsOf(nesting, "nested")]

/** Each row's arguments. */
const crowds = new Map([...sideBySide, ...nested])

/** Plain Effect's rows are there to compare with. */
const ofLibrary = (rows: Iterable<string>): Array<string> => [...rows].filter((row) => !row.startsWith("plain Effect"))

const worstGrowth = (figure: string): Array<Derived> =>
  [sideBySide, nested].map((rows) => (of) => Math.max(...ofLibrary(rows.keys()).map((row) => growth(figure)(row)(of))))

const blockOf =
  (name: CrowdName): Derived =>
  (of) =>
    of(`${name}, side by side`, "block")

/** A fifth more than ten times allows for sorting, and for the spread between rounds. */
const linear = (what: string, figure: string, rows: ReadonlyArray<string>): Array<Target> =>
  rows.map((row) => ({ label: `${what} for ten times as much, ${row}`, value: growth(figure)(row), atMost: 12 }))

/** Both sizes get a warm-up, or compiling would count against the small one and flatter the ratio. */
export const scaling: Suite = {
  rows: [...operations, ...crowds.keys()],
  columns: {
    jobSmall: "Time, ms",
    job: "For ten times as much",
    megabytesSmall: "Peak heap, MB",
    megabytes: "For ten times as much",
    blockSmall: "Longest block outside garbage collection, ms",
    block: "For ten times as much"
  },
  targets: [
    ...linear("Time", "job", [...operations, ...ofLibrary(crowds.keys())]),
    ...linear("Memory", "megabytes", [...keeping, ...ofLibrary(crowds.keys())])
  ],
  summary: labelled(
    [`Time for ten times the JSON: ${operations.join("; ")}`, "×", ...operations.map(growth("job"))],
    [`Peak heap for ten times the JSON: ${keeping.join("; ")}`, "×", ...keeping.map(growth("megabytes"))],
    [
      "Peak heap of stringifyStream: for 4 MB of JSON; for ten times that",
      " MB",
      (of) => of("stringifyStream", "megabytesSmall"),
      (of) => of("stringifyStream", "megabytes")
    ],
    ["Time for ten times the callers, for the worst function: side by side; nested", "×", ...worstGrowth("job")],
    ["Peak heap for the same", "×", ...worstGrowth("megabytes")],
    [
      "Longest block outside garbage collection, with 4,000 callers: plain Effect; `withIdleScheduler`; `withTimeSlicing`; `lendPriority`",
      " ms",
      ...(["plain Effect", "withIdleScheduler", "withTimeSlicing", "lendPriority, each to its own job"] as const).map(
        blockOf
      )
    ]
  ),
  setUp: async (onEnd) => {
    const [one, ten] = [await cssFile(1, onEnd), await cssFile(10, onEnd)]
    const ofJson = await inProcess("json.ts", async (run, operation) => {
      const small = await run(operation, "effect-idle", one, one)
      const large = await run(operation, "effect-idle", ten, one)
      return { ...large, jobSmall: small["job"]!, megabytesSmall: small["megabytes"]! }
    })(onEnd)
    const ofCrowd = await inProcess("crowd.ts", (run, row) => run(...crowds.get(row)!))(onEnd)
    return { measure: (row) => (crowds.has(row) ? ofCrowd : ofJson).measure(row) }
  }
}
