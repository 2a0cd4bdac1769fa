/**
 * `JSON.parse` and `JSON.stringify`, split into slices of idle time. They take the priority and timeout of the idle
 * work around them, and can be interrupted. Arrays and objects may be nested 10,000 deep.
 */
import * as Effect from "effect/Effect"
import type { Exit } from "effect/Exit"
import { identity } from "effect/Function"
import type * as Stream from "effect/Stream"
import { invalid } from "./internal/core/options.ts"
import { JsonError } from "./internal/json/error.ts"
import { pieceLength } from "./internal/json/limits.ts"
import { checkParseOptions, checkStringifyOptions, type Reading } from "./internal/json/options.ts"
import { originsFor } from "./internal/json/origins.ts"
import { parseInPieces } from "./internal/json/parse.ts"
import { parseBytes } from "./internal/json/parseBytes.ts"
import { revived } from "./internal/json/revive.ts"
import { stringifyAny } from "./internal/json/stringify.ts"
import { stringifyToBytes } from "./internal/json/stringifyToBytes.ts"
import { slicedInPlace } from "./internal/work/inPlace.ts"
import { startProgress } from "./internal/work/progress.ts"
import type { Pace, Work } from "./internal/work/sliced.ts"

export { JsonError }

export interface ParseOptions {
  /**
   * As in `JSON.parse`. It runs once the whole text has been read. Its third argument has a primitive's source text, and
   * is missing where the engine's own is, as in Node 20.
   */
  readonly reviver?:
    | ((this: Record<string, unknown>, key: string, value: unknown, context: { readonly source?: string }) => unknown)
    | undefined
  /**
   * Is told how much has been read, about once a frame and at the end. `parse` counts characters. `parseStream` counts
   * bytes, and has no total.
   */
  readonly onProgress?: ((done: number, total: number | undefined) => void) | undefined
}

/** `this` is the array or object that holds the value. */
type Replacer = (this: Record<string, unknown>, key: string, value: unknown) => unknown

const failOrSucceed = <A>(result: unknown): Effect.Effect<A, JsonError> =>
  result instanceof JsonError ? Effect.fail(result) : Effect.succeed(result as A)

function* read(pace: Pace, text: string, { onProgress, reviver }: Reading): Work<Exit<unknown, JsonError>> {
  const progress = onProgress && startProgress(onProgress, pace.now)
  const origins = originsFor(reviver)
  const parsed = yield* parseInPieces(pace, text, pieceLength, progress, origins)
  const result = yield* revived(pace, parsed, reviver, origins)
  if (result._tag === "Success") progress?.end(text.length, text.length)
  return result
}

/**
 * The value that `JSON.parse` gives, or a failure with the position of the first fault. Unlike `JSON.parse`, it ignores
 * a leading byte-order mark.
 *
 * ```ts
 * const value = yield* IdleJson.parse(text)
 * ```
 */
export const parse = (text: string, options?: ParseOptions): Effect.Effect<unknown, JsonError> => {
  if (typeof text !== "string") throw invalid("text", "a string", text)
  const checked = checkParseOptions(options)
  if (checked.reviver || checked.onProgress) return slicedInPlace((pace) => read(pace, text, checked), identity)
  return slicedInPlace((pace) => parseInPieces(pace, text, pieceLength), failOrSucceed)
}

/**
 * `parse` for a stream of UTF-8. It parses each chunk as it comes, wherever it is cut, and never builds the whole text.
 * Invalid UTF-8 becomes U+FFFD, as in `Response.text()`. A fault's position counts characters, not bytes.
 *
 * ```ts
 * const value = yield* IdleJson.parseStream(response.stream)
 * ```
 */
export const parseStream = <E, R>(
  bytes: Stream.Stream<Uint8Array, E, R>,
  options?: ParseOptions
): Effect.Effect<unknown, JsonError | E, R> => parseBytes(bytes, checkParseOptions(options), pieceLength)

export interface StringifyOptions {
  /** The indent of each level: a number of spaces or a string, cut to 10 characters. By default there is none. */
  readonly space?: number | string | null | undefined
  /** As in `JSON.stringify`: a function that replaces each value, or a list of the only keys to write. */
  readonly replacer?: Replacer | ReadonlyArray<string | number> | null | undefined
}

type Written<A> = (() => void) extends A ? string | undefined : A extends void | symbol | Function ? undefined : string

/** A string, or `undefined` for what JSON cannot hold: `undefined`, a function or a symbol. */
export type Stringified<A> = A extends { toJSON(key: string): infer B } ? Written<B> : Written<A>

/**
 * The text that `JSON.stringify` gives. A cycle, a `bigint`, or a getter, `toJSON` or replacer that throws is a failure
 * with the path to it.
 *
 * The value is not copied first, so a change to a part that is not yet written is seen. A getter may be read more than
 * once. A `toJSON` is called once.
 *
 * ```ts
 * const text = yield* IdleJson.stringify(report, { space: 2 })
 * ```
 */
export const stringify: {
  <A>(
    value: A,
    options?: StringifyOptions & { readonly replacer?: ReadonlyArray<string | number> | null | undefined }
  ): Effect.Effect<Stringified<A>, JsonError>
  /** A replacer may give `undefined` for the whole value. */
  (value: unknown, options?: StringifyOptions): Effect.Effect<string | undefined, JsonError>
} = (value: unknown, options?: StringifyOptions) => {
  const { replacer, space } = checkStringifyOptions(options)
  return slicedInPlace((pace) => stringifyAny(pace, value, space, pieceLength, replacer), failOrSucceed<never>)
}

/**
 * `stringify`'s text as a stream of UTF-8. It writes a chunk only when one is asked for, so a fault may come after some
 * chunks have gone out. Where `stringify` gives `undefined`, the stream is empty.
 *
 * ```ts
 * yield* Stream.run(IdleJson.stringifyStream(report), fs.sink("report.json"))
 * ```
 */
export const stringifyStream = (value: unknown, options?: StringifyOptions): Stream.Stream<Uint8Array, JsonError> =>
  stringifyToBytes(value, checkStringifyOptions(options), pieceLength)
