import type { ReadonlyArray } from "effect/Array"
import * as Effect from "effect/Effect"
import { constVoid, dual } from "effect/Function"
import { isIterable } from "effect/Predicate"
import type { Concurrency } from "effect/Types"
import { invalid, optionalBoolean, optionalNumber, requireFunction, requireOptions } from "./internal/core/options.ts"
import { hostFor } from "./internal/fiber/hostFor.ts"
import { schedulerOf } from "./internal/fiber/scheduler.ts"
import { forEachConcurrently } from "./internal/work/concurrent.ts"
import { type OnProgress, optionalOnProgress, startProgress } from "./internal/work/progress.ts"
import { idleByItself } from "./internal/work/sliced.ts"

export type { OnProgress } from "./internal/work/progress.ts"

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

export interface ForEachOptions<Discard extends boolean = boolean> {
  readonly concurrency?: Concurrency | undefined
  readonly discard?: Discard | undefined
  /** Is told how many elements are done, at most once in 16 ms, and at the end. */
  readonly onProgress?: OnProgress | undefined
}

const sizeOf = (self: Iterable<unknown>): number | undefined => {
  // A string's length counts code units, and not the characters that it yields.
  if (typeof self === "string") return undefined
  const { length, size = length } = self as { readonly length?: unknown; readonly size?: unknown }
  return typeof size === "number" ? size : undefined
}

/** Runs `loop` with an `f` that counts its successes. */
const withProgress = <A, B, E, R, Out>(
  self: Iterable<A>,
  f: (a: A, index: number) => Effect.Effect<B, E, R>,
  onProgress: OnProgress,
  loop: (counted: typeof f) => Effect.Effect<Out, E, R>
): Effect.Effect<Out, E, R> =>
  Effect.withFiber((fiber) => {
    const progress = startProgress(onProgress, hostFor(schedulerOf(fiber)?.settings, fiber).now)
    const total = sizeOf(self)
    let done = 0
    const count = (value: B): B => {
      done++
      progress.update(done, total)
      return value
    }
    return Effect.tap(
      loop((a, index) => Effect.map(f(a, index), count)),
      () => Effect.sync(() => progress.end(done, total))
    )
  })

const checkOptions = (options: ForEachOptions | undefined) => {
  requireOptions(options)
  const concurrency = options?.concurrency === "unbounded" ? Infinity : options?.concurrency
  return {
    concurrency: optionalNumber("concurrency", concurrency, 'a number or "unbounded"') ?? 1,
    discard: optionalBoolean("discard", options?.discard) ?? false,
    onProgress: optionalOnProgress(options?.onProgress)
  }
}

/**
 * `Effect.forEach` in idle time. It is sliced even when `f` returns ready values, and it starts concurrent fibers a
 * slice's worth at a time.
 *
 * ```ts
 * const users = yield* forEach(rows, (row) => decodeUser(row), { onProgress: (done, total) => show(done, total) })
 * ```
 */
export const forEach: {
  <A, B, E, R, S extends Iterable<A> = Iterable<A>, const Discard extends boolean = false>(
    f: (a: A, index: number) => Effect.Effect<B, E, R>,
    options?: ForEachOptions<Discard>
  ): (
    self: [S] extends [never] ? Iterable<A> : S
  ) => Effect.Effect<Discard extends false ? ReadonlyArray.With<S, B> : void, E, R>
  <B, E, R, S extends Iterable<unknown>, const Discard extends boolean = false>(
    self: S,
    f: (a: ReadonlyArray.Infer<S>, index: number) => Effect.Effect<B, E, R>,
    options?: ForEachOptions<Discard>
  ): Effect.Effect<Discard extends false ? ReadonlyArray.With<S, B> : void, E, R>
} = /* @__PURE__ */ dual(
  (args) => {
    const isDataFirst = typeof args[0] !== "function" || typeof args[1] === "function"
    // `dual` would check the options only when the elements come.
    if (!isDataFirst) checkOptions(args[1] as ForEachOptions | undefined)
    return isDataFirst
  },
  <A, B, E, R>(
    self: Iterable<A>,
    f: (a: A, index: number) => Effect.Effect<B, E, R>,
    options?: ForEachOptions
  ): Effect.Effect<Array<B> | void, E, R> => {
    if (typeof self !== "string" && !isIterable(self)) throw invalid("self", "iterable", self)
    requireFunction("f", f)
    const { concurrency, discard, onProgress } = checkOptions(options)
    // In turn, Effect takes a step for each element, whatever `f` returns.
    const loop = (each: typeof f): Effect.Effect<Array<B> | void, E, R> =>
      concurrency <= 1 ? Effect.forEach(self, each, options) : forEachConcurrently(self, each, concurrency, discard)
    return idleByItself(onProgress ? withProgress(self, f, onProgress, loop) : loop(f))
  }
)
