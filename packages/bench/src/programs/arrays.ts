// Times one IdleArray function against the native method, on a million elements: node arrays.ts <case>
import * as IdleArray from "effect-idle/IdleArray"
import * as Effect from "effect/Effect"
import type { Order } from "effect/Order"
import { seededRandom } from "../random.ts"
import { timed } from "../stats.ts"
import { calibrate, work } from "../work.ts"
import { heapUsed } from "./memory.ts"
import { watchThread } from "./thread.ts"

const random = seededRandom()
const make = <A>(element: () => A): Array<A> => Array.from({ length: 1_000_000 }, element)

type Case = readonly [native: () => unknown, idle: Effect.Effect<unknown>]

const sorting = <A>(input: Array<A>, order: Order<A>): Case => [
  () => input.toSorted(order),
  IdleArray.sort(input, order)
]

const cases: Record<string, () => Case> = {
  "sort numbers": () => sorting(make(random), (a, b) => (a < b ? -1 : a > b ? 1 : 0)),
  "sort objects by a string": () =>
    sorting(
      make(() => ({ name: random().toString(36) })),
      (a, b) => (a.name < b.name ? -1 : a.name > b.name ? 1 : 0)
    ),
  "map, 1 µs each": () => {
    const input = make(random)
    const rounds = Math.round(calibrate() / 1000)
    const f = (value: number): number => value + work(rounds)
    return [() => input.map(f), IdleArray.map(input, f)]
  },
  "filter, 1 µs each": () => {
    const input = make(random)
    const rounds = Math.round(calibrate() / 1000)
    const f = (value: number): boolean => work(rounds) + value !== 0
    return [() => input.filter(f), IdleArray.filter(input, f)]
  }
}

const [native, idle] = cases[process.argv[2]!]!()

const timedAfterGc = (run: () => unknown): Promise<number> => heapUsed().then(() => timed(run))

const nativeMillis = await timedAfterGc(native)
await heapUsed()
const figures = await watchThread(() => Effect.runPromise(idle))
// What the engine takes to allocate the result is the floor for the longest block.
const allocation = await timedAfterGc(() => ([0.5].length = 1_000_000))
console.log(JSON.stringify({ ...figures, native: nativeMillis, allocation }))
