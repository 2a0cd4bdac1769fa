// Adds jobs to the shared queue, and prints their ids: offer.ts <redis url> [count] [rounds]
import * as NodeRuntime from "@effect/platform-node/NodeRuntime"
import * as Console from "effect/Console"
import * as Effect from "effect/Effect"
import { inRedis, jobs } from "./jobs.ts"

const [url, count = "100", rounds = "1000"] = process.argv.slice(2)
if (url === undefined || !/^\d+ \d+$/.test(`${count} ${rounds}`)) {
  throw new Error("Usage: offer.ts <redis url> [count] [rounds]")
}

const main = Effect.gen(function* () {
  const queue = yield* jobs
  for (let job = 0; job < Number(count); job++) yield* Console.log(yield* queue.offer(Number(rounds)))
})

main.pipe(Effect.provide(inRedis(url)), NodeRuntime.runMain)
