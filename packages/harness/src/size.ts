/** What the library adds to a bundle, minified by Rolldown, which is Vite's bundler, and gzipped. */
import { fileURLToPath } from "node:url"
import { gzipSync } from "node:zlib"
import { build } from "rolldown"

/** It does not exist. From its folder, both the library and Effect can be found. */
const input = fileURLToPath(new URL("../../idle/test/entry.js", import.meta.url))

export interface Bundle {
  readonly bytes: number
  readonly modules: ReadonlyArray<string>
}

export const measureBundle = async (code: string): Promise<Bundle> => {
  const { output } = await build({
    input,
    write: false,
    plugins: [
      { name: "entry", resolveId: (id) => (id === input ? id : null), load: (id) => (id === input ? code : null) }
    ],
    resolve: { conditionNames: ["@effect-idle/source", "import", "default"] },
    output: { minify: true }
  })
  return { bytes: gzipSync(output[0].code, { level: 9 }).length, modules: output[0].moduleIds }
}

const programs = {
  /** It sleeps and provides a service. */
  usual:
    'Effect.provideService(Effect.gen(function* () { yield* Effect.sleep("1 second"); console.log(yield* Name) }), Name, "a")',
  /** It has neither `Duration` nor `Context` yet. */
  bare: "Effect.gen(function* () { yield* Effect.sync(console.log) })"
}

/** The bytes that `withIdleScheduler` adds to a program. */
export const bytesAddedTo = async (program: keyof typeof programs): Promise<number> => {
  const withSchedule = (schedule: string): Promise<Bundle> =>
    measureBundle(`
      import * as Context from "effect/Context"
      import * as Effect from "effect/Effect"
      import { withIdleScheduler } from "effect-idle"
      const Name = /* @__PURE__ */ Context.Service("Name")
      Effect.runFork(${programs[program]}.pipe(${schedule}))`)
  return (await withSchedule("withIdleScheduler")).bytes - (await withSchedule("")).bytes
}
