import { Context, Effect, Layer, Schema } from "effect"
import * as IdleHttp from "effect-idle/IdleHttp"
import * as IdleHttpApi from "effect-idle/IdleHttpApi"
import * as IdleRpc from "effect-idle/IdleRpc"
import * as IdleSchema from "effect-idle/IdleSchema"
import { HttpApi, HttpApiBuilder, HttpApiClient, HttpApiEndpoint, HttpApiGroup } from "effect/http-api"
import { RpcSerialization } from "effect/rpc"
import { expectTypeOf, test } from "vitest"

const Report = Schema.Struct({ at: Schema.Date })
class Locked extends Schema.TaggedError<Locked>()("Locked", {}) {}

const Api = HttpApi.make("shop").add(
  HttpApiGroup.make("reports").add(
    HttpApiEndpoint.post("copy", "/:id", {
      params: { id: Schema.Int },
      payload: Report,
      success: Report,
      error: Locked
    })
  )
)
const Sliced = IdleHttpApi.sliced(Api)

test("a sliced API has the type of the original, also of a class", () => {
  class Shop extends Api {}
  expectTypeOf(Sliced).toEqualTypeOf(Api)
  expectTypeOf(IdleHttpApi.sliced(Shop)).toEqualTypeOf(Api)
  // @ts-expect-error A group is no API.
  IdleHttpApi.sliced(Api.groups.reports)
})

test("its handlers keep their types", () => {
  HttpApiBuilder.group(Sliced, "reports", (handlers) =>
    handlers.handle("copy", ({ params, payload }) => {
      expectTypeOf(payload).toEqualTypeOf<{ readonly at: Date }>()
      return params.id > 0 ? Effect.succeed(payload) : Effect.fail(new Locked())
    })
  )
  // @ts-expect-error The success is a report.
  HttpApiBuilder.group(Sliced, "reports", (handlers) => handlers.handle("copy", () => Effect.succeed(1)))
})

test("its client keeps its type", () => {
  expectTypeOf(HttpApiClient.make(Sliced)).toEqualTypeOf(HttpApiClient.make(Api))
})

test("a sliced serialization keeps its Layer's errors and needs", () => {
  class Format extends Context.Service<Format, RpcSerialization.RpcSerialization["Service"]>()("Format") {}
  const layer = Layer.effect(RpcSerialization.RpcSerialization, Effect.andThen(Effect.fail(new Locked()), Format))
  expectTypeOf(IdleRpc.sliced(layer)).toEqualTypeOf<Layer.Layer<RpcSerialization.RpcSerialization, Locked, Format>>()
})

test("onProgress always gets a total", () => {
  IdleSchema.decodeJson(Report, { onProgress: (_, total) => expectTypeOf(total).toEqualTypeOf<number>() })
  IdleHttp.schemaJson(Report, { onProgress: (_, total) => expectTypeOf(total).toEqualTypeOf<number>() })
})
