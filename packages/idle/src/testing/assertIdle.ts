import type * as Duration from "effect/Duration"
import { optionalMillis } from "../internal/fiber/options.ts"
import { addAssertFuncs, type AssertScope } from "./addAssertFuncs.ts"
import type { Snapshot } from "./TestIdle.ts"

type Check<Args extends Array<unknown> = []> = (snapshot: Snapshot, ...args: [...Args, message?: string]) => void

export interface AssertIdle {
  /** No work waits for idle time. */
  nothingPending: Check
  hasPending: Check
  pendingCount: Check<[count: number]>
  /** No request, timer or listener is open on the host. */
  nothingArmed: Check
  noSliceLongerThan: Check<[limit: Duration.Input]>
  /** Some task ran because its timeout had passed. */
  timedOut: Check
  notTimedOut: Check
  /** Nothing has been reported as an uncaught error. */
  noErrors: Check
}

function is(this: AssertScope, expected: number): AssertScope {
  return this.check(this.context.value === expected, "be", expected)
}

function isZero(this: AssertScope): AssertScope {
  return is.call(this, 0)
}

function isAtMost(this: AssertScope, limit: Duration.Input): AssertScope {
  const millis = optionalMillis("limit", limit) ?? NaN
  // Fractions of a millisecond add up with rounding errors.
  return this.check((this.context.value as number) <= millis + 1e-6, "be at most", millis)
}

/**
 * Checks on a `TestIdle.snapshot`. They throw an `AssertionError`, so they work in any test runner.
 *
 * ```ts
 * assertIdle.noSliceLongerThan(yield* TestIdle.snapshot, "2 millis")
 * ```
 */
export const assertIdle: AssertIdle = addAssertFuncs(
  {},
  {
    nothingPending: { expr: "pending", scopeFn: isZero },
    hasPending: { alias: "nothingPending", not: true },
    pendingCount: { expr: "pending", scopeFn: is, nArgs: 2 },
    nothingArmed: { expr: "armed", scopeFn: isZero },
    noSliceLongerThan: { expr: "longestSlice", scopeFn: isAtMost, nArgs: 2 },
    notTimedOut: { expr: "timeouts", scopeFn: isZero },
    timedOut: { alias: "notTimedOut", not: true },
    noErrors: { expr: "errors.length", scopeFn: isZero }
  }
)
