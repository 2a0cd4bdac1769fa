import { invalid, requireFunction, requireOptions } from "../core/options.ts"
import { type OnProgress, optionalOnProgress } from "../work/progress.ts"
import { contentOf, unbox } from "./resolve.ts"
import type { Reviver } from "./revive.ts"
import type { Replacer } from "./stringify.ts"

export interface Reading {
  readonly reviver?: Reviver | undefined
  readonly onProgress?: OnProgress | undefined
}

export interface Writing {
  readonly space?: number | string | undefined
  readonly replacer?: Replacer | undefined
}

export const checkParseOptions = (options: Reading | undefined): Reading => {
  requireOptions(options)
  const reviver = options?.reviver ?? undefined
  if (reviver !== undefined) requireFunction("reviver", reviver)
  return { reviver, onProgress: optionalOnProgress(options?.onProgress) }
}

const isStringOrNumber = (value: unknown): value is string | number =>
  typeof value === "string" || typeof value === "number"

const checkSpace = (given: unknown): number | string | undefined => {
  const space = unbox(given)
  if (isStringOrNumber(space)) return space
  // `false` is what `isPretty && 2` gives.
  if (space === undefined || space === null || space === false) return undefined
  throw invalid("space", "a number or a string", given)
}

const checkReplacer = (replacer: unknown): Replacer | undefined => {
  if (replacer === undefined || replacer === null) return undefined
  if (typeof replacer === "function") return replacer as Replacer
  if (!Array.isArray(replacer)) throw invalid("replacer", "a function or an array of keys", replacer)
  const keys = new Set<string>()
  // As the specification has it: by index, up to the length at the start, and with one conversion for a box.
  for (let index = 0, { length } = replacer; index < length; index++) {
    const key: unknown = replacer[index]
    const content = typeof key === "object" && key !== null ? contentOf(key) : key
    if (isStringOrNumber(content)) keys.add(String(key))
  }
  return [...keys]
}

export const checkStringifyOptions = (options: { space?: unknown; replacer?: unknown } | undefined): Writing => {
  requireOptions(options)
  // `JSON.stringify` takes a list of keys in this place.
  if (Array.isArray(options)) throw invalid("options", "an object such as { replacer }", options)
  return { space: checkSpace(options?.space), replacer: checkReplacer(options?.replacer) }
}
