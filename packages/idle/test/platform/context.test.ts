import { isMissing } from "@effect-idle/harness/find"
import { compile, runtimes } from "@effect-idle/harness/runtimes"
import { afterAll, describe, expect, it } from "vitest"

const program = await compile(new URL("fixtures/context.ts", import.meta.url))
afterAll(program.remove)

// The two keep `AsyncLocalStorage` stores in different ways.
for (const runtime of ["node20", "node24"] as const) {
  describe.skipIf(isMissing(runtime, runtimes[runtime]))(runtime, () => {
    it.each([
      ["reports a task's error in that task's store", "errors", "thrower,thrower"],
      ["keeps no store alive while the loop goes on", "collected", "collected"],
      ["logs no long step when the process was stopped in it", "stopped", "stopped, 0 warnings"],
      ["logs a long step that did block", "blocked", "1 warning"]
    ])("%s", async (_title, name, output) => expect(await program.run(runtime, [name])).toBe(output))
  })
}
