/**
 * `effect/Array`'s functions, split into slices of idle time. They take the priority and timeout of the idle work
 * around them, can be interrupted, and never change their input.
 *
 * They do not copy an array first. Its length is read at the start and each element when its turn comes, so a change
 * in between is seen, elements added later are not, and the function stops early if the array shrinks. `sort` reads
 * all elements before it compares any.
 */
import type { NonEmptyArray, ReadonlyArray as Arr } from "effect/Array"
import * as Effect from "effect/Effect"
import { dual } from "effect/Function"
import type * as Option from "effect/Option"
import type { Order } from "effect/Order"
import { isIterable } from "effect/Predicate"
import type { ReadonlyRecord } from "effect/Record"
import { invalid, requireFunction } from "./internal/core/options.ts"
import { collect } from "./internal/work/collect.ts"
import { slicedInPlace } from "./internal/work/inPlace.ts"
import * as Loops from "./internal/work/loops.ts"
import { type Pace, sliced, type Work } from "./internal/work/sliced.ts"

const run = <A>(self: unknown, name: string, f: unknown, work: (pace: Pace) => Work<A>): Effect.Effect<A> => {
  if (!isIterable(self)) throw invalid("self", "iterable", self)
  requireFunction(name, f)
  // Any other iterable has an iterator, which an interrupt must close.
  return Array.isArray(self) ? slicedInPlace(work, Effect.succeed) : sliced(work)
}

/**
 * Transforms each element. Holes stay holes.
 *
 * ```ts
 * const rows = yield* IdleArray.map(lines, parseRow)
 * ```
 */
export const map: {
  <S extends ReadonlyArray<unknown>, B>(
    f: (a: Arr.Infer<S>, index: number) => B
  ): (self: S) => Effect.Effect<Arr.With<S, B>>
  <S extends ReadonlyArray<unknown>, B>(
    self: S,
    f: (a: Arr.Infer<S>, index: number) => B
  ): Effect.Effect<Arr.With<S, B>>
} = /* @__PURE__ */ dual(2, <A, B>(self: ReadonlyArray<A>, f: (a: A, index: number) => B) => {
  if (!Array.isArray(self)) throw invalid("self", "an array", self)
  return run(self, "f", f, (pace) => Loops.map(pace, self, f))
})

/** Keeps the elements that pass a test. */
export const filter: {
  <A, B extends A>(refinement: (a: NoInfer<A>, index: number) => a is B): (self: Iterable<A>) => Effect.Effect<Array<B>>
  <A>(predicate: (a: NoInfer<A>, index: number) => boolean): (self: Iterable<A>) => Effect.Effect<Array<A>>
  <A, B extends A>(self: Iterable<A>, refinement: (a: A, index: number) => a is B): Effect.Effect<Array<B>>
  <A>(self: Iterable<A>, predicate: (a: A, index: number) => boolean): Effect.Effect<Array<A>>
} = /* @__PURE__ */ dual(2, <A>(self: Iterable<A>, predicate: (a: A, index: number) => boolean) =>
  run(self, "predicate", predicate, (pace) => collect(pace, self, predicate))
)

/** Folds the elements from the front, skipping holes. */
export const reduce: {
  <B, A>(b: B, f: (b: B, a: A, index: number) => B): (self: Iterable<A>) => Effect.Effect<B>
  <A, B>(self: Iterable<A>, b: B, f: (b: B, a: A, index: number) => B): Effect.Effect<B>
} = /* @__PURE__ */ dual(3, <A, B>(self: Iterable<A>, b: B, f: (b: B, a: A, index: number) => B) =>
  run(self, "f", f, (pace) => Loops.reduce(pace, self, b, f))
)

/** Calls a plain function for each element, skipping holes. */
export const forEach: {
  <A>(f: (a: A, index: number) => void): (self: Iterable<A>) => Effect.Effect<void>
  <A>(self: Iterable<A>, f: (a: A, index: number) => void): Effect.Effect<void>
} = /* @__PURE__ */ dual(2, <A>(self: Iterable<A>, f: (a: A, index: number) => void) =>
  run(self, "f", f, (pace) => Loops.forEach(pace, self, f))
)

interface FindIndex {
  <A>(predicate: (a: NoInfer<A>, index: number) => boolean): (self: Iterable<A>) => Effect.Effect<Option.Option<number>>
  <A>(self: Iterable<A>, predicate: (a: A, index: number) => boolean): Effect.Effect<Option.Option<number>>
}

/** The index of the first element that passes a test. It reads no further. */
export const findFirstIndex: FindIndex = /* @__PURE__ */ dual(
  2,
  <A>(self: Iterable<A>, predicate: (a: A, index: number) => boolean) =>
    run(self, "predicate", predicate, (pace) => Loops.findFirstIndex(pace, self, predicate))
)

/** The index of the last element that passes a test. */
export const findLastIndex: FindIndex = /* @__PURE__ */ dual(
  2,
  <A>(self: Iterable<A>, predicate: (a: A, index: number) => boolean) =>
    run(self, "predicate", predicate, (pace) => Loops.findLastIndex(pace, self, predicate))
)

/** Groups the elements by a key, keeping their order. */
export const groupBy: {
  <A, K extends string | symbol>(
    f: (a: A) => K
  ): (self: Iterable<A>) => Effect.Effect<ReadonlyRecord.GroupByResult<K, NonEmptyArray<A>>>
  <A, K extends string | symbol>(
    self: Iterable<A>,
    f: (a: A) => K
  ): Effect.Effect<ReadonlyRecord.GroupByResult<K, NonEmptyArray<A>>>
} = /* @__PURE__ */ dual(2, <A>(self: Iterable<A>, f: (a: A) => string | symbol) =>
  run(self, "f", f, (pace) => Loops.groupBy(pace, self, f))
)

/**
 * A sorted copy. Equal elements keep their order.
 *
 * ```ts
 * const sorted = yield* IdleArray.sort(rows, Order.mapInput(Order.Number, (row: Row) => row.time))
 * ```
 */
export const sort: {
  <B>(order: Order<B>): <S extends Iterable<B>>(self: S) => Effect.Effect<Arr.With<S, Arr.Infer<S>>>
  <S extends Iterable<unknown>>(self: S, order: Order<Arr.Infer<S>>): Effect.Effect<Arr.With<S, Arr.Infer<S>>>
} = /* @__PURE__ */ dual(2, <A>(self: Iterable<A>, order: Order<A>) =>
  run(self, "order", order, (pace) => Loops.sort(pace, self, order))
)
