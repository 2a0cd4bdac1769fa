import { execFile } from "node:child_process"
import { join } from "node:path"
import { promisify } from "node:util"
import { expect, it } from "vitest"

it("Vitest's detector of async leaks finds work that still waits, and nothing else", async () => {
  const vitest = join(import.meta.dirname, "../../node_modules/vitest/vitest.mjs")
  const { stderr, stdout } = await promisify(execFile)(process.execPath, [vitest, "run", "--detect-async-leaks"], {
    cwd: join(import.meta.dirname, "fixtures/leaks"),
    env: { NO_COLOR: "1" }
  })
  expect(stdout).toMatch(/Test Files +2 passed/)
  expect(`${stdout}${stderr}`.match(/\S+ leaking in \S+/g)).toEqual(["Timeout leaking in pending.spec.ts"])
})
