/** Somebody waits for a body or a message. So its work is idle inside idle work, and otherwise time-sliced. */
import * as Effect from "effect/Effect"
import * as Exit from "effect/Exit"
import * as Fiber from "effect/Fiber"
import { Scheduler } from "effect/Scheduler"
import type { AST, ParseOptions } from "effect/SchemaAST"
import { memoize } from "../core/memoize.ts"
import type { AnyFiber } from "../effect/fiber.ts"
import { hostFor } from "../fiber/hostFor.ts"
import { CurrentJob } from "../fiber/member.ts"
import { schedulerOf } from "../fiber/scheduler.ts"
import { WithoutIdle } from "../fiber/settings.ts"
import { withTimeSlicing } from "../fiber/timeSlicing.ts"
import type { Parsed } from "../schema/checkpoints.ts"
import { slicedParserOf } from "../schema/parser.ts"

type Priority = <A, E, R>(self: Effect.Effect<A, E, R>) => Effect.Effect<A, E, R>

/** `runSync` cannot wait for a slice, so there the work goes straight on. */
export const withCallersPriority: Priority = (self) =>
  Effect.withFiber((fiber) => {
    if (schedulerOf(fiber)) return self
    const isSync = fiber.getRef(Scheduler).executionMode === "sync"
    return isSync ? Effect.provideService(self, WithoutIdle, true) : withTimeSlicing(self)
  })

/** Gives effects the priority that this fiber has now, in whichever fiber they run. */
export const priorityOf = (fiber: AnyFiber): Priority => {
  const scheduler = schedulerOf(fiber)
  if (!scheduler) return withTimeSlicing
  return (self) =>
    Effect.withFiber((runner) => (schedulerOf(runner) ? self : Effect.provideService(self, Scheduler, scheduler)))
}

/** Runs a schema with its caller's priority. Like Schema's own parsers, it begins when it is called. */
export const parseForCaller = (ast: AST, input: unknown, options: ParseOptions | undefined): Parsed => {
  const fiber = Fiber.getCurrent()
  if (!fiber) return Effect.suspend(() => parseForCaller(ast, input, options))
  const parser = slicedParserOf(ast)
  const begun = fiber.getRef(CurrentJob) ? parser.parse(input, options, fiber) : parser.begin(input, options, fiber)
  return Exit.isExit(begun) ? begun : withCallersPriority(begun)
}

/** A fiber parses small messages at once for this long, which is a slice of time-sliced work. */
const burstMillis = 2

interface Burst {
  readonly now: () => number
  start: number
}

const burstOf = /* @__PURE__ */ memoize((fiber: AnyFiber): Burst => {
  const { now } = hostFor(undefined, fiber)
  return { now, start: now() }
})

/** `parseForCaller` for a fiber that may have many small messages ready, which together would be one long block. */
export const parseOneOfMany = (ast: AST, input: unknown, options: ParseOptions | undefined): Parsed => {
  const fiber = Fiber.getCurrent()
  const burst = fiber && !fiber.getRef(CurrentJob) ? burstOf(fiber) : undefined
  if (!burst || burst.now() - burst.start < burstMillis) return parseForCaller(ast, input, options)
  const afterTurn = Effect.suspend(() => {
    burst.start = burst.now()
    return parseForCaller(ast, input, options)
  })
  return withCallersPriority(Effect.andThen(Effect.yieldNow, afterTurn))
}
