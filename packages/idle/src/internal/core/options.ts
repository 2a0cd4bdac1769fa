/** How long work waits for idle time by default: long enough to sit out a burst, short enough not to look stuck. */
export const defaultTimeoutMillis = 1000

const show = (value: unknown): string => {
  try {
    return typeof value === "string" || typeof value === "object" ? JSON.stringify(value) : String(value as number)
  } catch {
    return "an object"
  }
}

/** The error for a bad argument. */
export const invalid = (name: string, expected: string, value: unknown): TypeError =>
  new TypeError(`effect-idle: ${name} must be ${expected}, got ${show(value)}`)

/** Checks an optional number. NaN never passes. */
export const optionalNumber = (
  name: string,
  value: unknown,
  expected = "a number",
  accepts: (value: number) => boolean = () => true
): number | undefined => {
  if (value === undefined || (typeof value === "number" && !Number.isNaN(value) && accepts(value))) return value
  throw invalid(name, expected, value)
}

export const optionalNonNegative = (name: string, value: unknown): number | undefined =>
  optionalNumber(name, value, "zero or more", (number) => number >= 0)

/** Checks a timeout in milliseconds. Zero or less counts as not given, as it does for `requestIdleCallback`. */
export const optionalTimeout = (value: unknown): number | undefined => {
  const millis = optionalNumber("timeout", value)
  return millis && millis > 0 ? millis : undefined
}

export const requireFunction = (name: string, value: unknown): void => {
  if (typeof value !== "function") throw invalid(name, "a function", value)
}

export const requireOptions = (value: unknown): void => {
  if (value !== undefined && (typeof value !== "object" || value === null)) throw invalid("options", "an object", value)
}

export const optionalBoolean = (name: string, value: unknown): boolean | undefined => {
  if (value === undefined || typeof value === "boolean") return value
  throw invalid(name, "true or false", value)
}
