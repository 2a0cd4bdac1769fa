/** A PostgreSQL server of the benchmark's own, on loopback and in a scratch folder. */
import { find } from "@effect-idle/harness/find"
import { freePort, whenReady } from "@effect-idle/harness/port"
import { execFile, execFileSync, spawn } from "node:child_process"
import { once } from "node:events"
import { existsSync, readdirSync, realpathSync } from "node:fs"
import { chown } from "node:fs/promises"
import { dirname, join } from "node:path"
import { promisify } from "node:util"
import { scratchFolder } from "./data.ts"
import type { OnEnd } from "./suite.ts"

/** Debian keeps each version's server programs here, and not on `PATH`. */
const debianFolder = "/usr/lib/postgresql"

const findPrograms = (): string => {
  const versions = existsSync(debianFolder) ? readdirSync(debianFolder) : []
  const folders = versions.toSorted((a, b) => Number(b) - Number(a)).map((each) => join(debianFolder, each, "bin"))
  const server = find("postgres", ["postgres"]) ?? find("postgres", ["postgres"], folders)
  if (server !== undefined && existsSync(server)) return dirname(realpathSync(server))
  throw new Error("PostgreSQL was not found: install it, or set EFFECT_IDLE_POSTGRES to the path of `postgres`")
}

const idOfPostgres = (flag: "-u" | "-g"): number => Number(execFileSync("id", [flag, "postgres"], { encoding: "utf8" }))

/** Starts a server for as long as the suite runs, and gives its URL. */
export const startPostgres = async (onEnd: OnEnd): Promise<string> => {
  const programs = findPrograms()
  const folder = await scratchFolder(onEnd)
  // PostgreSQL refuses to run as root.
  const user = process.getuid?.() === 0 ? { uid: idOfPostgres("-u"), gid: idOfPostgres("-g") } : undefined
  if (user) await chown(folder, user.uid, user.gid)
  const options = { ...user, cwd: folder }
  const run = (program: string, ...args: Array<string>) => promisify(execFile)(join(programs, program), args, options)
  await run("initdb", "--pgdata", folder, "--username=bench", "--auth=trust", "--no-locale", "-E", "UTF8", "--no-sync")
  const port = await freePort()
  const address = ["-h", "127.0.0.1", "-p", String(port)]
  // With `fsync`, the disk would set the job's time. The log has only what stops the server.
  const settings = ["--fsync=off", "--unix_socket_directories=", "--log_min_messages=panic"]
  const server = spawn(join(programs, "postgres"), ["-D", folder, ...address, ...settings], {
    ...options,
    stdio: ["ignore", "ignore", "inherit"]
  })
  const exit = once(server, "exit")
  onEnd(() => {
    // This signal does not wait for clients to leave.
    server.kill("SIGINT")
    return exit
  })
  await whenReady(() => run("pg_isready", ...address, "--username=bench", "--dbname=postgres"))
  return `postgres://bench@127.0.0.1:${port}/postgres`
}
