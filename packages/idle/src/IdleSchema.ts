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
import * as AST from "effect/SchemaAST"
import { InvalidValue } from "effect/SchemaIssue"
import * as Stream from "effect/Stream"
import { type JsonError, parse, stringify, stringifyStream } from "./IdleJson.ts"
import { invalid } from "./internal/core/options.ts"
import { schedulerOf } from "./internal/fiber/scheduler.ts"
import { WithoutIdle } from "./internal/fiber/settings.ts"
import { checkSchemaOptions, requireSchema } from "./internal/schema/options.ts"
import { slicedParserOf, toSchemaErrors } from "./internal/schema/parser.ts"
import { jsonPart, reporting } from "./internal/schema/reporting.ts"
import { type Report, stageOf } from "./internal/work/progress.ts"
import { idleByItself } from "./internal/work/sliced.ts"

/** Schema's parse options, and one more. */
export interface ParseOptions extends AST.ParseOptions {
  /**
   * Is told how much is done, about once a frame and on success. `done` never falls, and ends at `total`. Asking for it
   * adds a pass that measures the value.
   */
  readonly onProgress?: ((done: number, total: number) => void) | undefined
}

const decode = (ast: AST.AST, input: unknown, options?: ParseOptions): Effect.Effect<unknown, Schema.SchemaError> =>
  Effect.withFiber((fiber) => toSchemaErrors(slicedParserOf(ast).parse(input, options, fiber)))

const decodeReporting = (
  ast: AST.AST,
  input: unknown,
  options: ParseOptions,
  report: Report
): Effect.Effect<readonly [value: unknown, size: number], Schema.SchemaError> =>
  toSchemaErrors(slicedParserOf(ast).parseReporting(input, options, report))

const decodeIdly = (
  ast: AST.AST,
  input: unknown,
  options?: ParseOptions
): Effect.Effect<unknown, Schema.SchemaError> => {
  if (options?.onProgress) {
    const work = reporting(options.onProgress, (report) => decodeReporting(ast, input, options, report))
    return idleByItself(Effect.map(work, ([value]) => value))
  }
  // Inside a job this is one step, so that a small value costs about what it costs Schema.
  return Effect.withFiber((fiber) =>
    fiber.getRef(WithoutIdle) || schedulerOf(fiber)
      ? toSchemaErrors(slicedParserOf(ast).parse(input, options, fiber))
      : idleByItself(decode(ast, input, options))
  )
}

/** `stringify`, which tells its progress by how much of `size` it has written. */
const stringifyReporting = (
  json: unknown,
  size: number,
  report: Report
): Effect.Effect<string | undefined, JsonError> => {
  const append = (text: string, piece: string): string => {
    report(text.length / size)
    return text + piece
  }
  const written = Stream.runFold(Stream.decodeText(stringifyStream(json)), () => "", append)
  return Effect.map(written, (text) => text || undefined)
}

/** Checks the options of both calls. Those of the second win. The schema gives the effect its types. */
const withOptions = <I, A, E, R>(
  defaults: ParseOptions | undefined,
  run: (input: I, options: ParseOptions | undefined) => Effect.Effect<unknown, E>
): ((input: I, options?: ParseOptions) => Effect.Effect<A, E, R>) => {
  checkSchemaOptions(defaults)
  return (input, options) => {
    // `Effect.forEach(inputs, decode)` passes an index here, which Schema ignores too.
    const given = typeof options === "number" ? undefined : options
    checkSchemaOptions(given)
    return run(input, given ? { ...defaults, ...given } : defaults) as Effect.Effect<A, E>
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
  return withOptions(options, (input, options) => decodeIdly(schema.ast, input, options))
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
  const ast = AST.flip(schema.ast)
  return withOptions(options, (input, options) => decodeIdly(ast, input, options))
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
  return withOptions(options, (text: string, options) => {
    if (typeof text !== "string") throw invalid("text", "a string", text)
    if (!options?.onProgress) return idleByItself(Effect.flatMap(parse(text), (json) => decode(ast, json, options)))
    const work = Effect.fnUntraced(function* (report: Report) {
      const json = yield* parse(text, { onProgress: (done) => report((done / text.length) * jsonPart) })
      const [value] = yield* decodeReporting(ast, json, options, stageOf(report, jsonPart, 1))
      return value
    })
    return idleByItself(reporting(options.onProgress, work))
  })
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
  const ast = AST.flip(Schema.toCodecJson(schema).ast)
  return withOptions(options, (value, options) => {
    const work = Effect.fnUntraced(function* (report?: Report) {
      const [json, size] = report
        ? yield* decodeReporting(ast, value, options!, stageOf(report, 0, 1 - jsonPart))
        : [yield* decode(ast, value, options), 0]
      const text = yield* report ? stringifyReporting(json, size, stageOf(report, 1 - jsonPart, 1)) : stringify(json)
      if (text !== undefined) return text
      return yield* new Schema.SchemaError(new InvalidValue({ expected: "a JSON-serializable value" }, json, options))
    })
    return idleByItself(options?.onProgress ? reporting(options.onProgress, work) : Effect.suspend(work))
  })
}
