// Rpc over HTTP and over a WebSocket, with IdleRpc.sliced at neither end, at either, and at both.
import { NodeSocket } from "@effect/platform-node"
import { Cause, Effect, Exit, Layer, Schema, Stream } from "effect"
import * as IdleRpc from "effect-idle/IdleRpc"
import { FetchHttpClient } from "effect/http"
import { Rpc, RpcClient, RpcGroup, RpcSerialization, RpcServer } from "effect/rpc"
import { expect, it } from "vitest"
import { serveRoutes } from "./fixtures/servers.ts"

const Row = Schema.Struct({ id: Schema.Int, at: Schema.Date, tags: Schema.Array(Schema.String) })
const Rows = Schema.Array(Row)
class Refused extends Schema.TaggedError<Refused>()("Refused", { rows: Rows }) {}

const payload = { rows: Rows }
const Calls = RpcGroup.make(
  Rpc.make("echo", { payload, success: Rows }),
  Rpc.make("refuse", { payload, error: Refused }),
  Rpc.make("wrong", { payload, success: Rows }),
  Rpc.make("die", { payload }),
  Rpc.make("stream", { payload, success: Row, stream: true })
)

const handlers = Calls.toLayer({
  echo: ({ rows }) => Effect.succeed(rows),
  refuse: ({ rows }) => Effect.fail(new Refused({ rows })),
  wrong: ({ rows }) => Effect.succeed([...rows, null as never]),
  die: ({ rows }) => Effect.die({ ids: rows.map(({ id }) => id) }),
  // Chunks of uneven sizes would overtake one another if anything let them.
  stream: ({ rows }) => Stream.fromArrays(rows.slice(0, -2), rows.slice(-2, -1), rows, rows.slice(-1), rows)
})

type Serialization = Layer.Layer<RpcSerialization.RpcSerialization>

const setUps = [
  ["http", "JSON", RpcSerialization.layerJson],
  ["http", "NDJSON", RpcSerialization.layerNdjson],
  ["http", "binary", RpcSerialization.layerSchemaBinary()],
  ["websocket", "JSON", RpcSerialization.layerJson]
] as const

const serve = (protocol: "http" | "websocket", serialization: Serialization) =>
  serveRoutes(Layer.provide(RpcServer.layerHttp({ group: Calls, path: "/", protocol }), [handlers, serialization]))

const cases = []
for (const [protocol, format, plain] of setUps) {
  const sliced = IdleRpc.sliced(plain)
  cases.push({
    protocol,
    format,
    plain,
    sliced,
    plainUrl: await serve(protocol, plain),
    slicedUrl: await serve(protocol, sliced)
  })
}

const outcomes = (protocol: "http" | "websocket", url: string, serialization: Serialization) => {
  const transport =
    protocol === "http"
      ? Layer.provide(RpcClient.layerProtocolHttp({ url }), FetchHttpClient.layer)
      : Layer.provide(RpcClient.layerProtocolSocket(), NodeSocket.layerWebSocket(url.replace("http", "ws")))
  return Effect.gen(function* () {
    const client = yield* RpcClient.make(Calls)
    const calls = [3, 400].flatMap((length): Array<Effect.Effect<unknown, unknown>> => {
      const rows = Array.from({ length }, (_, id) => ({ id, at: new Date(id), tags: ["café"] }))
      const stream = Stream.runCollect(client.stream({ rows }))
      return [client.echo({ rows }), stream, client.refuse({ rows }), client.wrong({ rows }), client.die({ rows })]
    })
    const exits = yield* Effect.forEach(calls, Effect.exit)
    return exits.map((exit) => (Exit.isSuccess(exit) ? exit.value : { failure: Cause.squash(exit.cause) }))
  }).pipe(Effect.scoped, Effect.provide(Layer.provide(transport, serialization)), Effect.runPromise)
}

it.each(cases)("$format over $protocol gives the same, whichever end is sliced", async (setUp) => {
  const { plain, plainUrl, protocol, sliced, slicedUrl } = setUp
  const want = await outcomes(protocol, plainUrl, plain)
  expect(want.map(Array.isArray)).toEqual([true, true, false, false, false, true, true, false, false, false])
  expect(await outcomes(protocol, plainUrl, sliced)).toEqual(want)
  expect(await outcomes(protocol, slicedUrl, plain)).toEqual(want)
  expect(await outcomes(protocol, slicedUrl, sliced)).toEqual(want)
})
