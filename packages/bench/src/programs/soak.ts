// Adds, replaces, cancels and interrupts work for 20 s in one scope, and samples the heap.
import * as Idle from "effect-idle"
import { cancelIdleCallback, IdleQueue, requestIdleCallback } from "effect-idle/callback"
import * as Effect from "effect/Effect"
import * as Fiber from "effect/Fiber"
import { heapUsed } from "./memory.ts"

const nothing = (): void => {}
const endless = Effect.forever(Effect.void)

const soak = Effect.gen(function* () {
  const queue = yield* Idle.makeIdleQueue<number>({ ensureTasksRun: true })
  const plain = new IdleQueue({ ensureTasksRun: true })
  const result: Record<string, number> = {}
  const start = performance.now()
  let cycles = 0
  for (const seconds of [5, 10, 15, 20]) {
    while (performance.now() - start < 1000 * seconds) {
      const fibers = [
        yield* Effect.forkChild(Idle.withIdleScheduler(endless)),
        yield* Effect.forkChild(Idle.whenIdle({ timeout: "1 hour", priority: 1 })),
        yield* Effect.forkChild(Idle.whileIdle({ while: Effect.succeed(true), body: Effect.void }))
      ]
      yield* Effect.scoped(Effect.andThen(queue.add(++cycles, endless), Idle.idleUntilUrgent(endless)))
      yield* Effect.replicateEffect(queue.add(-cycles, Effect.void), 2)
      yield* queue.pushTask(Effect.void)
      cancelIdleCallback(requestIdleCallback(nothing, { timeout: 3_600_000 }))
      plain.pushTask(nothing)
      if (cycles % 20 === 0) yield* queue.awaitEmpty
      else yield* Effect.yieldNow
      yield* Fiber.interruptAll(fibers)
    }
    result[`at${seconds}`] = (yield* Effect.promise(heapUsed)) / 1024
  }
  return { ...result, cycles }
})

console.log(JSON.stringify(await Effect.runPromise(Effect.scoped(soak))))
