/** Reads an HTTP body as JSON. It starts from the bytes that the message keeps, so other readers can come before and after. */
import * as Effect from "effect/Effect"
import * as Exit from "effect/Exit"
import { DecodeError, HttpClientError } from "effect/http/HttpClientError"
import type { HttpClientResponse } from "effect/http/HttpClientResponse"
import { type HttpIncomingMessage, MaxBodySize } from "effect/http/HttpIncomingMessage"
import { HttpServerError, RequestParseError } from "effect/http/HttpServerError"
import * as Stream from "effect/Stream"
import { isClientResponse, isServerRequest } from "../effect/messages.ts"
import type { Reading } from "../json/options.ts"
import type { Report } from "../work/progress.ts"
import { fromBytes, joined, textOf } from "./json.ts"

/** Makes the message's own kind of error, which a server answers with 400 or 413. */
type Fault = (reason: "Parse" | "BodyTooLarge", description: string | undefined, cause?: unknown) => unknown

const faultOf = (message: object): Fault | undefined => {
  if (isServerRequest(message)) {
    return (reason, description, cause) =>
      new HttpServerError({
        reason: new RequestParseError({ request: message, reason, ...(description && { description }), cause })
      })
  }
  if (isClientResponse(message)) {
    const { request } = message
    return (_, description, cause) =>
      new HttpClientError({
        reason: new DecodeError({ request, response: message, ...(description && { description }), cause })
      })
  }
  return undefined
}

const tooLarge = (fault: Fault, limit: number): Effect.Effect<never, unknown> =>
  Effect.fail(fault("BodyTooLarge", `the body is over ${limit} bytes`))

/** Reads a response's stream, and stops at the limit. Most of Effect's clients would download all of it. */
const download = (response: HttpClientResponse, fault: Fault, limit: number): Effect.Effect<ArrayBuffer, unknown> => {
  const { arrayBuffer, stream } = response
  return Effect.gen(function* () {
    const chunks: Array<Uint8Array> = []
    let length = 0
    const keep = (chunk: Uint8Array): Effect.Effect<void, unknown> => {
      chunks.push(chunk)
      length += chunk.length
      return length > limit ? tooLarge(fault, limit) : Effect.void
    }
    const read = yield* Effect.exit(Stream.runForEach(stream, keep))
    if (length > 0) return (yield* Effect.andThen(read, joined({ chunks, length }))).buffer
    // With no byte so far, the body is empty, or the connection has failed, or another reader has had the body. The
    // message then knows which, unless it is an empty one that cannot be read twice.
    const isSpent = ({ reason }: HttpClientError): boolean =>
      Exit.isSuccess(read) && (reason.cause as Error | undefined)?.name === "TypeError"
    return yield* Effect.catchIf(arrayBuffer, isSpent, () => Effect.succeed(new ArrayBuffer(0)))
  })
}

const limited = /* @__PURE__ */ new WeakSet<object>()

/** A response keeps no copy of its stream. So its readers are given the outcome of the download, as if it had kept that. */
const limitDownload = (response: HttpClientResponse, fault: Fault, limit: number): void => {
  if (limited.has(response)) return
  limited.add(response)
  const arrayBuffer = Effect.runSync(Effect.cached(download(response, fault, limit)))
  const text = Effect.map(arrayBuffer, textOf)
  const json = Effect.flatMap(text, (body) =>
    Effect.try({
      try: (): unknown => (body === "" ? null : JSON.parse(body)),
      catch: (cause) => fault("Parse", undefined, cause)
    })
  )
  Object.defineProperties(response, {
    arrayBuffer: { value: arrayBuffer },
    text: { value: text },
    json: { value: json }
  })
}

/** An empty body is `null`, as it is to most of Effect's messages. */
export const readJson = <E>(
  message: HttpIncomingMessage<E>,
  reviver: Reading["reviver"],
  report?: Report
): Effect.Effect<unknown, E> =>
  Effect.withFiber((fiber) => {
    const fault = faultOf(message)
    // Only the message itself can make an error of a kind that is not known here.
    if (!fault) return message.json
    const limit = Number(fiber.getRef(MaxBodySize) ?? Infinity)
    if (limit !== Infinity && isClientResponse(message)) limitDownload(message, fault, limit)
    const parse = (buffer: ArrayBuffer): Effect.Effect<unknown, unknown> => {
      const bytes = new Uint8Array(buffer)
      if (bytes.length > limit) return tooLarge(fault, limit)
      const onProgress = report && ((done: number) => report(done / bytes.length))
      return Effect.mapErrorEager(fromBytes(bytes, null, { reviver, onProgress }), (error) =>
        fault("Parse", error.message, error)
      )
    }
    return Effect.flatMap(message.arrayBuffer, parse) as Effect.Effect<unknown, E>
  })
