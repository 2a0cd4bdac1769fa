/** What the library adds to a bundle, minified by Rolldown, which is Vite's bundler, and gzipped. */
import { fileURLToPath } from "node:url"
import { gzipSync } from "node:zlib"
import { build } from "rolldown"
import type { Derived, Suite } from "../suite.ts"
import { labelled } from "../summaries.ts"

const input = fileURLToPath(new URL("entry.js", import.meta.url))

const bytesOf = async (code: string): Promise<number> => {
  const { output } = await build({
    input,
    write: false,
    plugins: [
      { name: "entry", resolveId: (id) => (id === input ? id : null), load: (id) => (id === input ? code : null) }
    ],
    resolve: { conditionNames: ["@effect-idle/source", "import", "default"] },
    output: { minify: true }
  })
  return gzipSync(output[0].code, { level: 9 }).length
}

const addedTo = (program: string) => async (): Promise<number> => {
  const withSchedule = (schedule: string): Promise<number> =>
    bytesOf(`
      import * as Context from "effect/Context"
      import * as Effect from "effect/Effect"
      import { withIdleScheduler } from "effect-idle"
      const Name = /* @__PURE__ */ Context.Service("Name")
      Effect.runFork(${program}.pipe(${schedule}))`)
  return (await withSchedule("withIdleScheduler")) - (await withSchedule(""))
}

const callback = (names: string) => (): Promise<number> => bytesOf(`export ${names} from "effect-idle/callback"`)

const bundles = {
  "withIdleScheduler, in a program that sleeps and provides a service": addedTo(
    'Effect.provideService(Effect.gen(function* () { yield* Effect.sleep("1 second"); console.log(yield* Name) }), Name, "a")'
  ),
  "withIdleScheduler, in one with neither Duration nor Context": addedTo(
    "Effect.gen(function* () { yield* Effect.sync(console.log) })"
  ),
  "all of callback": callback("*"),
  "callback's IdleQueue": callback("{ IdleQueue }")
}

type Bundle = keyof typeof bundles

const rows = Object.keys(bundles) as Array<Bundle>

const [usual, bare, wholeCallback, queueAlone] = rows.map(
  (row): Derived =>
    (of) =>
      of(row, "bytes") / 1000
) as [Derived, Derived, Derived, Derived]

export const size: Suite<Bundle> = {
  rows,
  columns: { bytes: "Bytes" },
  rounds: 1,
  targets: [
    { label: "withIdleScheduler, kB", value: usual, atMost: 7.5 },
    { label: "All of callback, kB", value: wholeCallback, atMost: 6 }
  ],
  summary: labelled(
    ["`withIdleScheduler`, gzipped, added to a program: with `Duration` and `Context`; without", " kB", usual, bare],
    ["`effect-idle/callback`, gzipped: all of it; its `IdleQueue` alone", " kB", wholeCallback, queueAlone]
  ),
  setUp: async () => ({ measure: async (row) => ({ bytes: await bundles[row]() }) })
}
