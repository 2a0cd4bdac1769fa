// An HTTP server that works through a shared queue in its idle time. Start several: server.ts <redis url> [port]
import * as NodeRuntime from "@effect/platform-node/NodeRuntime"
import { withIdleScheduler } from "effect-idle"
import * as Console from "effect/Console"
import * as Effect from "effect/Effect"
import { pbkdf2Sync } from "node:crypto"
import { once } from "node:events"
import { createServer } from "node:http"
import type { AddressInfo } from "node:net"
import { inRedis, jobs } from "./jobs.ts"

const [url, port = "0"] = process.argv.slice(2)
if (url === undefined) throw new Error("Usage: server.ts <redis url> [port]")

const hash = (iterations: number): Buffer => pbkdf2Sync("text", "salt", iterations, 16, "sha256")

const work = Effect.fnUntraced(function* (rounds: number, { id }: { readonly id: string }) {
  yield* Console.log(`started ${id}`)
  for (let round = 0; round < rounds; round++) yield* Effect.sync(() => hash(200))
  yield* Console.log(`finished ${id}`)
})

const main = Effect.gen(function* () {
  const server = createServer((_request, response) => response.end(hash(3000).toString("hex")))
  yield* Effect.addFinalizer(() => Effect.sync(() => server.close().closeAllConnections()))
  yield* Effect.promise(() => once(server.listen(Number(port), "127.0.0.1"), "listening"))
  const queue = yield* jobs
  yield* Console.log(`listening ${(server.address() as AddressInfo).port}`)
  // Only the work is idle. `take` starts the fibers that claim jobs and recover expired locks, which must not wait behind
  // it. A busy server is slow to come back for another job, and so leaves them to the others. An interrupt puts the job
  // in hand back.
  return yield* Effect.forever(queue.take((rounds, job) => withIdleScheduler(work(rounds, job))))
})

main.pipe(Effect.scoped, Effect.provide(inRedis(url)), NodeRuntime.runMain)
