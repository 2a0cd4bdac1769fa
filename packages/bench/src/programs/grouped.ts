// The same job in a group and in none: grouped.ts <kind of step>
import { type IdleOptions, withIdleScheduler } from "effect-idle"
import * as IdleGroup from "effect-idle/IdleGroup"
import * as Effect from "effect/Effect"
import type { StepKind } from "../groups.ts"
import { median, timed } from "../stats.ts"
import { calibrate, work } from "../work.ts"

/** Each job takes 50 to 100 ms. */
const sizes: Record<StepKind, { readonly steps: number; readonly stepMillis: number }> = {
  "empty steps": { steps: 1_000_000, stepMillis: 0 },
  "steps of 0.05 ms": { steps: 1000, stepMillis: 0.05 }
}

/** The difference is smaller than the machine's drift, so many short jobs take turns in one process. */
const [warmUpPairs, pairs] = [4, 20]

const { stepMillis, steps } = sizes[process.argv[2] as StepKind]
const rounds = Math.round(stepMillis * calibrate())
const step = rounds > 0 ? Effect.sync(() => work(rounds)) : Effect.sync(() => 0)
const job = Effect.gen(function* () {
  for (let left = steps; left > 0; left--) yield* step
})

const time = (options: IdleOptions): Promise<number> => timed(() => Effect.runPromise(withIdleScheduler(options)(job)))

const group = IdleGroup.makeUnsafe({ name: "benchmark" })
const alone: Array<number> = []
const grouped: Array<number> = []
for (let pair = 0; pair < warmUpPairs + pairs; pair++) {
  alone.push(await time({}))
  grouped.push(await time({ group }))
}

const counted = (values: Array<number>): number => median(values.slice(warmUpPairs))
const ratios = grouped.map((millis, pair) => millis / alone[pair]!)
console.log(JSON.stringify({ alone: counted(alone), grouped: counted(grouped), ratio: counted(ratios) }))
