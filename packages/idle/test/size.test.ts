import { fileURLToPath } from "node:url"
import { gzipSync } from "node:zlib"
import { build } from "rolldown"
import { expect, it } from "vitest"

const input = fileURLToPath(new URL("entry.js", import.meta.url))

/** Bundles a program with Vite's bundler, and gives its minified and gzipped size. */
const measure = async (code: string) => {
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

const added = async (program: string) => {
  const size = async (schedule: string) =>
    (
      await measure(`
        import * as Context from "effect/Context"
        import * as Effect from "effect/Effect"
        import { withIdleScheduler } from "effect-idle"
        const Name = /* @__PURE__ */ Context.Service("Name")
        Effect.runFork(${program}.pipe(${schedule}))`)
    ).bytes
  return (await size("withIdleScheduler")) - (await size(""))
}

it("withIdleScheduler adds at most 7.5 kB to a program that sleeps and provides a service", async () => {
  const program = 'Effect.gen(function* () { yield* Effect.sleep("1 second"); console.log(yield* Name) })'
  expect(await added(`Effect.provideService(${program}, Name, "a")`)).toBeLessThanOrEqual(7500)
})

it("withIdleScheduler adds at most 10.5 kB to a program that has neither Duration nor Context yet", async () => {
  expect(await added("Effect.gen(function* () { yield* Effect.sync(console.log) })")).toBeLessThanOrEqual(10500)
})

it.each([
  ["*", 6000],
  ["{ IdleQueue }", 5000],
  ["{ IdleValue, cancelIdleCallback, requestIdleCallback, scheduleIdleCallback }", 5000]
])("%s from effect-idle/callback is at most %d bytes, with no Effect in it", async (names, limit) => {
  const { bytes, modules } = await measure(`export ${names} from "effect-idle/callback"`)
  expect(bytes).toBeLessThanOrEqual(limit)
  expect(modules.filter((id) => id.includes("node_modules"))).toEqual([])
})

it("a program that imports only withIdleScheduler bundles no other feature", async () => {
  const { modules } = await measure('export { withIdleScheduler } from "effect-idle"')
  const features = /Loops|concurrent|sliced|json|IdleStream|stopwatch|lending|queue|subscription|callback/i
  expect(modules.filter((id) => features.test(id.split("/packages/idle/src/")[1] ?? ""))).toEqual([])
  expect(modules.some((id) => id.endsWith("/packages/idle/src/IdleScheduler.ts"))).toBe(true)
})
