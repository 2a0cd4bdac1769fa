/**
 * JSON bodies for Effect's HTTP modules, with no long block. Somebody waits for these, so they keep their caller's
 * priority: they are idle work inside idle work, and otherwise time-sliced.
 */
import * as Effect from "effect/Effect"
import * as Headers from "effect/http/Headers"
import { HttpBodyError } from "effect/http/HttpBody"
import type { HttpIncomingMessage } from "effect/http/HttpIncomingMessage"
import * as HttpServerResponse from "effect/http/HttpServerResponse"
import { Scheduler } from "effect/Scheduler"
import * as Schema from "effect/Schema"
import type { ParseOptions } from "effect/SchemaAST"
import * as Stream from "effect/Stream"
import * as IdleJson from "./IdleJson.ts"
import * as IdleSchema from "./IdleSchema.ts"
import { type Reviver, readJson } from "./internal/body.ts"
import type { AnyFiber } from "./internal/fiber/member.ts"
import { schedulerOf } from "./internal/fiber/scheduler.ts"
import { withTimeSlicing } from "./TimeSlicing.ts"

type Priority = <A, E, R>(self: Effect.Effect<A, E, R>) => Effect.Effect<A, E, R>

/** Gives effects the priority that this fiber has now, in whichever fiber they run. */
const priorityOf = (fiber: AnyFiber): Priority => {
  const scheduler = schedulerOf(fiber)
  if (!scheduler) return withTimeSlicing
  return (self) =>
    Effect.withFiber((runner) => (schedulerOf(runner) ? self : Effect.provideService(self, Scheduler, scheduler)))
}

/**
 * `HttpIncomingMessage.schemaBodyJson`, for a client's response or a server's request. It parses the body as it comes,
 * and fails once that is over `MaxBodySize`. It keeps no copy, so the body cannot be read again afterwards.
 *
 * ```ts
 * const report = yield* Effect.flatMap(HttpClient.get(url), IdleHttp.schemaBodyJson(Report))
 * ```
 */
export const schemaBodyJson = <S extends Schema.Constraint>(
  schema: S,
  options?: ParseOptions & { readonly reviver?: Reviver | undefined }
): (<E>(self: HttpIncomingMessage<E>) => Effect.Effect<S["Type"], E | Schema.SchemaError, S["DecodingServices"]>) => {
  const decode = IdleSchema.decodeUnknownEffect(Schema.toCodecJson(schema))
  return (self) =>
    Effect.withFiber((fiber) =>
      priorityOf(fiber)(Effect.flatMap(readJson(self, options?.reviver), (json) => decode(json, options)))
    )
}

/**
 * `HttpServerResponse.schemaJson`, with a body that is written as fast as the client reads it. A value that does not
 * encode fails before any byte is sent.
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
  const encode = IdleSchema.encodeEffect(Schema.toCodecJson(schema))
  return (value, options) =>
    Effect.withFiber((fiber) => {
      const priority = priorityOf(fiber)
      const contentType =
        options?.contentType || Headers.fromInput(options?.headers)["content-type"] || "application/json"
      return Effect.mapBoth(priority(encode(value, parseOptions)), {
        onFailure: ({ issue }) => new HttpBodyError({ reason: { _tag: "SchemaError", issue }, cause: issue }),
        onSuccess: (json) => {
          const body = Stream.transformPull(IdleJson.stringifyStream(json), (pull) => Effect.succeed(priority(pull)))
          return HttpServerResponse.stream(body, { ...options, contentType })
        }
      })
    })
}
