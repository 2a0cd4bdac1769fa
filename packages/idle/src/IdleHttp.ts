/**
 * JSON bodies for Effect's HTTP modules, with no long block. Somebody waits for these, so they keep their caller's
 * priority: they are idle work inside idle work, and otherwise time-sliced. A small body is handled at once.
 */
import * as Effect from "effect/Effect"
import * as Headers from "effect/http/Headers"
import { HttpBodyError } from "effect/http/HttpBody"
import { type HttpIncomingMessage, isHttpIncomingMessage, type JsonOptions } from "effect/http/HttpIncomingMessage"
import * as HttpServerResponse from "effect/http/HttpServerResponse"
import * as Schema from "effect/Schema"
import { flip } from "effect/SchemaAST"
import type { Issue } from "effect/SchemaIssue"
import type { ParseOptions } from "./IdleSchema.ts"
import { invalid, optionalNumber, requireOptions } from "./internal/core/options.ts"
import { parseForCaller, withCallersPriority } from "./internal/http/priority.ts"
import { readJson } from "./internal/http/read.ts"
import { type Body, writeBody } from "./internal/http/write.ts"
import { checkParseOptions } from "./internal/json/options.ts"
import { checkSchemaOptions, requireSchema } from "./internal/schema/options.ts"
import { slicedParserOf, toSchemaErrors } from "./internal/schema/parser.ts"
import { jsonPart, reporting } from "./internal/schema/reporting.ts"
import { type Report, stageOf } from "./internal/work/progress.ts"

/**
 * `HttpIncomingMessage.schemaBodyJson`, for a client's response or a server's request. The body can be read before and
 * after it. It fails if the body is over `MaxBodySize`. `onProgress` begins once the body has arrived.
 *
 * ```ts
 * const report = yield* Effect.flatMap(HttpClient.get(url), IdleHttp.schemaBodyJson(Report))
 * ```
 */
export const schemaBodyJson = <S extends Schema.Constraint>(
  schema: S,
  options?: ParseOptions & JsonOptions
): (<E>(self: HttpIncomingMessage<E>) => Effect.Effect<S["Type"], E | Schema.SchemaError, S["DecodingServices"]>) => {
  requireSchema(schema)
  checkSchemaOptions(options)
  const { reviver } = checkParseOptions({ reviver: options?.reviver })
  const { ast } = Schema.toCodecJson(schema)

  const readReporting = Effect.fnUntraced(function* <E>(message: HttpIncomingMessage<E>, report: Report) {
    const json = yield* readJson(message, reviver, stageOf(report, 0, jsonPart))
    const decoded = slicedParserOf(ast).parseReporting(json, options, stageOf(report, jsonPart, 1))
    const [value] = yield* withCallersPriority(toSchemaErrors(decoded))
    return value
  })

  return (self) => {
    if (!isHttpIncomingMessage(self)) throw invalid("message", "a request or a response", self)
    if (options?.onProgress) return reporting(options.onProgress, (report) => readReporting(self, report))
    return Effect.flatMap(readJson(self, reviver), (json) => toSchemaErrors(parseForCaller(ast, json, options)))
  }
}

const schemaFault = (issue: Issue): HttpBodyError =>
  new HttpBodyError({ reason: { _tag: "SchemaError", issue }, cause: issue })

const jsonFault = (cause: unknown): HttpBodyError => new HttpBodyError({ reason: { _tag: "JsonError" }, cause })

const checkResponseOptions = (options: HttpServerResponse.Options.WithContentType | undefined): void => {
  // `Effect.forEach(values, respond)` passes an index here, which Effect's function ignores too.
  if (options === undefined || typeof options === "number") return
  requireOptions(options)
  optionalNumber("status", options.status)
  const { contentType } = options
  if (contentType !== undefined && typeof contentType !== "string")
    throw invalid("contentType", "a string", contentType)
}

/**
 * `HttpServerResponse.schemaJson`, with a `Stream` as its body. Up to 64 MiB are written before the effect ends, so a
 * failure can be caught, and the response has its `Content-Length`. Any more is written as the client reads it.
 *
 * ```ts
 * HttpRouter.add("GET", "/report", Effect.flatMap(loadReport, IdleHttp.schemaJson(Report)))
 * ```
 */
export const schemaJson = <A, RE>(
  schema: Schema.ConstraintCodec<A, unknown, unknown, RE>,
  parseOptions?: ParseOptions
): ((
  value: A,
  options?: HttpServerResponse.Options.WithContentType
) => Effect.Effect<HttpServerResponse.HttpServerResponse, HttpBodyError, RE>) => {
  requireSchema(schema)
  checkSchemaOptions(parseOptions)
  const ast = flip(Schema.toCodecJson(schema).ast)

  const write = (value: A): Effect.Effect<Body, HttpBodyError> =>
    Effect.flatMapEager(Effect.mapErrorEager(parseForCaller(ast, value, parseOptions), schemaFault), (json) =>
      Effect.mapErrorEager(writeBody(json), jsonFault)
    )

  const writeReporting = Effect.fnUntraced(function* (value: A, report: Report) {
    const encoded = slicedParserOf(ast).parseReporting(value, parseOptions, stageOf(report, 0, 1 - jsonPart))
    const [json, size] = yield* Effect.mapError(encoded, schemaFault)
    const writing = stageOf(report, 1 - jsonPart, 1)
    return yield* Effect.mapError(
      writeBody(json, (length) => writing(length / size)),
      jsonFault
    )
  })

  return (value, options) => {
    checkResponseOptions(options)
    const body = parseOptions?.onProgress
      ? withCallersPriority(reporting(parseOptions.onProgress, (report) => writeReporting(value, report)))
      : Effect.suspend(() => write(value))
    return Effect.map(body, ({ length, stream }) => {
      const contentType =
        options?.contentType || Headers.fromInput(options?.headers)["content-type"] || "application/json"
      return HttpServerResponse.stream(stream, { ...options, contentType, contentLength: length })
    })
  }
}
