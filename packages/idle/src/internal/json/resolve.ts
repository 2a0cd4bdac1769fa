/** What `JSON.stringify` does to a value before it writes it. Nothing here reads a property that the engine does not. */

const json = JSON as { isRawJSON?: (value: unknown) => boolean }

/** Raw JSON has no prototype, which is faster to see than to ask the engine. */
export const isRaw = (value: object): value is { readonly rawJSON: string } =>
  !(value instanceof Object) && json.isRawJSON?.(value) === true

type BoxType = typeof Number | typeof String | typeof Boolean | typeof BigInt

const boxTypes: ReadonlyArray<BoxType> = [Number, String, Boolean, BigInt]

const typesByPrototype = /* @__PURE__ */ new WeakMap<object, BoxType | null>()

/** The kind of box that objects with this prototype may be. It goes by name, so that it finds those of other realms. */
const boxTypeOf = (prototype: object | null): BoxType | null => {
  if (prototype === Object.prototype || prototype === null) return null
  let type = typesByPrototype.get(prototype)
  if (type === undefined) {
    const maker: unknown = Object.getOwnPropertyDescriptor(prototype, "constructor")?.value
    const name: unknown = typeof maker === "function" && Object.getOwnPropertyDescriptor(maker, "name")?.value
    type = boxTypeOf(Object.getPrototypeOf(prototype)) ?? boxTypes.find((box) => box.name === name) ?? null
    typesByPrototype.set(prototype, type)
  }
  return type
}

/** The primitive in a box, or `undefined` for any other object. It runs none of the object's code. */
export const contentOf = (value: object): unknown => {
  const prototype: { valueOf(): unknown } | undefined = boxTypeOf(Object.getPrototypeOf(value))?.prototype
  try {
    // Only a type's own `valueOf` can tell a real box from an imitation.
    return prototype?.valueOf.call(value)
  } catch {
    return undefined
  }
}

/** The primitive that a box converts to, or any other value as it is. */
export const unbox = (value: unknown): unknown => {
  if (typeof value !== "object" || value === null || Array.isArray(value)) return value
  const content = contentOf(value)
  if (typeof content === "number") return +value
  if (typeof content === "string") return String(value as unknown as string)
  return content ?? value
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
