/**
 * Effect compares objects by their properties, so two `Blob`s of one size are equal, and one's task would replace the
 * other's. Here an object with state that properties do not show is equal only to itself, wherever it is in a key.
 */
import * as Equal from "effect/Equal"
import * as Option from "effect/Option"
import * as Predicate from "effect/Predicate"
import { memoize } from "../core/memoize.ts"

const tokenOf = /* @__PURE__ */ memoize<object, object>(() => Equal.byReferenceUnsafe({}))

const tagOf = (value: object): string => Object.prototype.toString.call(value).slice("[object ".length, -1)

/** Effect compares all the state of these, and they hold no object of the user's. */
const isLeaf = (value: object): boolean =>
  ArrayBuffer.isView(value) || ["Date", "RegExp", "ArrayBuffer", "SharedArrayBuffer", "URL"].includes(tagOf(value))

/** Only the source of a class shows that it has private members. */
const hasPrivateMembers: (prototype: object) => boolean = /* @__PURE__ */ memoize((prototype: object) => {
  const parent = Object.getPrototypeOf(prototype) as object | null
  const { constructor } = prototype
  const source = typeof constructor === "function" ? Function.prototype.toString.call(constructor) : ""
  return /\.#[^\s\d]/.test(source) || (parent !== null && hasPrivateMembers(parent))
})

const isCollection = (value: object): value is Iterable<unknown> =>
  Array.isArray(value) || value instanceof Map || value instanceof Set

/** A platform's object has a tag of its own. An instance with no field keeps its state somewhere else. */
const isOpaque = (value: object): boolean => {
  const prototype = Object.getPrototypeOf(value) as object | null
  if (prototype === null || prototype === Object.prototype) return false
  if (Equal.isEqual(value) || isCollection(value) || isLeaf(value)) return false
  const isOrdinary = tagOf(value) === "Object" || value instanceof Error
  return !isOrdinary || Reflect.ownKeys(value).length === 0 || hasPrivateMembers(prototype)
}

/** The values in an object. Its fields come in an order that does not depend on how it was written. */
const valuesOf = (value: object): Iterable<unknown> => {
  if (isCollection(value)) return value
  if (Option.isOption(value)) return Option.toArray(value)
  // A class that defines its own equality has chosen what counts.
  if (Equal.isEqual(value)) return Predicate.isIterable(value) ? value : []
  if (isLeaf(value)) return []
  const names = [...Object.getOwnPropertyNames(value).sort(), ...Object.getOwnPropertySymbols(value)]
  return names.map((name) => Reflect.get(value, name) as unknown)
}

/** What to put in a hash map in place of a task's `part`. */
export const keyOf = (part: unknown): unknown => {
  if (typeof part !== "object" || part === null) return part
  if (isOpaque(part)) return tokenOf(part)
  const tokens = []
  // The set grows during the loop, and holds each object once, so a cycle ends.
  const objects = new Set<object>([part])
  for (const object of objects) {
    for (const value of valuesOf(object)) {
      if (typeof value !== "object" || value === null) continue
      if (isOpaque(value)) tokens.push(tokenOf(value))
      else objects.add(value)
    }
  }
  return tokens.length > 0 ? [tokens, part] : part
}
