/** What `JSON.stringify` does to a value before it writes it. */

const json = JSON as { isRawJSON?: (value: unknown) => boolean }

/** Raw JSON has no prototype, which is faster to see than to ask the engine. */
export const isRaw = (value: object): value is { readonly rawJSON: string } =>
  !(value instanceof Object) && json.isRawJSON?.(value) === true

/** Only a type's own `valueOf` can tell a real box from an imitation. */
const contentOf = (type: { readonly prototype: { valueOf(): unknown } }, value: object): unknown => {
  try {
    return type.prototype.valueOf.call(value)
  } catch {
    return undefined
  }
}

/** Rules out arrays and plain objects, much faster than `unbox` does. */
export const mayBeBoxed = (value: unknown): value is object =>
  typeof value === "object" && value !== null && !Array.isArray(value) && value.constructor !== Object

/** The primitive in a boxed one, or the object itself. The tag finds boxes from other realms. */
export const unbox = (value: object): unknown => {
  const tag = Object.prototype.toString.call(value)
  if (tag === "[object Object]") return value
  if ((tag === "[object Number]" || value instanceof Number) && contentOf(Number, value) !== undefined) return +value
  if ((tag === "[object String]" || value instanceof String) && contentOf(String, value) !== undefined) {
    return String(value as unknown as string)
  }
  if (tag === "[object Boolean]" || value instanceof Boolean) return contentOf(Boolean, value) ?? value
  return tag === "[object BigInt]" ? (contentOf(BigInt, value) ?? value) : value
}

export const isScalar = (value: unknown): value is string | number | boolean =>
  typeof value === "string" || typeof value === "number" || typeof value === "boolean"

export const mayHaveToJson = (value: unknown): value is object | bigint =>
  typeof value === "object" ? value !== null : typeof value === "function" || typeof value === "bigint"

/** The result of a value's `toJSON`, or the value if it has none. */
export const applyToJson = (value: object | bigint, key: string | number): unknown => {
  const { toJSON } = value as { toJSON?: unknown }
  return typeof toJSON === "function" ? Reflect.apply(toJSON, value, [String(key)]) : value
}
