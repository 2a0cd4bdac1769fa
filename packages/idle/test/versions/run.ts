// pnpm test:effect [version...]
// Runs the library's tests on the versions of Effect given, or else on the lowest and the newest in the peer range, but for
// the installed one. Each run is on a copy of the library in a temporary folder, where no other Effect can be resolved.
import { execFileSync, spawnSync } from "node:child_process"
import { cpSync, mkdtempSync, rmSync, symlinkSync, writeFileSync } from "node:fs"
import { tmpdir } from "node:os"
import { join } from "node:path"
import installed from "effect/package.json" with { type: "json" }
import manifest from "../../package.json" with { type: "json" }

const library = join(import.meta.dirname, "../..")

const npm = (cwd: string, ...args: Array<string>): string =>
  execFileSync("npm", args, { cwd, encoding: "utf8", stdio: ["ignore", "pipe", "inherit"] })

const compare = (a: string, b: string): number => a.localeCompare(b, "en", { numeric: true })

/** The published versions in a range, lowest first. */
const published = (name: string, range: string): Array<string> =>
  [JSON.parse(npm(tmpdir(), "view", `${name}@${range}`, "version", "--json")) as string | Array<string>]
    .flat()
    .toSorted(compare)

/** `@effect/vitest` shares Effect's version numbers but skips some, so this is the newest that is not ahead. */
const adapterFor = (version: string): string => published("@effect/vitest", `<=${version}`).at(-1)!

const passesOn = (version: string): boolean => {
  const adapter = adapterFor(version)
  console.log(`\nTesting on effect ${version}, with @effect/vitest ${adapter}`)
  const copy = mkdtempSync(join(tmpdir(), "effect-idle-"))
  try {
    writeFileSync(join(copy, "package.json"), "{}")
    // npm would install vitest as a peer. The checkout's own is linked instead.
    const flags = ["--legacy-peer-deps", "--ignore-scripts", "--no-audit", "--no-fund"]
    npm(copy, "install", ...flags, `effect@${version}`, `@effect/vitest@${adapter}`)
    for (const name of ["vitest", "fast-check"]) {
      rmSync(join(copy, "node_modules", name), { recursive: true, force: true })
      symlinkSync(join(library, "node_modules", name), join(copy, "node_modules", name), "junction")
    }
    for (const name of ["package.json", "src", "test"])
      cpSync(join(library, name), join(copy, name), { recursive: true })
    const vitest = join(copy, "node_modules/vitest/vitest.mjs")
    const { status } = spawnSync(process.execPath, [vitest, "run", "--config", "test/versions/vitest.config.ts"], {
      cwd: copy,
      env: { ...process.env, EFFECT_IDLE_EFFECT_VERSION: version },
      stdio: "inherit"
    })
    return status === 0
  } finally {
    rmSync(copy, { recursive: true })
  }
}

const endsOfRange = (): Array<string> => {
  const range = manifest.peerDependencies.effect
  const all = published("effect", range)
  const ends = new Set([all[0]!, all.at(-1)!])
  if (ends.delete(installed.version))
    console.log(`\`pnpm test\` covers effect ${installed.version}, an end of ${range}.`)
  return [...ends]
}

const given = process.argv.slice(2)
const failed = (given.length > 0 ? given : endsOfRange()).filter((version) => !passesOn(version))
if (failed.length > 0) {
  console.error(`The tests failed on effect ${failed.join(" and ")}`)
  process.exitCode = 1
}
