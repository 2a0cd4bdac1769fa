// Runs against the source, with no build: pnpm scratch scratchpad/example.ts
// Git ignores any other file that you put in this folder.
import * as Idle from "effect-idle"
import * as Effect from "effect/Effect"

const job = Effect.forEach(["a", "b", "c"], (item) => Effect.log(`idle: ${item}`))

await Effect.runPromise(
  Effect.all([Idle.withIdleScheduler(job), Effect.log("normal work goes first")], { concurrency: 2 })
)
