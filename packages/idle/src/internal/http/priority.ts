/** Somebody waits for a body or a message. So its work is idle inside idle work, and otherwise time-sliced. */
import * as Effect from "effect/Effect"
import * as Exit from "effect/Exit"
import { Scheduler } from "effect/Scheduler"
import type { AST, ParseOptions } from "effect/SchemaAST"
import type { AnyFiber } from "../fiber/member.ts"
import { schedulerOf } from "../fiber/scheduler.ts"
import { withTimeSlicing } from "../fiber/timeSlicing.ts"
import type { Report } from "../progress.ts"
import type { Parsed } from "../schema/checkpoints.ts"
import { slicedParserOf } from "../schema/parser.ts"

type Priority = <A, E, R>(self: Effect.Effect<A, E, R>) => Effect.Effect<A, E, R>

/** Time slicing costs a turn of the event loop. A schema that ends within this time, as for any small body, needs none. */
const headStartMillis = 0.25

export const withCallersPriority: Priority = (self) =>
  Effect.withFiber((fiber) => (schedulerOf(fiber) ? self : withTimeSlicing(self)))

/** Gives effects the priority that this fiber has now, in whichever fiber they run. */
export const priorityOf = (fiber: AnyFiber): Priority => {
  const scheduler = schedulerOf(fiber)
  if (!scheduler) return withTimeSlicing
  return (self) =>
    Effect.withFiber((runner) => (schedulerOf(runner) ? self : Effect.provideService(self, Scheduler, scheduler)))
}

/** Runs a schema with its caller's priority. */
export const parseForCaller = (
  ast: AST,
  input: unknown,
  options: ParseOptions | undefined,
  report?: Report
): Parsed => {
  const parser = slicedParserOf(ast)
  if (report) return withCallersPriority(Effect.map(parser.parseReporting(input, options, report), ([value]) => value))
  return Effect.withFiber((fiber) => {
    // `runSync` cannot wait for a slice.
    if (fiber.cache.scheduler.executionMode === "sync") return parser.whole(input, options)
    const begun = parser.parse(input, options, fiber, headStartMillis)
    return Exit.isExit(begun) ? begun : withCallersPriority(begun)
  })
}
