import * as Effect from "effect/Effect"
import * as Fiber from "effect/Fiber"
import type * as Scope from "effect/Scope"

/** Runs an effect so that closing the scope interrupts it. The scope forgets it when it ends. */
export const untilScopeCloses = <A, E, R>(self: Effect.Effect<A, E, R>): Effect.Effect<A, E, R | Scope.Scope> =>
  Effect.acquireUseRelease(Effect.forkScoped(self, { startImmediately: true }), Fiber.join, Fiber.interrupt)
