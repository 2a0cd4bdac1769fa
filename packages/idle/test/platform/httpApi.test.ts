// An HttpApi with and without IdleHttpApi.sliced, on Effect's Node server and through its client.
import { Effect, Layer, Redacted, Schema, Stream } from "effect"
import * as IdleHttpApi from "effect-idle/IdleHttpApi"
import { FetchHttpClient, HttpServerResponse } from "effect/http"
import {
  HttpApi,
  HttpApiBuilder,
  HttpApiClient,
  HttpApiEndpoint,
  HttpApiError,
  HttpApiGroup,
  HttpApiMiddleware,
  HttpApiSchema,
  HttpApiSecurity
} from "effect/http-api"
import { describe, expect, it } from "vitest"
import { servePlain, serveRoutes } from "./fixtures/servers.ts"

class Row extends Schema.Class<Row>("Row")({ id: Schema.Int, name: Schema.String, at: Schema.Date }) {}
class Locked extends Schema.TaggedError<Locked>()("Locked", { by: Schema.String }, { httpApiStatus: 409 }) {}

const Report = Schema.Struct({ rows: Schema.Array(Row) })
const Note = Schema.TaggedStruct("Note", { text: Schema.String })
const vendorType = "application/vnd.report+json"
const vendor = HttpApiSchema.asJson({ contentType: vendorType })
const page = { "x-page": Schema.Int }
const Paged = Schema.Struct({ ...Report.fields, page: Schema.Int }).pipe(
  HttpApiSchema.encodeToWithHeaders(
    { body: Report.pipe(HttpApiSchema.status(206)), headers: page },
    {
      decode: ({ body, headers }) => ({ ...body, page: headers["x-page"] }),
      encode: ({ page, rows }) => ({ body: { rows }, headers: { "x-page": page } })
    }
  )
)

/** It shows the words of a refusal, which a server otherwise only logs. */
class Explain extends HttpApiMiddleware.Service<Explain>()("Explain") {}

class Auth extends HttpApiMiddleware.Service<Auth>()("Auth", {
  error: HttpApiError.Unauthorized,
  security: { bearer: HttpApiSecurity.bearer }
}) {}

const post = <const Name extends string>(name: Name, options: object) =>
  HttpApiEndpoint.post(name, `/${name}`, { payload: Report, success: Report, ...options } as {
    payload: Schema.Any
    success: Schema.Any
  })

const Group = HttpApiGroup.make("group").add(
  post("plain", {}),
  post("status", { success: Report.pipe(HttpApiSchema.status(201)) }),
  post("annotated", { success: Report.check(Schema.makeFilter(() => true)).annotate({ httpApiStatus: 202 }) }),
  post("vendor", { payload: vendor(Report), success: vendor(Report) }),
  post("headers", { success: HttpApiSchema.WithHeaders(Report, page).pipe(vendor, HttpApiSchema.status(203)) }),
  post("split", { success: Paged }),
  post("several", { payload: [Note, Report], success: [Note, Report] }),
  post("charset", {
    payload: [Schema.Null, Report.pipe(HttpApiSchema.asJson({ contentType: "application/json; charset=utf-8" })), Note],
    success: Schema.Any
  }),
  post("mixed", {
    payload: [Report, HttpApiSchema.NoContent, Schema.String.pipe(HttpApiSchema.asText())],
    success: [
      Report.pipe(HttpApiSchema.status(201)),
      Schema.String.pipe(HttpApiSchema.asText()),
      HttpApiSchema.NoContent
    ]
  }),
  post("json", { payload: Schema.Json, success: Schema.Json }),
  post("nullable", { payload: [Schema.Null, Report], success: [Schema.Null, Report] }),
  post("raw", { disableCodecs: true, payload: Schema.Unknown, success: Schema.Struct({ echo: Schema.Unknown }) }),
  post("strict", {}).annotate(HttpApi.ParseOptions, { errors: "all", onExcessProperty: "error" }),
  post("secure", {}).middleware(Auth),
  post("failing", { error: Locked }),
  post("wrong", {}),
  post("unwritable", { success: Schema.Any }),
  post("form", { payload: Note.pipe(HttpApiSchema.asFormUrlEncoded()), success: Note }),
  post("stream", { success: HttpApiSchema.StreamNdjson({ schema: Row }) })
)

const Api = HttpApi.make("api").add(Group).middleware(Explain).prefix("/v1")
const names = Object.keys(Group.endpoints) as Array<keyof typeof Group.endpoints>

const answers: Record<string, (payload: typeof Report.Type) => Effect.Effect<unknown, unknown>> = {
  headers: (body) => Effect.succeed(HttpApiSchema.withHeaders({ body, headers: { "x-page": 2 } })),
  split: (report) => Effect.succeed({ ...report, page: 3 }),
  raw: (echo) => Effect.succeed({ echo }),
  failing: () => Effect.fail(new Locked({ by: "audit" })),
  wrong: ({ rows }) => Effect.succeed({ rows: [...rows, null] }),
  unwritable: ({ rows }) => Effect.succeed([...rows, 1n]),
  stream: ({ rows }) => Effect.succeed(Stream.fromIterable(rows))
}

const middleware = Layer.mergeAll(
  Layer.succeed(Auth, {
    bearer: (handler, { credential }) =>
      Redacted.value(credential) === "open" ? handler : Effect.fail(new HttpApiError.Unauthorized())
  }),
  Layer.succeed(Explain, (handler) =>
    Effect.catch(handler, (error) => {
      const found: unknown = error
      if (!HttpApiError.HttpApiSchemaError.is(found)) return Effect.fail(error)
      return Effect.succeed(HttpServerResponse.text(`${found.kind}: ${found.cause.message}`, { status: 400 }))
    })
  )
)

const serveApi = (api: typeof Api) => {
  const handle = (name: string) => (request: { payload: never }) => (answers[name] ?? Effect.succeed)(request.payload)
  const all = Object.fromEntries(names.map((name) => [name, handle(name)]))
  const group = HttpApiBuilder.group(api, "group", (handlers) => handlers.handleAll(all as never) as never)
  const routes = HttpApiBuilder.layer(api, { openapiPath: "/openapi.json" })
  return serveRoutes(routes.pipe(Layer.provide(group), Layer.provide(middleware)) as never)
}

const Sliced = IdleHttpApi.sliced(Api)
const [slicedServer, plainServer] = [await serveApi(Sliced), await serveApi(Api)]

const reportOf = (length: number) => ({
  rows: Array.from({ length }, (_, id) => new Row({ id, name: `café ☕ ${id}`, at: new Date(id) }))
})

/** The larger is above every limit for what is handled at once. */
const reports = [reportOf(2), reportOf(700)]

const bodies = [
  ...reports
    .map((report) => JSON.stringify(report))
    .flatMap((text) => [
      text,
      `\ufeff${text}`,
      text.slice(0, -1),
      text.replace('"id":1,', '"id":"1","extra":1,'),
      text.replace("{", '{"extra":1,')
    ]),
  ...["", " ", "\ufeff", "null", "7", '{"_tag":"Note","text":"hi"}']
]

const seen = async (url: string, init?: RequestInit) => {
  const response = await fetch(url, init)
  const headers = [...response.headers].filter(([name]) => name !== "date")
  return { status: response.status, headers, body: await response.text() }
}

describe("a server", () => {
  it.each(names)("answers the same at /%s", async (name) => {
    const type = name === "vendor" ? vendorType : "application/json"
    const requests = [
      ...bodies.map((body) => ({ body, headers: { "content-type": type, authorization: "Bearer open" } })),
      { body: bodies[0]!, headers: { "content-type": `${type}; charset=utf-8` } },
      { body: "hello", headers: { "content-type": "text/plain" } },
      { body: "_tag=Note&text=hi", headers: { "content-type": "application/x-www-form-urlencoded" } }
    ]
    const statuses = new Set<number>()
    for (const request of requests) {
      const send = (origin: string) => seen(`${origin}/v1/${name}`, { method: "POST", ...request })
      const [got, want] = await Promise.all([send(slicedServer), send(plainServer)])
      expect(got, request.body.slice(0, 40)).toEqual(want)
      statuses.add(want.status)
    }
    expect(statuses.size, "the requests have several outcomes").toBeGreaterThan(1)
  })

  it("serves the same OpenAPI document", async () => {
    expect(await seen(`${slicedServer}/openapi.json`)).toEqual(await seen(`${plainServer}/openapi.json`))
  })
})

let answer = { status: 200, type: "", body: "" }
let received: unknown

const fixedServer = await servePlain(async (request, response) => {
  const body = Buffer.concat(await request.toArray()).toString()
  received = [request.headers["content-type"], request.headers["content-length"], body]
  response.writeHead(answer.status, { "content-type": answer.type, "x-page": "4" }).end(answer.body)
})

describe("a client", () => {
  const callerOf = async (api: typeof Api, baseUrl: string, name: (typeof names)[number]) => {
    const { group } = await Effect.runPromise(
      Effect.provide(HttpApiClient.make(api, { baseUrl }), FetchHttpClient.layer)
    )
    const call = group[name] as (request: { payload: unknown }) => Effect.Effect<unknown, Error>
    return (payload: unknown) =>
      call({ payload }).pipe(
        Effect.flatMap((value) =>
          Stream.isStream(value) ? Stream.runCollect(value as Stream.Stream<unknown>) : Effect.succeed(value)
        ),
        Effect.catch((error) => Effect.succeed(`${error.name}: ${error.message.replace(baseUrl, "")}`)),
        Effect.runPromise
      )
  }

  it.each(names)("gets the same from /%s, whichever end is sliced", async (name) => {
    const plain = await callerOf(Api, plainServer, name)
    const others = [await callerOf(Sliced, plainServer, name), await callerOf(Sliced, slicedServer, name)]
    const note = { _tag: "Note", text: "hi" }
    const bad = reports.map(({ rows }) => ({ rows: [...rows, 1n] }))
    // With several content types, a payload that fits none has its failure worded otherwise, as the reference says.
    const fitting: Record<string, Array<unknown>> = {
      mixed: [...reports, "hello", undefined],
      charset: [...reports, note, null]
    }
    for (const payload of fitting[name] ?? [...reports, ...bad, note, null]) {
      const want = await plain(payload)
      for (const other of others) expect(await other(payload)).toStrictEqual(want)
    }
  })

  it.each([
    ["plain", 200],
    ["headers", 203],
    ["split", 206],
    ["several", 200],
    ["json", 200],
    ["nullable", 200],
    ["strict", 200],
    ["status", 200]
  ] as const)("sends the same to /%s, and makes the same of any answer", async (name, status) => {
    const callers = [await callerOf(Sliced, fixedServer, name), await callerOf(Api, fixedServer, name)]
    for (const [index, body] of bodies.entries()) {
      answer = { status, type: index % 2 ? "text/html" : "application/json", body }
      const payload = name === "json" ? JSON.parse(bodies[index % 2 ? 0 : 5]!) : reports[index % 2]
      const outcomes = []
      for (const call of callers) outcomes.push([await call(payload), received])
      expect(outcomes[0], body.slice(0, 40)).toStrictEqual(outcomes[1])
    }
  })
})
