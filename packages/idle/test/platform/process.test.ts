import { isMissing } from "@effect-idle/harness/find"
import { compile, type RuntimeName, runtimes } from "@effect-idle/harness/runtimes"
import { afterAll, describe, expect, it } from "vitest"

const program = await compile(new URL("fixtures/process.ts", import.meta.url))
afterAll(program.remove)

// A process that a 60 s timer keeps alive fails, because `run` ends it after 30 s.
for (const runtime of Object.keys(runtimes) as Array<RuntimeName>) {
  describe.skipIf(isMissing(runtime, runtimes[runtime]))(runtime, () => {
    it.each([
      ["exits after an import", "import", "imported"],
      ["exits when its work is finished", "finish", "finished"],
      ["exits when work with a 60 s timeout is cancelled", "cancel", "cancelled"],
      ["waits for a pending whenIdle", "wait", "waited"],
      ["waits for pending callbacks, but not for cancelled or unref'd ones", "callbacks", "waited"],
      ["imports while timers throw, and runs the work later", "refused", "early\nlate"],
      ["yields when the clock moves only between tasks", "frozen", "yielded"],
      ["is not idle while other work needs the thread", "busy", "after 200 turns"],
      ["hears a socket within a few slices", "socket", "promptly"],
      ["keeps the AsyncLocalStorage stores of 20 requests apart", "stores", "20 saw their own"]
    ])("%s", async (_title, name, output) => expect(await program.run(runtime, [name])).toBe(output))
  })
}
