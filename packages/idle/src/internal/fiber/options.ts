import * as Duration from "effect/Duration"
import * as Effect from "effect/Effect"
import { invalid, optionalNonNegative, optionalNumber, optionalTimeout, requireOptions } from "../core/options.ts"

/** When idle work runs. */
export interface IdleOptions {
  /** Lower numbers run first. The default is that of the surrounding idle work, or 0. */
  readonly priority?: number | undefined
  /** How long the work waits for idle time before it is overdue. `Infinity` is for ever; zero or less is ignored. */
  readonly timeout?: Duration.Input | undefined
  /** The most of the thread that the work uses, above 0 and at most 1. The rest of a quiet thread then really rests. */
  readonly maxShare?: number | undefined
}

export interface CheckedOptions {
  readonly priority?: number | undefined
  readonly timeout?: number | undefined
  readonly maxShare?: number | undefined
}

const unit = /^(weeks|days|hours|minutes|(milli|micro|nano)?seconds)$/

const isAmount = (value: unknown): boolean => typeof value === "number" && !Number.isNaN(value)

/** `Duration` reads any object that it does not understand, such as a `Date` or `{ secs: 5 }`, as zero. */
const isDurationObject = (input: object): boolean => {
  if (Duration.isDuration(input)) return true
  if (Array.isArray(input)) return input.every(isAmount)
  // A class such as `Temporal.Duration` has a getter for each unit.
  if ("seconds" in input && !Object.hasOwn(input, "seconds")) return true
  const fields = Object.entries(input)
  // Every unit is optional, so `{}` is zero.
  if (fields.length === 0) return input.constructor === Object
  return fields.every(([key, amount]) => unit.test(key) && (amount === undefined || isAmount(amount)))
}

export const optionalMillis = (name: string, input: Duration.Input | undefined): number | undefined => {
  // `Duration` would read NaN as zero.
  if (input === undefined || typeof input === "number") return optionalNumber(name, input, "a duration")
  try {
    if (typeof input !== "object" || isDurationObject(input)) return Duration.toMillis(Duration.fromInputUnsafe(input))
  } catch {
    // `Duration`'s own error would show the input.
  }
  throw invalid(name, "a duration", input)
}

export const nonNegativeMillis = (name: string, input: Duration.Input | undefined): number | undefined =>
  optionalNonNegative(name, optionalMillis(name, input))

export const checkOptions = (options: IdleOptions | undefined): CheckedOptions => {
  requireOptions(options)
  return {
    priority: optionalNumber("priority", options?.priority),
    timeout: optionalTimeout(optionalMillis("timeout", options?.timeout)),
    maxShare: optionalNumber("maxShare", options?.maxShare, "above 0 and at most 1", (share) => share > 0 && share <= 1)
  }
}

export const requireEffect = (name: string, value: unknown): void => {
  if (!Effect.isEffect(value)) throw invalid(name, "an Effect", value)
}
