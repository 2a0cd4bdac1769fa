/**
 * `JSON.parse` and `JSON.stringify`, split into slices of idle time. They take the priority and timeout of the idle
 * work around them, and can be interrupted. Arrays and objects may be nested 10,000 deep.
 */
import * as Effect from "effect/Effect"
import { invalid, requireOptions } from "./internal/core/options.ts"
import { JsonError } from "./internal/json/error.ts"
import { pieceLength } from "./internal/json/limits.ts"
import { parseInPieces } from "./internal/json/parse.ts"
import { stringifyInPieces } from "./internal/json/stringify.ts"
import { type Pace, sliced, type Work } from "./internal/sliced.ts"

export { JsonError }

const run = <A>(work: (pace: Pace) => Work<A | JsonError>): Effect.Effect<A, JsonError> =>
  Effect.flatMap(sliced(work), (result) => (result instanceof JsonError ? Effect.fail(result) : Effect.succeed(result)))

/**
 * The value that `JSON.parse` gives, or a failure with the position of the first fault. Unlike `JSON.parse`, it ignores
 * a leading byte-order mark.
 *
 * ```ts
 * const value = yield* IdleJson.parse(text)
 * ```
 */
export const parse = (text: string): Effect.Effect<unknown, JsonError> => {
  if (typeof text !== "string") throw invalid("text", "a string", text)
  return run((pace) => parseInPieces(pace, text, pieceLength))
}

export interface StringifyOptions {
  /** The indent of each level: a number of spaces or a string, cut to 10 characters. By default there is none. */
  readonly space?: number | string | undefined
}

type Written<A> = (() => void) extends A ? string | undefined : A extends void | symbol | Function ? undefined : string

/** A string, or `undefined` for what JSON cannot hold: `undefined`, a function or a symbol. */
export type Stringified<A> = A extends { toJSON(key: string): infer B } ? Written<B> : Written<A>

/**
 * The text that `JSON.stringify` gives. A cycle, a `bigint`, or a getter or `toJSON` that throws is a failure with the
 * path to it.
 *
 * The value is not copied first, so a change to a part that is not yet written is seen. A getter may be read more than
 * once. A `toJSON` is called once.
 *
 * ```ts
 * const text = yield* IdleJson.stringify(report, { space: 2 })
 * ```
 */
export const stringify = <A>(value: A, options?: StringifyOptions): Effect.Effect<Stringified<A>, JsonError> => {
  requireOptions(options)
  const space = options?.space
  if (space !== undefined && typeof space !== "number" && typeof space !== "string") {
    throw invalid("space", "a number or a string", space)
  }
  return run((pace) => stringifyInPieces(pace, value, space, pieceLength) as Work<Stringified<A> | JsonError>)
}
