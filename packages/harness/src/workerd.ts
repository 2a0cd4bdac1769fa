import { spawn } from "node:child_process"
import { once } from "node:events"
import { mkdtemp, rm, writeFile } from "node:fs/promises"
import { tmpdir } from "node:os"
import { join } from "node:path"
import { createInterface } from "node:readline"
import type { Readable } from "node:stream"
import { find } from "./find.ts"
import { installed } from "./runtimes.ts"

/** Cloudflare's runtime. */
export const workerd = find("workerd", ["workerd"], installed) ?? find("workerd", ["workerd"])

export interface Compatibility {
  readonly date: string
  readonly flags: ReadonlyArray<string>
}

export interface Worker {
  readonly origin: string
  /** Ends the process, and gives what it logged. */
  readonly stop: () => Promise<string>
}

/** The empty `internet` service replaces the default one, so a Worker can reach no network. */
const configFor = ({ date, flags }: Compatibility): string => `
  using Workerd = import "/workerd/workerd.capnp";
  const config :Workerd.Config = (
    sockets = [(name = "http", address = "127.0.0.1:0", http = (), service = "main")],
    services = [
      (name = "internet", network = (allow = [])),
      (name = "main", worker = (
        modules = [(name = "worker.js", esModule = embed "worker.js")],
        compatibilityDate = "${date}",
        compatibilityFlags = ${JSON.stringify(flags)}
      ))
    ]
  );`

/** Serves a bundled module Worker on a loopback port. */
export const serveWorker = async (code: string, compatibility: Compatibility): Promise<Worker> => {
  const folder = await mkdtemp(join(tmpdir(), "effect-idle-"))
  await writeFile(join(folder, "worker.js"), code)
  await writeFile(join(folder, "config.capnp"), configFor(compatibility))
  const child = spawn(workerd!, ["serve", join(folder, "config.capnp"), "--verbose", "--control-fd=3"], {
    stdio: ["ignore", "pipe", "pipe", "pipe"]
  })
  const closed = once(child, "close")
  let log = ""
  for (const stream of [child.stdout!, child.stderr!]) stream.on("data", (chunk) => (log += chunk))
  const stop = async (): Promise<string> => {
    child.kill("SIGKILL")
    await closed.finally(() => rm(folder, { recursive: true, force: true }))
    return log
  }
  // The first control message says that it listens, and where.
  for await (const line of createInterface(child.stdio[3] as Readable)) {
    return { origin: `http://127.0.0.1:${(JSON.parse(line) as { port: number }).port}`, stop }
  }
  throw new Error(`workerd did not start:\n${await stop()}`)
}
