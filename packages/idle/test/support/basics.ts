import { it } from "@effect/vitest"
import { Effect, type Fiber, type Scope } from "effect"
import { assertIdle, TestIdle } from "effect-idle/testing"

/** A test on the fake host. It gets an empty event log. */
export const test = (
  name: string,
  body: (log: Array<unknown>) => Generator<Effect.Effect<unknown, unknown, Scope.Scope>, unknown, never>
) => it.effect(name, () => Effect.gen(() => body([])).pipe(Effect.scoped, Effect.provide(TestIdle.layer)))

export const note = (log: Array<unknown>, entry: unknown) => Effect.sync(() => void log.push(entry))

/** `count` steps of `millis` each. */
export const steps = (count: number, millis: number, each: Effect.Effect<unknown> = Effect.void) =>
  Effect.forEach(Array.from({ length: count }), () => Effect.andThen(each, TestIdle.spend(millis)), { discard: true })

export const endless = (step: Effect.Effect<unknown>) => Effect.forever(step, { disableYield: true })

export const start = <A, E, R>(effect: Effect.Effect<A, E, R>) => Effect.forkChild(effect, { startImmediately: true })

/** Lets normal work run, and grants no idle time. */
export const settle = Effect.asVoid(TestIdle.snapshot)

export const isDone = (fiber: Fiber.Fiber<unknown, unknown>) => fiber.pollUnsafe() !== undefined

export const expectNothingLeft = Effect.map(TestIdle.snapshot, (snapshot) => {
  assertIdle.nothingPending(snapshot)
  assertIdle.nothingArmed(snapshot)
  assertIdle.noErrors(snapshot)
})

export const finalizerCount = ({ state }: Scope.Scope) =>
  state._tag === "Open" ? (state.finalizers?.size ?? Number(state.finalizer !== undefined)) : 0
