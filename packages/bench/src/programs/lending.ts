// A server whose handler only answers: lending.ts <port> <lends> <has a job>
// `/cpu` answers with the microseconds of CPU time that the process has used.
import { lendPriority, withIdleScheduler } from "effect-idle"
import * as Effect from "effect/Effect"
import { createServer } from "node:http"
import { work } from "../work.ts"

const [port, lends, hasJob] = process.argv.slice(2).map(Number) as [number, number, number]

/** Some hundredths of a millisecond, so that a slice holds several steps. */
const roundsInStep = 20_000

if (hasJob) Effect.runFork(withIdleScheduler(Effect.forever(Effect.sync(() => work(roundsInStep)))))

const cpuMicros = (): number => {
  const { system, user } = process.cpuUsage()
  return system + user
}

createServer(({ url }, response) => {
  const handler = Effect.sync(() => response.end(url === "/cpu" ? String(cpuMicros()) : "0"))
  Effect.runFork(lends ? lendPriority(handler) : handler)
}).listen(port, "127.0.0.1")
