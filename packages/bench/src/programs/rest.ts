// What the library costs while it has nothing to do, or may do nothing: rest.ts <case>
import { withIdleScheduler } from "effect-idle"
import * as Effect from "effect/Effect"
import { createHook } from "node:async_hooks"
import { setTimeout } from "node:timers/promises"

const seconds = 1
const job = Effect.forever(Effect.void).pipe(withIdleScheduler({ timeout: Infinity }))

/** Other work in every turn of the event loop. It sleeps, so that the CPU time is the library's. */
let turns = 0
const busy = (): void => {
  turns++
  Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 1)
  setImmediate(busy)
}

const name = process.argv[2]!
if (name === "after a job") await Effect.runPromise(Effect.timeoutOption(job, 100))
if (name.startsWith("busy")) busy()
if (name === "busy, with a job waiting") Effect.runFork(job)
await setTimeout(500)

let callbacks = 0
createHook({ init: (_id, type) => void (callbacks += Number(type === "Timeout" || type === "Immediate")) }).enable()
turns = 0
const before = process.cpuUsage()
await setTimeout(1000 * seconds)
const { system, user } = process.cpuUsage(before)
console.log(JSON.stringify({ cpu: (user + system) / 10_000 / seconds, callbacks: (callbacks - turns - 1) / seconds }))
process.exit()
