/** How long work waits for idle time by default: long enough to sit out a burst, short enough not to look stuck. */
export const defaultTimeoutMillis = 1000

/** A mistyped setting, such as `"no"` or `"5 secs"`. Any other string may be users' data. */
const settingLike = /^(\w{0,4}|\d{1,6} \w{1,8})$/

/** Names a value's kind. Its content may be huge or secret, so only what is written like a setting is shown. */
const describe = (value: unknown): string => {
  if (typeof value === "string" && settingLike.test(value)) return `"${value}"`
  if (!value || typeof value === "number" || value === true) return String(value)
  if (Array.isArray(value) && value.length === 0) return "[]"
  const kind = Object.prototype.toString.call(value).slice(8, -1)
  return kind === "Object" && Object.keys(value).length === 0 ? "{}" : kind
}

/** The error for a bad argument. It is short, and safe to log. */
export const invalid = (name: string, expected: string, value: unknown): TypeError =>
  new TypeError(`effect-idle: ${name} must be ${expected}, got ${describe(value)}`)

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
