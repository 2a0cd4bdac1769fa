import { execFile } from "node:child_process"
import { fileURLToPath } from "node:url"
import { promisify } from "node:util"
import { expect, it } from "vitest"

const path = (relative: string) => fileURLToPath(new URL(relative, import.meta.url))

const start = (folder: string) =>
  promisify(execFile)(process.execPath, [
    "--import=tsx",
    "--conditions=@effect-idle/source",
    path("../../src/search/main.ts"),
    folder
  ])

it("indexes a folder on both schedulers, prints the comparison and exits", async () => {
  const { stdout } = await start(path("../../src"))
  expect(stdout).toMatch(/default scheduler +\.{40}\nwithIdleScheduler +\.{40}/)
  expect(stdout).toMatch(/latency p95 +[\d.]+ ms +[\d.]+ ms/)
})

it("fails with one line for a missing folder", async () => {
  const folder = path("missing")
  await expect(start(folder)).rejects.toMatchObject({ code: 1, stderr: `Cannot index ${folder}: it does not exist.\n` })
})
