import { spawn } from "node:child_process"
import { once } from "node:events"
import { mkdtempSync, rmSync } from "node:fs"
import { tmpdir } from "node:os"
import { join } from "node:path"
import { DatabaseSync } from "node:sqlite"
import { fileURLToPath } from "node:url"
import { expect, it, onTestFinished, vi } from "vitest"

const until = <A>(condition: () => A) => vi.waitUntil(condition, { timeout: 30_000, interval: 10 })

const startServer = async () => {
  const folder = mkdtempSync(join(tmpdir(), "events-"))
  const file = join(folder, "events.db")
  const main = fileURLToPath(new URL("../../src/events/main.ts", import.meta.url))
  const child = spawn(process.execPath, ["--conditions=@effect-idle/source", main, file, "0"])
  const closed = once(child, "close")
  onTestFinished(async () => {
    child.kill("SIGKILL")
    await closed
    rmSync(folder, { recursive: true })
  })
  let output = ""
  for (const stream of [child.stdout, child.stderr]) stream.on("data", (data) => (output += data))
  const url = await until(() => /http:\/\/127\.0\.0\.1:\d+/.exec(output)?.[0])
  const database = new DatabaseSync(file, { timeout: 5000 })
  onTestFinished(() => database.close())
  const post = async (body: string) => {
    const response = await fetch(`${url}/events`, { method: "POST", body })
    await response.arrayBuffer()
    return response.status
  }
  const metrics = async () => (await fetch(`${url}/metrics`)).text()
  const metric = async (name: string) => Number(new RegExp(`^${name} (\\d+)`, "m").exec(await metrics())?.[1])
  return { child, closed, database, post, metric, metrics, output: () => output }
}

it("the event server writes every event that it accepted, through a locked database and a SIGTERM under load", async () => {
  const { child, closed, database, metric, metrics, output, post } = await startServer()
  expect([await post("{"), await post('{"id":1}')]).toEqual([400, 400])

  const accepted: Array<string> = []
  const clients = Array.from({ length: 8 }, async (_, client) => {
    for (let count = 0; count < 5000; count++) {
      const id = `${client}-${count}`
      const status = await post(JSON.stringify({ id, user: "ada", name: "click" })).catch(() => 0)
      if (status !== 202) return
      accepted.push(id)
    }
  })
  await until(async () => (await metric("events_written")) > 0)
  expect(await metrics()).toContain("effect_idle_")

  // While the lock is held, a batch is being retried and the queue grows. Both must survive the signal.
  database.exec("BEGIN IMMEDIATE")
  await until(async () => (await metric("events_failed_writes")) > 0 && (await metric("events_waiting")) > 300)
  child.kill("SIGTERM")
  await Promise.all(clients)
  database.exec("COMMIT")
  await closed

  const stored = new Set(
    database
      .prepare("SELECT id FROM events")
      .all()
      .map((row) => row["id"])
  )
  expect(accepted.length).toBeGreaterThan(300)
  expect(accepted.filter((id) => !stored.has(id))).toEqual([])
  expect(output()).not.toMatch(/ERROR|drain/)
})
