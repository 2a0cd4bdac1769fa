// A later Effect may rename a private member. The library then warns once, and its results stay right.
import { spawnSync } from "node:child_process"
import { readFile } from "node:fs/promises"
import { bundle } from "@effect-idle/harness/bundle"
import { expect, it } from "vitest"

const privateMembers = [
  "_stack",
  "_interruptedCause",
  "_deferredInterrupt",
  "_children",
  "_observers",
  "getCont",
  "succeedWith"
]

const results = Object.entries({
  withIdleScheduler: "2,4,6",
  layer: "2,4,6",
  interrupt: "2",
  forEach: "2,4,6",
  failure: "4",
  makeIdleQueue: "2,4,6",
  idleUntilUrgent: "2,4,6",
  lendPriority: "2,4,6",
  whenIdle: "true",
  paced: "2,4,6",
  IdleJson: "50000"
}).map(([name, result]) => `result of ${name}: ${result}`)

/** The program needs under a second. One that spins is ended after this long. */
const timeoutMillis = 10_000

/** Bundles the program, with each of Effect's files passed through `edit`, and runs it in a new process. */
const runWith = async (edit: (source: string) => string) => {
  const input = await bundle(new URL("fixtures/everyFeature.ts", import.meta.url), {
    format: "esm",
    platform: "node",
    plugins: [
      {
        name: "edit Effect",
        setup: (build) =>
          build.onLoad({ filter: /node_modules[\\/]effect[\\/]dist[\\/].*\.js$/ }, async ({ path }) => ({
            contents: edit(await readFile(path, "utf8"))
          }))
      }
    ]
  })
  const { status, stderr, stdout } = spawnSync(process.execPath, ["--input-type=module"], {
    input,
    encoding: "utf8",
    timeout: timeoutMillis,
    killSignal: "SIGKILL"
  })
  const lines = `${stdout}\n${stderr}`.split("\n")
  return {
    outcome: {
      status,
      results: lines.filter((line) => line.startsWith("result of ")),
      warnings: lines.filter((line) => line.includes("effect-idle")).length
    },
    stderr
  }
}

it("an unchanged Effect gives no warning", async () => {
  const { outcome, stderr } = await runWith((source) => source)
  expect(outcome, stderr).toEqual({ status: 0, results, warnings: 0 })
})

it.each(privateMembers)("an Effect that has renamed %s gives one warning and the right results", async (member) => {
  let uses = 0
  const { outcome, stderr } = await runWith((source) =>
    source.replaceAll(new RegExp(`\\b${member}\\b`, "g"), () => {
      uses++
      return `${member}Renamed`
    })
  )
  expect(uses, "Effect has this member").toBeGreaterThan(0)
  expect(outcome, stderr).toEqual({ status: 0, results, warnings: 1 })
})
