import { isMissing } from "@effect-idle/harness/find"
import { runtimes } from "@effect-idle/harness/runtimes"
import { spawnSync } from "node:child_process"
import { copyFileSync, mkdtempSync, rmSync, writeFileSync } from "node:fs"
import { tmpdir } from "node:os"
import { delimiter, dirname, join } from "node:path"
import { pathToFileURL } from "node:url"
import { afterAll, beforeAll, expect, it } from "vitest"
import manifest from "../../package.json" with { type: "json" }

const library = join(import.meta.dirname, "../..")
const root = join(library, "../..")
const outside = mkdtempSync(join(tmpdir(), "effect-idle-"))
const tarball = join(outside, `effect-idle-${manifest.version}.tgz`)
const lowestEffect = manifest.peerDependencies.effect.replace("^", "effect@")

const run = (cwd: string, command: string, args: Array<string>, env = process.env) => {
  const { status, stderr, stdout } = spawnSync(command, args, { cwd, env, encoding: "utf8" })
  expect(status, stdout + stderr).toBe(0)
  return stdout.trim()
}

beforeAll(() => void run(library, "npm", ["pack", "--pack-destination", outside]), 120_000)
afterAll(() => rmSync(outside, { recursive: true }))

it.each([
  ["publint", "--strict"],
  ["attw", "--profile", "esm-only", "--no-definitely-typed"]
])("%s passes", (tool, ...flags) => void run(library, join(library, "node_modules/.bin", tool), [tarball, ...flags]))

// The git URL installs the last commit, not the working tree.
it.skipIf(isMissing("node20", runtimes.node20)).each([
  ["tarball", tarball],
  ["git URL", `git+${pathToFileURL(root).href}`]
])(`the %s runs on Node 20 with ${lowestEffect}`, (_, source) => {
  const project = mkdtempSync(join(outside, "project-"))
  // A user has none of this checkout's tools.
  const folders = process.env["PATH"]!.split(delimiter).filter((folder) => !folder.startsWith(root))
  const env = { ...process.env, PATH: [dirname(runtimes.node20!), ...folders].join(delimiter) }
  writeFileSync(join(project, "package.json"), "{}")
  copyFileSync(join(import.meta.dirname, "user.mjs"), join(project, "user.mjs"))
  run(project, "npm", ["install", "--no-audit", "--no-fund", lowestEffect, source], env)
  expect(run(project, "node", ["user.mjs"], env)).toBe("v20 idle 1,2,3 true false 2")
})
