// What is computed once lets go of its inputs.
import { setTimeout } from "node:timers/promises"
import { setFlagsFromString } from "node:v8"
import { runInNewContext } from "node:vm"
import { expect, it } from "@effect/vitest"
import { Context, Effect } from "effect"
import { idleUntilUrgent } from "effect-idle"
import { IdleValue } from "effect-idle/callback"

setFlagsFromString("--expose-gc")

const isFreed = async (reference: WeakRef<object>) => {
  for (let round = 0; round < 3; round++) {
    await setTimeout()
    runInNewContext("gc")()
  }
  return reference.deref() === undefined
}

const withInput = <A>(use: (rows: Array<number>) => A) => {
  const rows = [1, 2, 3]
  return [use(rows), new WeakRef(rows)] as const
}

it.each([
  [false, true],
  [undefined, false]
])("an IdleValue with keepInit %s: its input is freed: %s", async (keepInit, freed) => {
  const [value, input] = withInput((rows) => new IdleValue(() => rows.length, { keepInit }))
  expect([value.getValue(), await isFreed(input), value.getValue()]).toEqual([3, freed, 3])
})

const Rows = Context.Service<Array<number>>("Rows")

it.live("idleUntilUrgent frees what its effect held", () =>
  Effect.gen(function* () {
    const held: Array<WeakRef<object>> = []
    const result = yield* Effect.suspend(() => {
      const [effect, input] = withInput((rows) => Effect.sync(() => rows.length))
      held.push(input)
      return idleUntilUrgent(effect)
    })
    expect([yield* result, yield* Effect.promise(() => isFreed(held[0]!)), yield* result]).toEqual([3, true, 3])
  })
)

it.live("idleUntilUrgent frees the services that it was given", () =>
  Effect.gen(function* () {
    const held: Array<WeakRef<object>> = []
    const result = yield* Effect.suspend(() => {
      const make = idleUntilUrgent(Rows.useSync((rows) => rows.length))
      const [effect, input] = withInput((rows) => Effect.provideService(make, Rows, rows))
      held.push(input)
      return effect
    })
    expect([yield* result, yield* Effect.promise(() => isFreed(held[0]!)), yield* result]).toEqual([3, true, 3])
  })
)
