/** Reads an HTTP body as JSON, with the failures that Effect's own `json` has. */
import * as Effect from "effect/Effect"
import { DecodeError, HttpClientError } from "effect/http/HttpClientError"
import type { HttpClientResponse } from "effect/http/HttpClientResponse"
import { type HttpIncomingMessage, MaxBodySize } from "effect/http/HttpIncomingMessage"
import { HttpServerError, RequestParseError } from "effect/http/HttpServerError"
import type { HttpServerRequest } from "effect/http/HttpServerRequest"
import * as Stream from "effect/Stream"
import * as IdleJson from "../IdleJson.ts"

export type Reviver = NonNullable<Parameters<typeof JSON.parse>[1]>

type Fault = (reason: "Parse" | "BodyTooLarge", description: string, cause?: unknown) => unknown

/** How to make the message's own kind of error, which a server answers with 400 or 413. Importing the ids would bundle more. */
const faultOf = (message: object): Fault | undefined => {
  if ("~effect/http/HttpServerRequest" in message) {
    const request = message as HttpServerRequest
    return (reason, description, cause) =>
      new HttpServerError({ reason: new RequestParseError({ request, reason, description, cause }) })
  }
  if ("~effect/http/HttpClientResponse" in message) {
    const response = message as HttpClientResponse
    return (_, description, cause) =>
      new HttpClientError({ reason: new DecodeError({ request: response.request, response, description, cause }) })
  }
  return undefined
}

/** An empty body is `null`, as it is to Effect. */
export const readJson = <E>(message: HttpIncomingMessage<E>, reviver: Reviver | undefined): Effect.Effect<unknown, E> =>
  Effect.withFiber((fiber) => {
    const fault = faultOf(message)
    // Only the message itself can make an error of a kind that is not known here.
    if (!fault) return message.json
    const limit = Number(fiber.getRef(MaxBodySize) ?? Infinity)
    let size = 0

    const count = (chunk: Uint8Array): Effect.Effect<void, E> => {
      size += chunk.length
      return size > limit ? Effect.fail(fault("BodyTooLarge", `the body is over ${limit} bytes`) as E) : Effect.void
    }
    const parse = (bytes: Stream.Stream<Uint8Array, E>): Effect.Effect<unknown, E | IdleJson.JsonError> =>
      IdleJson.parseStream(Stream.tap(bytes, count), { reviver })

    // With no byte so far, the body is empty, or the connection has failed, or somebody has read the body and the
    // message has kept it.
    const parseKept = (error: E | IdleJson.JsonError): Effect.Effect<unknown, E | IdleJson.JsonError> =>
      Effect.matchEffect(message.arrayBuffer, {
        onFailure: () => (error instanceof IdleJson.JsonError ? Effect.succeed(null) : Effect.fail(error)),
        onSuccess: (kept) => (kept.byteLength > 0 ? parse(Stream.succeed(new Uint8Array(kept))) : Effect.succeed(null))
      })

    return parse(message.stream).pipe(
      Effect.catchIf(() => size === 0, parseKept),
      Effect.mapError((error) =>
        error instanceof IdleJson.JsonError ? (fault("Parse", error.message, error) as E) : error
      )
    )
  })
