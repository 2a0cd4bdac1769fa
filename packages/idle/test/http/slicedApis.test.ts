// IdleHttpApi and IdleRpc on virtual time: every kind of body is sliced. platform/ compares their answers with Effect's.
import { describe, expect, it, vi } from "@effect/vitest"
import { Effect, Fiber, Schema } from "effect"
import * as IdleHttpApi from "effect-idle/IdleHttpApi"
import * as IdleRpc from "effect-idle/IdleRpc"
import { assertIdle, TestIdle } from "effect-idle/testing"
import { FetchHttpClient, HttpClient, HttpClientResponse } from "effect/http"
import { HttpApi, HttpApiClient, HttpApiEndpoint, HttpApiGroup, HttpApiSchema, OpenApi } from "effect/http-api"
import { AsyncResult, Atom, AtomHttpApi } from "effect/reactivity"
import { RpcSerialization } from "effect/rpc"
import { promptly, startIdle, stayBusy, test } from "../support/busy.ts"
import { isDone } from "../support/basics.ts"

let checks = 0

const Slow = Schema.Finite.check(Schema.makeFilter(() => (checks++, TestIdle.spendUnsafe(0.05), true)))
const Numbers = Schema.Array(Slow)
const numbers = Array.from({ length: 500 }, (_, index) => index)

const headers = { "x-page": Schema.String }
const Paged = Schema.Struct({ numbers: Numbers, page: Schema.String }).pipe(
  HttpApiSchema.encodeToWithHeaders(
    { body: Numbers, headers },
    {
      decode: (pair) => ({ numbers: pair.body, page: pair.headers["x-page"] }),
      encode: (value) => ({ body: value.numbers, headers: { "x-page": value.page } })
    }
  )
)

const apiOf = (options: { payload?: Schema.Top | Array<Schema.Top>; success?: Schema.Top | Array<Schema.Top> }) =>
  HttpApi.make("api").add(HttpApiGroup.make("group").add(HttpApiEndpoint.post("call", "/", options as never)))

/** Calls the endpoint through a client that gets the numbers as its answer. */
const call = (api: ReturnType<typeof apiOf>, payload?: unknown) => {
  const { buffer } = new TextEncoder().encode(JSON.stringify(numbers))
  const httpClient = HttpClient.make((request) => {
    const response = HttpClientResponse.fromWeb(request, new Response(null, { headers: { "x-page": "1" } }))
    // Virtual time could not wait for the promise of a real body.
    return Effect.succeed(Object.defineProperty(response, "arrayBuffer", { value: Effect.succeed(buffer) }))
  })
  return Effect.flatMap(HttpApiClient.makeWith(api, { httpClient, baseUrl: "http://127.0.0.1" }), ({ group }) =>
    group.call({ payload } as never)
  ) as Effect.Effect<unknown, unknown>
}

/** Checks that work is idle in a job, in short slices, and that anywhere else it needs no idle time but takes turns. */
const expectSliced = Effect.fnUntraced(function* (work: Effect.Effect<unknown, unknown>) {
  const job = yield* startIdle(work)
  yield* stayBusy()
  expect(isDone(job)).toBe(false)
  yield* TestIdle.drain
  const value = yield* Fiber.join(job)
  assertIdle.noSliceLongerThan(yield* TestIdle.snapshot, 2)
  checks = 0
  const other = Effect.forkChild(Effect.sync(() => checks))
  const waited = yield* promptly(Effect.flatMap(other, (fiber) => Effect.andThen(work, Fiber.join(fiber))))
  expect([checks >= numbers.length, waited < 200]).toEqual([true, true])
  return value
})

describe("IdleHttpApi.sliced", () => {
  const vendor = HttpApiSchema.asJson({ contentType: "application/vnd.numbers+json" })
  const kinds: Record<string, Parameters<typeof apiOf>[0]> = {
    "a payload": { payload: Numbers, success: Schema.Any },
    "one payload of several": {
      payload: [Schema.Struct({}).check(Schema.isMinProperties(900)), vendor(Numbers)],
      success: Schema.Any
    },
    "a success": { success: Numbers },
    "a success of another content type": { success: vendor(Numbers) },
    "one success of several": { success: [Schema.String, Numbers] },
    "a success with headers": { success: HttpApiSchema.WithHeaders(Numbers, headers) },
    "a success that is split into a body and headers": { success: Paged }
  }

  for (const [name, options] of Object.entries(kinds)) {
    test(`slices ${name}, with its caller's priority`, function* () {
      const value = yield* expectSliced(call(IdleHttpApi.sliced(apiOf(options)), numbers))
      expect(value).toEqual(yield* call(apiOf(options), numbers))
    })
  }

  const api = apiOf({ payload: Numbers.annotate({ identifier: "Numbers" }), success: Paged }).annotate(
    OpenApi.Transform,
    (part) => ({ ...part, "x-mark": 1 })
  )
  const more = HttpApiGroup.make("more").add(HttpApiEndpoint.get("get", "/more", { success: Numbers }))

  test("gives an API whose own methods give sliced APIs", function* () {
    yield* expectSliced(call(IdleHttpApi.sliced(HttpApi.make("api")).addHttpApi(api).prefix("/v1") as never, numbers))
  })

  it.each<[string, (self: typeof api) => unknown]>([
    ["as it is", (self) => self],
    ["with a prefix", (self) => self.prefix("/v1")],
    ["with another group", (self) => self.add(more)],
    ["with a title", (self) => self.annotate(OpenApi.Title, "Shop")],
    ["as a class", (self) => class extends self {}],
    ["inside another", (self) => HttpApi.make("outer").add(more).addHttpApi(self)],
    ["inside another that is sliced", (self) => IdleHttpApi.sliced(HttpApi.make("outer").addHttpApi(self))]
  ])("keeps the OpenAPI document of an API %s", (_, change) => {
    const documentOf = (self: typeof api) => OpenApi.fromApi(change(self) as typeof api)
    expect(documentOf(IdleHttpApi.sliced(api))).toEqual(documentOf(api))
  })

  const Dates = Schema.Array(Schema.Date)
  const dated = HttpApi.make("api").add(
    HttpApiGroup.make("group").add(HttpApiEndpoint.get("dates", "/", { success: Dates }))
  )

  it.each([2, 3000])("lets AtomHttpApi store an answer of %i dates as it did", (length) => {
    const dates = Array.from({ length }, (_, index) => new Date(index))
    const [ours, plain] = [IdleHttpApi.sliced(dated), dated].map((api) => {
      const Client = AtomHttpApi.Service()("Client", { api, httpClient: FetchHttpClient.layer })
      const atom = Client.query("group", "dates", { serializationKey: "all" })
      return (atom as unknown as Atom.Serializable<Schema.Any>)[Atom.SerializableTypeId]
    })
    const result = AsyncResult.success(dates)
    const stored = plain!.encode(result)
    expect([ours!.encode(result), ours!.decode(stored)]).toEqual([stored, plain!.decode(stored)])
  })

  it.each<[string, Schema.Top, unknown]>([
    ["a body", Dates, [new Date(0)]],
    ["a body and headers", Paged, { numbers: [], page: "1" }]
  ])("gives the JSON codec that UiHttpApi derives from the type of %s", (_, success, value) => {
    const [ours, plain] = [IdleHttpApi.sliced(apiOf({ success })), apiOf({ success })].map(({ groups }) => {
      const type = Schema.toType(Schema.Union([...groups.group.endpoints.call.success]))
      const codec = Schema.toCodecJson(type) as Schema.Codec<unknown, unknown>
      const json = Schema.encodeSync(codec)(value)
      return [json, Schema.decodeSync(codec)(json), Schema.decodeExit(codec)(7)._tag]
    })
    expect(ours).toEqual(plain)
  })

  it("takes a class, and slices nothing twice", () => {
    class Shop extends api {}
    const once = IdleHttpApi.sliced(Shop)
    expect(OpenApi.fromApi(once.prefix("/v1"))).toEqual(OpenApi.fromApi(api.prefix("/v1")))
    expect(IdleHttpApi.sliced(once)).toBe(once)
  })

  it("warns once and changes nothing if Effect renames an annotation", async () => {
    const warn = vi.spyOn(console, "warn").mockImplementation(() => {})
    const asJson = () => (schema: Schema.Top) => schema.annotate({ "~renamed": {} })
    vi.doMock("effect/http-api/HttpApiSchema", () => ({ ...HttpApiSchema, asJson }))
    vi.resetModules()
    try {
      const { sliced } = await import("effect-idle/IdleHttpApi")
      expect([sliced(api) === api, sliced(api) === api, warn.mock.calls.length]).toEqual([true, true, 1])
    } finally {
      vi.doUnmock("effect/http-api/HttpApiSchema")
      warn.mockRestore()
    }
  })

  it("refuses what is no API", () => {
    expect(() => IdleHttpApi.sliced(more as never)).toThrow(/api must be an HttpApi/)
  })
})

describe("IdleRpc.sliced", () => {
  const serialization = Effect.provide(RpcSerialization.RpcSerialization, IdleRpc.sliced(RpcSerialization.layerNdjson))
  const Result = Schema.Exit(Numbers, Schema.Never, Schema.Defect())

  test("slices both directions, with its caller's priority", function* () {
    const codec = (yield* serialization).codecFor(Result)
    const exit = yield* Effect.exit(Effect.succeed(numbers))
    const encoded = yield* expectSliced(Effect.suspend(() => Schema.encodeEffect(codec)(exit)))
    expect(encoded).toEqual({ _tag: "Success", value: numbers })
    expect(yield* expectSliced(Effect.suspend(() => Schema.decodeEffect(codec)(encoded)))).toEqual(exit)
  })

  test("gives the thread back among many small messages", function* () {
    const decode = Schema.decodeEffect((yield* serialization).codecFor(Numbers))
    const chunks = Array.from({ length: 50 }, () => numbers.slice(0, 10))
    yield* expectSliced(Effect.forEach(chunks, (chunk) => decode(chunk)))
  })

  test("gives a codec that can be run synchronously, as Effect does for a defect", function* () {
    const encode = Schema.encodeSync((yield* serialization).codecFor(Schema.Unknown))
    const many = Array.from({ length: 10_000 }, (_, index) => index)
    const job = yield* startIdle(Effect.sync(() => encode(many)))
    yield* TestIdle.drain
    expect([encode(many), yield* Fiber.join(job)]).toEqual([many, many])
  })

  it("refuses what is no Layer", () => {
    expect(() => IdleRpc.sliced(RpcSerialization.json as never)).toThrow(/layer must be a Layer/)
  })
})
