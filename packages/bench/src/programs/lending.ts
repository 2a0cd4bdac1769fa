// A server whose handler only answers: lending.ts <port> <has a job>
// After `/lend` the handler runs under `lendPriority`, and after `/plain` it does not.
import { lendPriority, withIdleScheduler } from "effect-idle"
import * as Effect from "effect/Effect"
import { createServer } from "node:http"
import { work } from "../work.ts"

const [port, hasJob] = process.argv.slice(2).map(Number) as [number, number]

/** Some hundredths of a millisecond, so that a slice holds several steps. */
const roundsInStep = 20_000

if (hasJob) Effect.runFork(withIdleScheduler(Effect.forever(Effect.sync(() => work(roundsInStep)))))

let lends = false

createServer(({ url }, response) => {
  if (url !== "/") lends = url === "/lend"
  const handler = Effect.sync(() => response.end("0"))
  Effect.runFork(lends ? lendPriority(handler) : handler)
}).listen(port, "127.0.0.1")
