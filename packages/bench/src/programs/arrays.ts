// Times one IdleArray function against the native method, on a million elements: node arrays.ts <case>
import * as IdleArray from "effect-idle/IdleArray"
import * as Effect from "effect/Effect"
import type { Order } from "effect/Order"
import { PerformanceObserver } from "node:perf_hooks"
import { timed } from "../stats.ts"
import { calibrate, work } from "../work.ts"
import { heapUsed } from "./memory.ts"

let seed = 1
const random = (): number => (seed = (seed * 48271) % 2147483647) / 2147483647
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

/** Each callback of the library starts in an immediate or a timer, so timing those times its blocks. */
const timeBlocks = (blocks: Array<[number, number]>): void => {
  for (const name of ["setImmediate", "setTimeout"] as const) {
    const real = globalThis[name] as (callback: () => void, millis?: number) => unknown
    const wrapped: typeof real = (callback, millis) =>
      real(() => {
        const start = performance.now()
        callback()
        blocks.push([start, performance.now()])
      }, millis)
    Object.assign(globalThis, { [name]: wrapped })
  }
}

const collections: Array<PerformanceEntry> = []
const blocks: Array<[number, number]> = []
const nativeMillis = await timedAfterGc(native)
new PerformanceObserver((list) => collections.push(...list.getEntries())).observe({ entryTypes: ["gc"] })
timeBlocks(blocks)
const idleMillis = await timedAfterGc(() => Effect.runPromise(idle))
await new Promise((resolve) => setTimeout(resolve, 20))

const collecting = (start: number, end: number): number =>
  collections.reduce(
    (sum, entry) =>
      sum + Math.max(0, Math.min(end, entry.startTime + entry.duration) - Math.max(start, entry.startTime)),
    0
  )
const lengths = blocks.map(([start, end]) => end - start - collecting(start, end)).sort((a, b) => b - a)
// What the engine takes to allocate the result is the floor for the longest block.
const allocation = await timedAfterGc(() => ([0.5].length = 1_000_000))
console.log(
  JSON.stringify({ native: nativeMillis, idle: idleMillis, block: lengths[0], second: lengths[1], allocation })
)
