/**
 * Decodes and encodes with any `Schema`, split into slices of idle time. Each function gives Schema's own value or
 * failure, and does nothing until its effect runs. They take the priority and timeout of the idle work around them, and
 * can be interrupted.
 *
 * A single check or transformation is never split. With the `concurrency` option, failures come in the order in which
 * the elements end, and a pause can change that.
 */
import * as Effect from "effect/Effect"
import * as Schema from "effect/Schema"
import { type AST, flip, type ParseOptions } from "effect/SchemaAST"
import { InvalidValue } from "effect/SchemaIssue"
import { type JsonError, parse, stringify } from "./IdleJson.ts"
import { invalid, requireOptions } from "./internal/core/options.ts"
import { withPacer } from "./internal/schema/pacer.ts"
import { rewrite } from "./internal/schema/rewrite.ts"
import { idleByItself } from "./internal/sliced.ts"

const requireSchema = (schema: unknown): void => {
  if (!Schema.isSchema(schema)) throw invalid("schema", "a Schema", schema)
}

const decode = <A, R>(ast: AST, input: unknown, options: ParseOptions): Effect.Effect<A, Schema.SchemaError, R> =>
  Effect.withFiber((fiber) => {
    const schema = Schema.make<Schema.Codec<A, unknown, R>>(rewrite(ast))
    return Schema.decodeUnknownEffect(schema)(input, withPacer(options, fiber))
  })

/** Checks the options of both calls. Those of the second win. */
const withOptions = <I, A, E, R>(
  defaults: ParseOptions | undefined,
  run: (input: I, options: ParseOptions) => Effect.Effect<A, E, R>
): ((input: I, options?: ParseOptions) => Effect.Effect<A, E, R>) => {
  requireOptions(defaults)
  return (input, options) => {
    // `Effect.forEach(inputs, decode)` passes an index here, which Schema ignores too.
    if (typeof options !== "number") requireOptions(options)
    return idleByItself(run(input, { ...defaults, ...options }))
  }
}

/**
 * `Schema.decodeUnknownEffect` as idle work. The input is not copied first, so do not change it until the effect ends.
 *
 * ```ts
 * const report = yield* IdleSchema.decodeUnknownEffect(Report)(input, { errors: "all" })
 * ```
 */
export const decodeUnknownEffect = <S extends Schema.Constraint>(
  schema: S,
  options?: ParseOptions
): ((
  input: unknown,
  options?: ParseOptions
) => Effect.Effect<S["Type"], Schema.SchemaError, S["DecodingServices"]>) => {
  requireSchema(schema)
  return withOptions(options, (input, options) => decode(schema.ast, input, options))
}

/**
 * `Schema.encodeEffect` as idle work. The value is not copied first, so do not change it until the effect ends.
 *
 * ```ts
 * const encoded = yield* IdleSchema.encodeEffect(Report)(report)
 * ```
 */
export const encodeEffect = <S extends Schema.Constraint>(
  schema: S,
  options?: ParseOptions
): ((
  input: S["Type"],
  options?: ParseOptions
) => Effect.Effect<S["Encoded"], Schema.SchemaError, S["EncodingServices"]>) => {
  requireSchema(schema)
  const ast = flip(schema.ast)
  return withOptions(options, (input, options) => decode(ast, input, options))
}

/**
 * Decodes JSON text, as `Schema.fromJsonString(Schema.toCodecJson(schema))` does. Text that is not JSON fails with a
 * `JsonError`, which has the position of the fault.
 *
 * ```ts
 * const report = yield* IdleSchema.decodeJson(Report)(text)
 * ```
 */
export const decodeJson = <S extends Schema.Constraint>(
  schema: S,
  options?: ParseOptions
): ((
  text: string,
  options?: ParseOptions
) => Effect.Effect<S["Type"], Schema.SchemaError | JsonError, S["DecodingServices"]>) => {
  requireSchema(schema)
  const { ast } = Schema.toCodecJson(schema)
  return withOptions(options, (text: string, options) =>
    Effect.flatMap(parse(text), (json) => decode<S["Type"], S["DecodingServices"]>(ast, json, options))
  )
}

/**
 * Encodes a value to JSON text, as `Schema.fromJsonString(Schema.toCodecJson(schema))` does. What the schema lets through
 * and JSON cannot hold, such as a cycle under `Schema.Any`, fails with a `JsonError`.
 *
 * ```ts
 * const text = yield* IdleSchema.encodeJson(Report)(report)
 * ```
 */
export const encodeJson = <S extends Schema.Constraint>(
  schema: S,
  options?: ParseOptions
): ((
  value: S["Type"],
  options?: ParseOptions
) => Effect.Effect<string, Schema.SchemaError | JsonError, S["EncodingServices"]>) => {
  requireSchema(schema)
  const ast = flip(Schema.toCodecJson(schema).ast)
  return withOptions(options, (value, options) =>
    Effect.flatMap(decode<unknown, S["EncodingServices"]>(ast, value, options), (json) =>
      Effect.flatMap(stringify(json), (text) => {
        if (text !== undefined) return Effect.succeed(text)
        const issue = new InvalidValue({ expected: "a JSON-serializable value" }, json, options)
        return Effect.fail(new Schema.SchemaError(issue))
      })
    )
  )
}
