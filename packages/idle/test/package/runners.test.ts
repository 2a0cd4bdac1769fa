// Users' own tests, in real Vitest and Jest with their default settings.
import { cpSync, readFileSync } from "node:fs"
import { stripTypeScriptTypes } from "node:module"
import { join } from "node:path"
import { beforeAll, describe, expect, inject, it } from "vitest"
import manifest from "../../package.json" with { type: "json" }
import { makeProject, pnpm, samplesOf } from "./project.ts"

const { folder, run, write } = makeProject(inject("outside"), process.execPath)

beforeAll(async () => {
  cpSync(join(import.meta.dirname, "runners"), folder, { recursive: true })
  const recipe = stripTypeScriptTypes(samplesOf("docs/testing.md", "ts").find((code) => /useFakeTimers/.test(code))!)
  write("recipe.vitest.js", recipe)
  write("recipe.jest.js", recipe.replace('"vitest"', '"@jest/globals"').replace(/\bvi\b/g, "jest"))
  const { effect, vitest } = manifest.devDependencies
  await run(`${pnpm} add --ignore-scripts effect@${effect} vitest@${vitest} "${inject("tarball")}"`)
}, 200_000)

const commands = {
  vitest: (environment: string) => `vitest run --environment ${environment} --reporter dot --reporter json`,
  jest: (environment: string) =>
    `jest --runInBand --json --env ${environment === "happy-dom" ? "@happy-dom/jest-environment" : environment}`
}

describe.each(["node", "jsdom", "happy-dom"])("in %s", (environment) => {
  it.each(["vitest", "jest"] as const)("a user's tests and the manual's recipe pass under %s", async (runner) => {
    const report = join(folder, `${runner}-${environment}.json`)
    const env = { ENVIRONMENT: environment, NODE_OPTIONS: runner === "jest" ? "--experimental-vm-modules" : "" }
    await run(`node_modules/.bin/${commands[runner](environment)} --outputFile "${report}"`, env)
    const { numPassedTests, numTotalTests, testResults } = JSON.parse(readFileSync(report, "utf8"))
    expect({ files: testResults.length, passed: numPassedTests }).toEqual({ files: 3, passed: numTotalTests })
  })
})

it.each(["jsdom", "happy-dom"])("work that outlives Vitest's %s ends, and throws nothing", async (environment) =>
  expect(await run(`node teardown.js ${environment}`)).toBe("document: undefined, pending: []")
)
