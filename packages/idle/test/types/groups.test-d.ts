import { Effect, type Layer } from "effect"
import * as Idle from "effect-idle"
import * as IdleGroup from "effect-idle/IdleGroup"
import { expectTypeOf, it } from "vitest"

const group = IdleGroup.makeUnsafe({ name: "search" })

it("a group needs no scope, and changes no type of the work in it", () => {
  expectTypeOf(IdleGroup.make()).toEqualTypeOf<Effect.Effect<IdleGroup.IdleGroup>>()
  expectTypeOf(Effect.fail("no" as const).pipe(Idle.withIdleScheduler({ group }))).toEqualTypeOf<
    Effect.Effect<never, "no">
  >()
  expectTypeOf(Idle.layer({ group })).toEqualTypeOf<Layer.Layer<never>>()
  expectTypeOf(group.statusUnsafe().waitsFor).toEqualTypeOf<"nothing" | "idle time" | "its share" | "resume">()
})

it("a name is no group, and cannot be updated", () => {
  // @ts-expect-error
  Idle.withIdleScheduler({ group: "search" })
  // @ts-expect-error
  group.updateUnsafe({ name: "other" })
})
