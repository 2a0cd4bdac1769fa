import { isMissing } from "@effect-idle/harness/find"
import { runtimes } from "@effect-idle/harness/runtimes"
import { existsSync, readFileSync } from "node:fs"
import { stripTypeScriptTypes } from "node:module"
import { join } from "node:path"
import { pathToFileURL } from "node:url"
import { describe, inject, it } from "vitest"
import manifest from "../../package.json" with { type: "json" }
import { makeProject, pnpm, type Project, root, samplesOf } from "./project.ts"

const tarball = inject("tarball")
const lowestEffect = manifest.peerDependencies.effect.replace("^", "effect@")
const modules = Object.keys(manifest.exports)
  .filter((path) => path !== "./package.json")
  .map((path) => manifest.name + path.slice(1))
const sample = samplesOf("README.md", "ts")[0]!
const printed = [...sample.matchAll(/^console\.log\(.*\) \/\/ (.*)$/gm)].map(([, line]) => line).join("\n")
const fixture = (name: string) => readFileSync(join(import.meta.dirname, name), "utf8")

/** The README's line that matches, with real paths, the lowest Effect, and `program` for its first word. */
const readmeLine = (pattern: RegExp, program: string): string => {
  const lines = samplesOf("README.md", "sh").flatMap((block) => block.split("\n"))
  const line = lines.find((line) => pattern.test(line))
  if (line === undefined) throw new Error(`The README has no line like ${pattern}`)
  return line
    .replace(/^\w+/, program)
    .replace(" effect ", ` ${lowestEffect} `)
    .replace("file:///path/to/effect-idle", pathToFileURL(root).href)
    .replace(`/path/to/effect-idle/effect-idle-${manifest.version}.tgz`, tarball)
}

/** Yarn does not take the registry from npm's settings, and refuses to write a lockfile in CI. */
const yarnSettings = async ({ run }: Project) => {
  const registry = await run("npm config get registry")
  return { YARN_NPM_REGISTRY_SERVER: registry, YARN_ENABLE_IMMUTABLE_INSTALLS: "0", YARN_ENABLE_TELEMETRY: "0" }
}

const yarn1 = "npx -y yarn@1.22.22"
const yarn4 = "npx -y -p @yarnpkg/cli-dist@4.18.1 yarn"
const bun = `"${runtimes.bun}"`

describe.skipIf(isMissing("node20", runtimes.node20)).concurrent("on Node 20", () => {
  const project = () => makeProject(inject("outside"), runtimes.node20!)

  it.for([
    // The git URL installs the last commit, not the working tree.
    { name: "npm and the git URL", line: /^npm .*git\+/, program: "npm", node: "node" },
    { name: "npm", line: /^npm .*\.tgz/, program: "npm", node: "node" },
    { name: "pnpm", line: /^pnpm .*\.tgz/, program: pnpm, node: "node" },
    { name: "Yarn 1", line: /^yarn /, program: yarn1, node: "node" },
    { name: "Yarn 4, with Plug'n'Play", line: /^yarn /, program: yarn4, node: `${yarn4} node` },
    { name: "Bun", line: /^bun /, program: bun, node: `${bun} --no-install` }
  ])("the README's line and first sample work with $name", async ({ line, node, program }, { expect, skip }) => {
    skip(program === bun && isMissing("bun", runtimes.bun))
    const user = project()
    const env = program === yarn4 ? await yarnSettings(user) : {}
    user.write("sample.mjs", stripTypeScriptTypes(sample))
    user.write("user.mjs", fixture("user.mjs"))
    await user.run(readmeLine(line, program), env)
    const output = await user.run(`${node} sample.mjs`, env)
    if (printed) expect(output).toBe(printed)
    expect(await user.run(`${node} user.mjs`, env)).toBe("idle 1,2,3 true false 2 [1] 1,2 effect-idle")
    if (node !== "node") return
    user.write("require.cjs", fixture("require.cjs"))
    expect(await user.run(`node require.cjs ${modules.join(" ")}`)).toBe("v20 effect-idle idle")
  })

  it("the callback API installs, type-checks and runs without Effect", async ({ expect }) => {
    const { folder, run, write } = project()
    write("callback.mjs", fixture("callback.mjs"))
    await run(`npm install --no-audit "${tarball}"`)
    expect(existsSync(join(folder, "node_modules/effect"))).toBe(false)
    expect(await run("node callback.mjs")).toBe("callback task 42")
    await run(`"${join(root, "node_modules/.bin/tsc")}" --noEmit --checkJs --strict --module nodenext callback.mjs`)
  })
})
