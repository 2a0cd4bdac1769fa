/** Searches by strict equality, on anything with a length. */
import { dual } from "effect/Function"
import * as Option from "effect/Option"
import { invalid, requireOptions } from "./internal/core/options.ts"

export interface SearchOptions {
  /** Where the search starts. A negative index counts from the end. */
  readonly from?: number | undefined
}

type Search = <A>(arrayLike: ArrayLike<A>, value: A, fromIndex?: number) => number

const search = (
  method: "indexOf" | "lastIndexOf",
  arrayLike: ArrayLike<unknown>,
  value: unknown,
  fromIndex: number | undefined
): number => {
  if (arrayLike === null || arrayLike === undefined) throw invalid("arrayLike", "an array or array-like", arrayLike)
  // The generic method is many times slower on a typed array. All kinds of those share theirs, in any realm.
  const isTyped = ArrayBuffer.isView(arrayLike) && "BYTES_PER_ELEMENT" in arrayLike
  const native = (isTyped ? Uint8Array.prototype : Array.prototype)[method] as Array<unknown>["indexOf"]
  return fromIndex === undefined ? native.call(arrayLike, value) : native.call(arrayLike, value, fromIndex)
}

/**
 * `Array.prototype.indexOf` for any array-like: the first index of a value, or -1. NaN is never found, holes are
 * skipped, and a string is searched one code unit at a time.
 *
 * ```ts
 * arrIndexOf([2, 5, 9, 2], 2, 1) // 3
 * ```
 */
export const arrIndexOf: Search = (arrayLike, value, fromIndex) => search("indexOf", arrayLike, value, fromIndex)

/**
 * `Array.prototype.lastIndexOf` for any array-like, except that an `undefined` start counts as omitted, not as 0.
 *
 * ```ts
 * arrLastIndexOf([2, 5, 9, 2], 2, -2) // 0
 * ```
 */
export const arrLastIndexOf: Search = (arrayLike, value, fromIndex) =>
  search("lastIndexOf", arrayLike, value, fromIndex)

/** Two arguments are `(self, value)` or `(value, options)`. A value that `self` holds is never read as options. */
const isDataFirst = (args: ReadonlyArray<unknown>): boolean => {
  if (args.length !== 2) return args.length > 2
  const [first, second] = args as [ArrayLike<unknown> | undefined, unknown]
  if (typeof first === "string") return typeof second !== "object" && second !== undefined
  if (typeof first !== "object" || typeof first?.length !== "number") return false
  const isOptions = typeof second === "object" && second !== null && Object.keys(second).join() === "from"
  return !isOptions || arrIndexOf(first, second) >= 0
}

interface OptionSearch {
  <A>(self: ArrayLike<A>, value: NoInfer<A>, options?: SearchOptions): Option.Option<number>
  <A>(value: A, options?: SearchOptions): (self: ArrayLike<A>) => Option.Option<number>
}

const checkOptions = (options: SearchOptions | undefined): void => {
  requireOptions(options)
  const from: unknown = options?.from
  // NaN counts as 0, as it does for the ECMAScript methods.
  if (from !== undefined && typeof from !== "number") throw invalid("from", "a number", from)
}

const toOption = (find: Search): OptionSearch => {
  const first = <A>(self: ArrayLike<A>, value: A, options?: SearchOptions): Option.Option<number> => {
    checkOptions(options)
    const index = find(self, value, options?.from)
    return index < 0 ? Option.none() : Option.some(index)
  }
  // `dual` would check the options only when the array comes.
  const last = <A>(value: A, options?: SearchOptions) => {
    checkOptions(options)
    return (self: ArrayLike<A>) => first(self, value, options)
  }
  return ((...args: Array<unknown>): unknown =>
    Reflect.apply(isDataFirst(args) ? first : last, undefined, args)) as OptionSearch
}

/**
 * The first index of a value. To look for an object whose only key is `from`, pass options as well.
 *
 * ```ts
 * pipe([2, 5, 9, 2], indexOf(2, { from: 1 })) // Option.some(3)
 * ```
 */
export const indexOf: OptionSearch = /* @__PURE__ */ toOption(arrIndexOf)

/**
 * The last index of a value. To look for an object whose only key is `from`, pass options as well.
 *
 * ```ts
 * pipe([2, 5, 9, 2], lastIndexOf(2)) // Option.some(3)
 * ```
 */
export const lastIndexOf: OptionSearch = /* @__PURE__ */ toOption(arrLastIndexOf)

interface IndicesSearch {
  <A>(value: A): (self: ArrayLike<A>) => Array<number>
  <A>(self: ArrayLike<A>, value: NoInfer<A>): Array<number>
}

/** Every index of a value, from the front. */
export const indicesOf: IndicesSearch = /* @__PURE__ */ dual(2, <A>(self: ArrayLike<A>, value: A) => {
  const indices: Array<number> = []
  for (let index = arrIndexOf(self, value, 0); index >= 0; index = arrIndexOf(self, value, index + 1))
    indices.push(index)
  return indices
})

/** Every index of a value, from the back. */
export const lastIndicesOf: IndicesSearch = /* @__PURE__ */ dual(2, <A>(self: ArrayLike<A>, value: A) =>
  indicesOf(self, value).reverse()
)
