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
    for (let client = 0; client < 8; client++) {
      const socket = connect(Number(busy.said("listening")[0]), "127.0.0.1")
      const request = () => socket.write("GET / HTTP/1.1\r\nHost: localhost\r\n\r\n")
      socket
        .on("connect", request)
        .on("data", request)
        .on("error", () => {})
      onTestFinished(() => void socket.destroy())
    }
    await offer(40, 300)
    // The busy server may hold one job for as long as it stays busy.
    await until(() => busy.said("finished").length + free.said("finished").length >= 39)
    expect(busy.said("started").length).toBeLessThan(free.said("started").length / 2)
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
