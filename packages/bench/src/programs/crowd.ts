// Measures a crowd of callers at two sizes: crowd.ts <name> <arrangement> <few> <many>
import * as Effect from "effect/Effect"
import type { Arrangement, CrowdName } from "../crowds.ts"
import { median } from "../stats.ts"
import type { Figures } from "../suite.ts"
import { work } from "../work.ts"
import { type Caller, crowds, type Work } from "./callers.ts"
import { heapUsed } from "./memory.ts"
import { watchThread } from "./thread.ts"

const [name, arrangement, few, many] = process.argv.slice(2) as [CrowdName, Arrangement, string, string]

/** A few microseconds, so that the library's cost for each caller shows. */
const roundsInStep = 1000

const sideBySide = (caller: Caller, count: number, step: Work): Work =>
  Effect.replicateEffect(
    Effect.suspend(() => caller(Effect.andThen(Effect.yieldNow, step))),
    count,
    { concurrency: "unbounded", discard: true }
  )

/** The yields keep the depth of the callers off the engine's stack, on the way in and out. Plain Effect needs that too. */
const nested = (caller: Caller, count: number, step: Work): Work => {
  if (count === 0) return Effect.void
  const inner = Effect.suspend(() => nested(caller, count - 1, step))
  return caller(Effect.all([Effect.yieldNow, step, inner, Effect.yieldNow], { discard: true }))
}

const arrange = arrangement === "nested" ? nested : sideBySide

/** Starts the callers, and gives a promise for their end. `onStep` is told how many have taken their step. */
const start = (count: number, onStep: (steps: number) => void = () => {}): Promise<void> => {
  let steps = 0
  const step = Effect.sync(() => {
    work(roundsInStep)
    onStep(++steps)
  })
  const program = Effect.flatMap(crowds[name], (caller) => arrange(caller, count, step))
  return Effect.runPromise(Effect.scoped(program)).then(() => {
    if (steps !== count) throw new Error(`${name} took ${steps} steps for ${count} callers`)
  })
}

/** Starting a crowd in one go is the caller's own block, so it counts in the time alone. */
const time = async (count: number): Promise<Figures> => {
  await heapUsed()
  const startedAt = performance.now()
  const ended = start(count)
  const starting = performance.now() - startedAt
  const { blockOutsideGc, job } = await watchThread(() => ended)
  return { job: starting + job!, block: blockOutsideGc! }
}

/** The most that a full collection leaves at the first, the middle and the last caller's step. */
const megabytes = async (count: number): Promise<number> => {
  const before = await heapUsed()
  let peak = before
  await start(count, (steps) => {
    if (steps !== 1 && steps !== count >> 1 && steps !== count) return
    gc!()
    peak = Math.max(peak, process.memoryUsage().heapUsed)
  })
  return (peak - before) / 1e6
}

// Without a warm-up, compiling would count against the small crowd and flatter the ratio.
await start(Number(many))
const small = [await time(Number(few)), await time(Number(few)), await time(Number(few))]
console.log(
  JSON.stringify({
    jobSmall: median(small.map(({ job }) => job!)),
    blockSmall: median(small.map(({ block }) => block!)),
    ...(await time(Number(many))),
    megabytesSmall: await megabytes(Number(few)),
    megabytes: await megabytes(Number(many))
  })
)
