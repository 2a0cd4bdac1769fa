import type * as Effect from "effect/Effect"
import { requireEffect } from "./internal/fiber/options.ts"
import * as TimeSlicing from "./internal/fiber/timeSlicing.ts"

/**
 * Runs work that somebody waits for. It has normal priority and needs no idle time, but gives the thread back about
 * every 2 ms. So do `forEach`, `IdleJson` and the other functions that are idle by themselves, inside it.
 *
 * ```ts
 * const answer = (report: Report) => withTimeSlicing(IdleJson.stringify(report))
 * ```
 */
export const withTimeSlicing = <A, E, R>(self: Effect.Effect<A, E, R>): Effect.Effect<A, E, R> => {
  requireEffect("effect", self)
  return TimeSlicing.withTimeSlicing(self)
}
