// Random sequences of reads of one body, with IdleHttp.schemaBodyJson and with Effect's own, on each kind of message.
import { NodeHttpClient } from "@effect/platform-node"
import { ByteSize, Effect, type Layer, Schema } from "effect"
import * as IdleHttp from "effect-idle/IdleHttp"
import {
  FetchHttpClient,
  HttpClient,
  HttpClientRequest,
  HttpIncomingMessage,
  HttpRouter,
  HttpServerRequest,
  HttpServerResponse
} from "effect/http"
import { request as nodeRequest } from "node:http"
import { gzipSync } from "node:zlib"
import { expect, it } from "vitest"
import { servePlain, serveRoutes } from "./fixtures/servers.ts"

type Message = HttpIncomingMessage.HttpIncomingMessage<unknown>
type SchemaBodyJson = typeof HttpIncomingMessage.schemaBodyJson
type Use = (message: Message) => Effect.Effect<Array<string>>

const Ids = Schema.Array(Schema.Struct({ id: Schema.Int }))
const textOf = (length: number) => JSON.stringify(Array.from({ length }, (_, id) => ({ id, name: "café" })))
const [small, large] = [textOf(3), textOf(2000)]

/** Between the sizes of the two. */
const limit = 10_000

interface Body {
  readonly bytes: Buffer
  readonly isCompressed?: boolean
  /** Whether the connection ends before the body does. */
  readonly isDropped?: boolean
}

const bodies: Array<Body> = [
  ...[small, large].flatMap((text) => [
    { bytes: Buffer.from(text) },
    { bytes: Buffer.from(`\ufeff${text}`) },
    { bytes: Buffer.from(text.replace('"id":1', '"id":"1"')) },
    { bytes: Buffer.from(text.slice(0, -1)) },
    { bytes: Buffer.from(text, "latin1") },
    { bytes: gzipSync(text), isCompressed: true },
    { bytes: Buffer.from(text), isDropped: true }
  ]),
  { bytes: Buffer.from("") },
  { bytes: Buffer.from("<html>") }
]

const headersOf = ({ bytes, isCompressed, isDropped }: Body) => ({
  "content-length": String(bytes.length + (isDropped ? 1 : 0)),
  ...(isCompressed && { "content-encoding": "gzip" })
})

const readsWith = (schemaBodyJson: SchemaBodyJson): Array<(message: Message) => Effect.Effect<unknown, unknown>> => [
  schemaBodyJson(Ids),
  schemaBodyJson(Schema.NullOr(Ids), { errors: "all" }),
  schemaBodyJson(Schema.Unknown),
  (message) => message.text,
  (message) => message.json,
  (message) => Effect.map(message.arrayBuffer, (buffer) => buffer.byteLength)
]

const [ours, effects] = [readsWith(IdleHttp.schemaBodyJson), readsWith(HttpIncomingMessage.schemaBodyJson)]

/** IdleHttp words a fault in the JSON better, so of a message's own error only the kind counts. */
const describeError = (error: unknown) => {
  if (Schema.isSchemaError(error)) return error.message
  const { _tag, reason } = error as { _tag: string; reason: { _tag: string; reason?: string } }
  return `${_tag} ${reason._tag} ${reason.reason ?? "Parse"}`
}

const reading =
  (reads: typeof ours, sequence: ReadonlyArray<number>, isLimited: boolean): Use =>
  (message) =>
    Effect.forEach(sequence, (index) =>
      Effect.match(reads[index]!(message), { onFailure: describeError, onSuccess: JSON.stringify })
    ).pipe(Effect.provideService(HttpIncomingMessage.MaxBodySize, isLimited ? ByteSize.bytes(limit) : undefined))

let onRequest: (message: Message) => Effect.Effect<unknown>

const effectServer = await serveRoutes(
  HttpRouter.add("POST", "/", (request) =>
    Effect.as(Effect.uninterruptible(onRequest(request)), HttpServerResponse.empty())
  )
)

const plainServer = await servePlain(({ url }, response) => {
  const body = bodies[Number(url!.slice(1))]!
  response.writeHead(200, headersOf(body))
  if (body.isDropped) response.write(body.bytes, () => response.destroy())
  else response.end(body.bytes)
})

const client = (layer: Layer.Layer<HttpClient.HttpClient>) => (body: Body, use: Use) =>
  HttpClient.get(`${plainServer}/${bodies.indexOf(body)}`).pipe(
    Effect.flatMap(use),
    Effect.provide(layer),
    Effect.runPromise
  )

const sources: Record<string, (body: Body, use: Use) => Promise<Array<string>>> = {
  "a Web request": ({ bytes }, use) => {
    const request = new Request("http://127.0.0.1/", { method: "POST", body: new Uint8Array(bytes) })
    return Effect.runPromise(use(HttpServerRequest.fromWeb(request)))
  },
  "a client's request": ({ bytes }, use) => {
    const request = HttpClientRequest.bodyUint8Array(HttpClientRequest.post("/"), bytes)
    return Effect.runPromise(use(HttpServerRequest.fromClientRequest(request)))
  },
  "a Node request": (body, use) =>
    new Promise((resolve) => {
      const request = nodeRequest(effectServer, { method: "POST", headers: headersOf(body), agent: false })
      onRequest = (message) => {
        if (body.isDropped) request.destroy()
        return Effect.map(use(message), resolve)
      }
      request.on("error", () => {}).on("response", (response) => response.resume())
      request.end(body.bytes)
    }),
  "the fetch client": client(FetchHttpClient.layer),
  "the Undici client": client(NodeHttpClient.layerUndici),
  "the node:http client": client(NodeHttpClient.layerNodeHttp)
}

/** Every body three times with a limit, and three times with none. */
const seeds = 6 * bodies.length

it.each(Object.entries(sources))("reads of %s give what they give with Effect's function", async (name, open) => {
  let state = 1
  const below = (end: number) => {
    state = (Math.imul(state, 1664525) + 1013904223) >>> 0
    return Math.floor((state / 2 ** 32) * end)
  }
  for (let seed = 0; seed < seeds; seed++) {
    const body = bodies[seed % bodies.length]!
    const isLimited = seed >= seeds / 2
    // Every other lap over the bodies begins with one of IdleHttp's reads.
    const first = below(Math.floor(seed / bodies.length) % 2 ? 3 : 6)
    const sequence = [first, ...Array.from({ length: 1 + below(3) }, () => below(6))]
    const got = await open(body, reading(ours, sequence, isLimited))
    const want = await open(body, reading(effects, sequence, isLimited))

    // The two differences that the reference lists.
    const size =
      body.isCompressed && name === "the fetch client"
        ? (body.bytes.length > 1000 ? large : small).length
        : body.bytes.length
    const firstOfOurs = sequence.findIndex((index) => index < 3)
    sequence.forEach((index, at) => {
      const isStopped = firstOfOurs === 0 || index < 3
      if (name.endsWith("client") && isLimited && size > limit && isStopped)
        want[at] = "HttpClientError DecodeError Parse"
      if (name === "a Web request" && size === 0 && index < 3) want[at] = index === 0 ? "Expected array" : "null"
    })
    expect(got, `seed ${seed}: ${sequence.join()}`).toEqual(want)
  }
})
