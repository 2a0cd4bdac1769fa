/** `JSON.parse` and `JSON.stringify` as idle work. */
import * as Data from "effect/Data"
import * as Effect from "effect/Effect"
import { invalid, requireOptions } from "./internal/core/options.ts"
import { idleByItself } from "./internal/sliced.ts"

/** Says what is wrong with a text or a value, and where. */
export class JsonError extends Data.TaggedError("JsonError")<{
  readonly message: string
  readonly position?: number
  readonly path?: ReadonlyArray<string | number>
}> {}

const attempt = <A>(f: () => A): Effect.Effect<A, JsonError> =>
  idleByItself(Effect.try({ try: f, catch: (cause) => new JsonError({ message: String(cause) }) }))

/** The value of a JSON text. A leading byte-order mark is ignored. */
export const parse = (text: string): Effect.Effect<unknown, JsonError> => {
  if (typeof text !== "string") throw invalid("text", "a string", text)
  return attempt<unknown>(() => JSON.parse(text.replace(/^\uFEFF/, "")))
}

/** The JSON text of a value. */
export const stringify = (
  value: unknown,
  options?: { readonly space?: number | string | undefined }
): Effect.Effect<string | undefined, JsonError> => {
  requireOptions(options)
  return attempt(() => JSON.stringify(value, null, options?.space))
}
