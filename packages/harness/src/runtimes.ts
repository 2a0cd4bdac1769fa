import { type ChildProcess, execFile, spawn } from "node:child_process"
import { mkdtemp, rm, writeFile } from "node:fs/promises"
import { tmpdir } from "node:os"
import { join } from "node:path"
import { fileURLToPath } from "node:url"
import { promisify } from "node:util"
import { bundle } from "./bundle.ts"
import { find } from "./find.ts"

/** Where `pnpm runtimes` installs them. They are too large for the default install. */
export const installed = [fileURLToPath(new URL("../runtimes/node_modules/.bin", import.meta.url))]

export const runtimes = {
  node20: find("node20", ["node"], installed),
  node24: process.execPath as string | undefined,
  bun: find("bun", ["bun"], installed) ?? find("bun", ["bun"]),
  deno: find("deno", ["deno"], installed) ?? find("deno", ["deno"])
}

export type RuntimeName = keyof typeof runtimes

export interface Program {
  /** Runs it in a new process, and gives what it printed. It fails if the process does, or outlives the timeout. */
  readonly run: (runtime: RuntimeName, args: ReadonlyArray<string>, timeout?: number) => Promise<string>
  /** Starts it in a new process, for the caller to end. */
  readonly start: (runtime: RuntimeName, args: ReadonlyArray<string>) => ChildProcess
  readonly remove: () => Promise<void>
}

const flags: Record<RuntimeName, ReadonlyArray<string>> = {
  node20: ["--expose-gc"],
  node24: ["--expose-gc"],
  bun: ["--no-install"],
  deno: ["run", "--no-config", "--no-remote", "--allow-env", "--allow-read", "--allow-net=127.0.0.1"]
}

/** Bundles a program into one file that every runtime can run. */
export const compile = async (entry: URL): Promise<Program> => {
  const folder = await mkdtemp(join(tmpdir(), "effect-idle-"))
  const file = join(folder, "program.mjs")
  await writeFile(file, await bundle(entry, { format: "esm", platform: "node", mainFields: ["module", "main"] }))
  const env = { ...process.env, NO_COLOR: "1", DO_NOT_TRACK: "1", DENO_NO_UPDATE_CHECK: "1" }
  return {
    run: async (runtime, args, timeout = 30_000) =>
      (
        await promisify(execFile)(runtimes[runtime]!, [...flags[runtime], file, ...args], { env, timeout })
      ).stdout.trim(),
    start: (runtime, args) => spawn(runtimes[runtime]!, [...flags[runtime], file, ...args], { env, stdio: "inherit" }),
    remove: () => rm(folder, { recursive: true })
  }
}
