// Random operations on a queue, checked after each one against a plain list.
import { Effect, Exit, Scope } from "effect"
import * as Idle from "effect-idle"
import { TestIdle } from "effect-idle/testing"
import { TestClock } from "effect/testing"
import * as fc from "fast-check"
import { expect, it } from "vitest"
import { expectNothingLeft } from "../support/basics.ts"

const kinds = [
  "push",
  "push",
  "unshift",
  "add",
  "add",
  "add",
  "close",
  "grant",
  "grant",
  "clear",
  "flush",
  "hide"
] as const
const operation = fc.record({ kind: fc.constantFrom(...kinds), priority: fc.nat(2), part: fc.nat(3), n: fc.nat(2) })
type Operation = typeof operation extends fc.Arbitrary<infer A> ? A : never

const check = Effect.fnUntraced(function* (operations: Array<Operation>) {
  const queue = yield* Idle.makeIdleQueue<number>({ ensureTasksRun: true, timeout: Infinity })
  const scopes = [0, 1, 2].map(() => Scope.makeUnsafe())
  const ran: Array<number> = []
  const expected: Array<number> = []
  let list: Array<{ id: number; priority: number; part?: number; scope?: number }> = []
  const take = (count: number) => {
    const taken = list.toSorted((a, b) => a.priority - b.priority).slice(0, count)
    expected.push(...taken.map((item) => item.id))
    list = list.filter((item) => !taken.includes(item))
  }

  for (const [id, { kind, n, part, priority }] of operations.entries()) {
    const task = Effect.sync(() => (ran.push(id), TestIdle.spendUnsafe(1)))
    if (kind === "push") {
      list.push({ id, priority })
      yield* queue.pushTask(task, { priority })
    } else if (kind === "unshift") {
      list.unshift({ id, priority })
      yield* queue.unshiftTask(task, { priority })
    } else if (kind === "add") {
      const index = list.findIndex((item) => item.part === part)
      list[index < 0 ? list.length : index] = { id, priority, part, scope: n }
      yield* Scope.provide(queue.add(part, task, { priority }), scopes[n]!)
    } else if (kind === "close") {
      list = list.filter((item) => item.scope !== n)
      yield* Scope.close(scopes[n]!, Exit.void)
      scopes[n] = Scope.makeUnsafe()
    } else if (kind === "grant") {
      take(n + 1)
      yield* TestIdle.grant(n + 1)
    } else if (kind === "clear") {
      list = []
      yield* queue.clearPendingTasks
    } else {
      take(Infinity)
      yield* kind === "flush" ? queue.runTasksImmediately : Effect.andThen(TestIdle.hide, TestIdle.show)
    }
    expect([ran, yield* queue.size, yield* queue.hasPendingTasks]).toEqual([expected, list.length, list.length > 0])
  }
  yield* queue.clearPendingTasks
  yield* TestIdle.grant()
  yield* expectNothingLeft
})

it("a queue behaves as a list that is sorted by priority", () =>
  fc.assert(
    fc.asyncProperty(fc.array(operation, { maxLength: 40, size: "max" }), (operations) =>
      check(operations).pipe(
        Effect.scoped,
        Effect.provide(TestIdle.layer),
        Effect.provide(TestClock.layer()),
        Effect.runPromise
      )
    ),
    { seed: 3, numRuns: 200 }
  ))
