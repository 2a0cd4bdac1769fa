import { find, isMissing } from "@effect-idle/harness/find"
import { freePort } from "@effect-idle/harness/port"
import { type ChildProcess, spawn } from "node:child_process"
import { once } from "node:events"
import { connect } from "node:net"
import { createInterface } from "node:readline"
import { fileURLToPath } from "node:url"
import { afterEach, beforeEach, describe, expect, it, onTestFinished, vi } from "vitest"

const redis = find("redis", ["redis-server"])

describe.skipIf(isMissing("redis", redis))("servers that share a Redis queue", () => {
  const children: Array<ChildProcess> = []
  let url: string

  const start = (command: string, args: Array<string>) => {
    const child = spawn(command, args, { stdio: ["ignore", "pipe", "inherit"] })
    const lines: Array<string> = []
    children.push(child)
    createInterface(child.stdout).on("line", (line) => lines.push(line))
    const said = (word: string) => lines.filter((line) => line.startsWith(word)).map((line) => line.split(" ")[1]!)
    return { child, lines, said }
  }
  const until = (condition: () => unknown) => vi.waitUntil(condition, { timeout: 60_000, interval: 10 })
  const example = (name: string, ...args: Array<string>) => {
    const file = fileURLToPath(new URL(`../../src/fleet/${name}.ts`, import.meta.url))
    return start(process.execPath, ["--conditions=@effect-idle/source", file, url, ...args])
  }
  const startServer = async () => {
    const server = example("server")
    await until(() => server.said("listening").length)
    return server
  }
  const offer = async (count: number, rounds: number) => {
    const { child, lines } = example("offer", String(count), String(rounds))
    await once(child, "close")
    expect(lines).toHaveLength(count)
    return lines.toSorted()
  }
  const saturate = (server: ReturnType<typeof start>) => {
    for (let client = 0; client < 8; client++) {
      const socket = connect(Number(server.said("listening")[0]), "127.0.0.1")
      const request = () => socket.write("GET / HTTP/1.1\r\nHost: localhost\r\n\r\n")
      socket
        .on("connect", request)
        .on("data", request)
        .on("error", () => {})
      onTestFinished(() => void socket.destroy())
    }
  }
  /** Gives a function that counts the commands of a kind that Redis runs from now on. */
  const monitor = () => {
    const socket = connect(Number(new URL(url).port), "127.0.0.1").on("error", () => {})
    const commands: Array<string> = []
    onTestFinished(() => void socket.destroy())
    createInterface(socket).on("line", (line) => commands.push(line))
    socket.write("MONITOR\r\n")
    return (kind: RegExp) => commands.filter((command) => kind.test(command)).length
  }

  beforeEach(async () => {
    const port = await freePort()
    url = `redis://127.0.0.1:${port}`
    const { lines } = start(redis!, ["--port", String(port), "--bind", "127.0.0.1", "--save", ""])
    await until(() => lines.some((line) => line.includes("Ready to accept")))
  })
  afterEach(() => {
    for (const child of children.splice(0).reverse()) child.kill("SIGKILL")
  })

  it("the saturated one takes fewer jobs", async () => {
    const [busy, free] = await Promise.all([startServer(), startServer()])
    saturate(busy)
    await offer(40, 300)
    // The busy server may hold one job for as long as it stays busy.
    await until(() => busy.said("finished").length + free.said("finished").length >= 39)
    expect(busy.said("started").length).toBeLessThan(free.said("started").length / 2)
  })

  it("a saturated one with a job in hand keeps its lock, and recovers the job of one that was killed", async () => {
    const [busy, killed] = await Promise.all([startServer(), startServer()])
    saturate(busy)
    await offer(2, 1_000_000)
    await until(() => busy.said("started").length && killed.said("started").length)
    killed.child.kill("SIGKILL")
    const count = monitor()
    await until(() => count(/lua\] "[lr]push" "effectq:effect-idle-example"/i))
    // The store renews its locks and looks for expired ones equally often, unless one of the two waits for the job.
    const [renewals, searches] = [count(/lua\] "set"/i), count(/"evalsha".*:failed"/i)]
    expect(renewals).toBeGreaterThan(2)
    expect(searches).toBeGreaterThanOrEqual(renewals - 1)
    expect(count(/lua\] "[lr]push"/i)).toBe(1)
  })

  it.each(["SIGTERM", "SIGKILL"] as const)("stopping one mid-job with %s loses no job", async (signal) => {
    const first = await startServer()
    const offered = offer(2, 30_000)
    await until(() => first.said("started").length)
    first.child.kill(signal)
    await once(first.child, "close")
    expect(first.said("finished")).toEqual([])
    const second = await startServer()
    await until(() => second.said("finished").length === 2)
    expect(second.said("finished").toSorted()).toEqual(await offered)
  })
})
