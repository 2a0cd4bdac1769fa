import * as Duration from "effect/Duration"
import * as Effect from "effect/Effect"
import { invalid, optionalNonNegative, optionalNumber, optionalTimeout, requireOptions } from "../core/options.ts"
import type { IdleGroup } from "./groupTypes.ts"
import type { Settings } from "./model.ts"

/** A group brings its own code, under this key. */
export const joinKey = "~effect-idle/join"

export type Join = (settings: Settings, options: CheckedOptions) => Settings

/** When idle work runs. */
export interface IdleOptions {
  /** Lower numbers run first. The default is that of the surrounding idle work, or 0. */
  readonly priority?: number | undefined
  /** How long the work waits for idle time before it is overdue. `Infinity` is for ever; zero or less is ignored. */
  readonly timeout?: Duration.Input | undefined
  /** The most of the thread that the work uses, above 0 and at most 1. The rest of a quiet thread then really rests. */
  readonly maxShare?: number | undefined
  /** A group from `effect-idle/IdleGroup`, by which the work can be paused and steered while it runs. */
  readonly group?: IdleGroup | undefined
}

export interface CheckedOptions {
  /** Puts work with these settings into the group. */
  readonly join?: Join | undefined
  readonly priority?: number | undefined
  readonly timeout?: number | undefined
  readonly maxShare?: number | undefined
}

/** `Duration` reads any object that it does not understand, such as a `Date` or `{ secs: 5 }`, as zero. */
const meansZero = (input: object): boolean =>
  Duration.isDuration(input) ||
  (!("getTime" in input) && Object.values(input).every((amount) => amount === 0 || amount === undefined))

export const optionalMillis = (name: string, input: Duration.Input | undefined): number | undefined => {
  // `Duration` would read NaN as zero.
  if (input === undefined || typeof input === "number") return optionalNumber(name, input, "a duration")
  try {
    const millis = Duration.toMillis(Duration.fromInputUnsafe(input))
    if (millis || typeof input !== "object" || meansZero(input)) return millis
  } catch {
    // `Duration`'s own error would show the input.
  }
  throw invalid(name, "a duration", input)
}

export const nonNegativeMillis = (name: string, input: Duration.Input | undefined): number | undefined =>
  optionalNonNegative(name, optionalMillis(name, input))

export const checkOptions = (options: IdleOptions | undefined): CheckedOptions => {
  requireOptions(options)
  const group = options?.group as { readonly [joinKey]?: Join } | undefined
  const join = group?.[joinKey]
  if (group !== undefined && !join) throw invalid("group", "an IdleGroup", group)
  return {
    join,
    priority: optionalNumber("priority", options?.priority),
    timeout: optionalTimeout(optionalMillis("timeout", options?.timeout)),
    maxShare: optionalNumber("maxShare", options?.maxShare, "above 0 and at most 1", (share) => share > 0 && share <= 1)
  }
}

export const requireEffect = (name: string, value: unknown): void => {
  if (!Effect.isEffect(value)) throw invalid(name, "an Effect", value)
}
