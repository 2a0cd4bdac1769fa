import { execFile } from "node:child_process"
import { mkdtempSync, rmSync, writeFileSync } from "node:fs"
import { tmpdir } from "node:os"
import { join } from "node:path"
import { fileURLToPath } from "node:url"
import { promisify } from "node:util"
import { expect, it, onTestFinished } from "vitest"

const path = (relative: string) => fileURLToPath(new URL(relative, import.meta.url))

const start = (...args: Array<string>) =>
  promisify(execFile)(process.execPath, [
    "--import=tsx",
    "--conditions=@effect-idle/source",
    path("../../src/search/main.ts"),
    ...args
  ])

const folderWith = (files: Record<string, string>): string => {
  const folder = mkdtempSync(join(tmpdir(), "search-"))
  onTestFinished(() => rmSync(folder, { recursive: true }))
  for (const [name, text] of Object.entries(files)) writeFileSync(join(folder, name), text)
  return folder
}

it("indexes the built-in JSON and source on both schedulers, prints the comparison and exits", async () => {
  const { stderr, stdout } = await start()
  expect(stderr).not.toContain("Skipped")
  expect(stdout).toContain("caniuse.com's data")
  expect(stdout).toMatch(/longest block +[\d.]+ ms +[\d.]+ ms/)
  expect(stdout).toMatch(/default scheduler +\.{40}\nwithIdleScheduler +\.{40}/)
  expect(stdout).toMatch(/latency p95 +[\d.]+ ms +[\d.]+ ms/)
}, 120_000)

it("fails with one line for a missing folder", async () => {
  const folder = path("missing")
  await expect(start(folder)).rejects.toMatchObject({ code: 1, stderr: `Cannot index ${folder}: it does not exist.\n` })
})

it("names a broken file, and indexes the others", async () => {
  const { stderr, stdout } = await start(folderWith({ "a.json": "[1,", "b.jsonl": '"x"\n"y"', "c.txt": "z" }))
  expect(stderr).toMatch(/^Skipped a\.json: Expected a value .* line 1, column 4.*\n$/)
  expect(stdout).toContain("Files: 2; passages: 3;")
  expect(stdout).toMatch(/default scheduler +\.{40}\nwithIdleScheduler +\.{40}/)
})

it("fails if nothing is left to index", async () => {
  const stderr = expect.stringMatching(/^Skipped a\.json: .*\nCannot index .*: it has no text/)
  await expect(start(folderWith({ "a.json": "" }))).rejects.toMatchObject({ code: 1, stderr })
})
