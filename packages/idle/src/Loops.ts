import * as Effect from "effect/Effect"
import { constVoid, dual } from "effect/Function"
import { isIterable } from "effect/Predicate"
import type { Concurrency } from "effect/Types"
import { invalid, optionalNumber, requireFunction, requireOptions } from "./internal/core/options.ts"
import { forEachConcurrently } from "./internal/concurrent.ts"
import { idleByItself } from "./internal/sliced.ts"

/**
 * The place in a plain loop where idle work may wait for its next slice. `Effect.gen` runs effects that are already
 * values, such as Schema's results, without asking the scheduler. This one it asks about.
 *
 * ```ts
 * for (const row of rows) {
 *   index.add(row)
 *   yield* checkpoint
 * }
 * ```
 */
export const checkpoint: Effect.Effect<void> = /* @__PURE__ */ Effect.sync(constVoid)

/**
 * `Effect.forEach` in idle time. It is sliced even when `f` returns ready values, and it starts concurrent fibers a
 * slice's worth at a time.
 *
 * ```ts
 * const users = yield* forEach(rows, (row) => decodeUser(row))
 * ```
 */
export const forEach: typeof Effect.forEach = /* @__PURE__ */ dual(
  (args) => typeof args[0] !== "function" || typeof args[1] === "function",
  <A, B, E, R>(
    self: Iterable<A>,
    f: (a: A, index: number) => Effect.Effect<B, E, R>,
    options?: { readonly concurrency?: Concurrency | undefined; readonly discard?: boolean | undefined }
  ): Effect.Effect<Array<B> | void, E, R> => {
    if (typeof self !== "string" && !isIterable(self)) throw invalid("self", "iterable", self)
    requireFunction("f", f)
    requireOptions(options)
    const given = options?.concurrency === "unbounded" ? Infinity : options?.concurrency
    const concurrency = optionalNumber("concurrency", given, 'a number or "unbounded"') ?? 1
    // In turn, Effect takes a step for each element, whatever `f` returns.
    return idleByItself(
      concurrency <= 1
        ? Effect.forEach(self, f, options)
        : forEachConcurrently(self, f, concurrency, !!options?.discard)
    )
  }
)
