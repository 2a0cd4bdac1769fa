import { quote } from "../core/quote.ts"
import { JsonError } from "./error.ts"

/** A message shows this many keys, and this many characters of each. The error's `path` has them all. */
const shown = 40

const format = (key: string | number): string => {
  if (typeof key === "number") return `[${key}]`
  if (key.length > shown) return `[${quote(`${key.slice(0, shown)}...`)}]`
  return /^[a-z_$][\w$]*$/i.test(key) ? `.${key}` : `[${quote(key)}]`
}

/** The error for a value that cannot be written or revived. Its message ends in a path such as `$.rows[3].id`. */
export const errorAt = (
  path: ReadonlyArray<string | number>,
  problem: string,
  thrown?: { cause: unknown }
): JsonError => {
  const where = `$${path.slice(0, shown).map(format).join("")}${path.length > shown ? "..." : ""}`
  return new JsonError({ message: `${problem} at ${where}`, path, ...thrown })
}

/** The error for something that was thrown. Its message may hold the document's text, so it is kept to one short line. */
export const thrownAt = (path: ReadonlyArray<string | number>, problem: string, cause: unknown): JsonError => {
  const hasMessage = cause instanceof Error && typeof cause.message === "string"
  return errorAt(path, hasMessage ? `${problem} (${quote(cause.message).slice(1, -1)})` : problem, { cause })
}
