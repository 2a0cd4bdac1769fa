// Measures one queue operation at one size: node queue.ts <operation> <count>
import * as Idle from "effect-idle"
import { IdleQueue } from "effect-idle/callback"
import * as Effect from "effect/Effect"
import * as Exit from "effect/Exit"
import * as Fiber from "effect/Fiber"
import * as Scope from "effect/Scope"
import { timed } from "../stats.ts"
import { heapUsed } from "./memory.ts"

/** `fill` queues the tasks, and `finish` gets rid of them. Both are timed. */
interface Steps {
  readonly fill: () => Promise<unknown>
  readonly finish: () => Promise<unknown>
}

const scope = Scope.makeUnsafe()
const run = <A>(effect: Effect.Effect<A, never, Scope.Scope>): Promise<A> =>
  Effect.runPromise(Scope.provide(effect, scope))
const queue = await run(Idle.makeIdleQueue<number>())
const plain = new IdleQueue()
const task = Effect.sync(() => {})

const times = (count: number, body: (index: number) => Effect.Effect<void, never, Scope.Scope>): Promise<void> => {
  let index = 0
  return run(Effect.whileLoop({ while: () => index < count, body: () => body(index++), step: () => {} }))
}

const drain = (): Promise<void> => run(queue.awaitEmpty)

const callbacks =
  (method: "pushTask" | "unshiftTask") =>
  (count: number): Steps => ({
    fill: async () => {
      for (let index = 0; index < count; index++) plain[method](() => {})
    },
    finish: () => new Promise((resolve) => plain.pushTask(resolve))
  })

const operations: Record<string, (count: number) => Steps> = {
  push: (count) => ({ fill: () => times(count, () => queue.pushTask(task)), finish: drain }),
  unshift: (count) => ({ fill: () => times(count, () => queue.unshiftTask(task)), finish: drain }),
  replace: (count) => ({ fill: () => times(2 * count, (index) => queue.add(index % count, task)), finish: drain }),
  cancel: (count) => {
    const scopes: Array<Scope.Closeable> = []
    return {
      fill: () => times(count, (index) => Scope.provide(queue.add(index, task), (scopes[index] = Scope.makeUnsafe()))),
      finish: () => times(count, (index) => Scope.close(scopes[index]!, Exit.void)).then(() => (scopes.length = 0))
    }
  },
  // The least that it costs to run a task as a fiber. With no queue, forks run whenever their parent yields.
  "bare fork": (count) => {
    const fork = Effect.asVoid(Effect.forkDetach(task))
    return {
      fill: () => times(count, () => fork),
      finish: () => run(Effect.flatMap(Effect.forkDetach(task), Fiber.join))
    }
  },
  "callback push": callbacks("pushTask"),
  "callback unshift": callbacks("unshiftTask")
}

const measure = async (count: number): Promise<object> => {
  const { fill, finish } = operations[process.argv[2]!]!(count)
  const before = await heapUsed()
  const filling = await timed(fill)
  // Waiting for a turn here would let tasks run.
  gc!()
  const full = process.memoryUsage().heapUsed
  const millis = filling + (await timed(finish))
  return { micros: (1000 * millis) / count, bytes: (full - before) / count, left: ((await heapUsed()) - before) / 1024 }
}

// Without a warm-up, compiling would count against the small size and flatter the ratio.
await measure(50_000)
console.log(JSON.stringify(await measure(Number(process.argv[3]))))
