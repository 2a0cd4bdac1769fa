// IdleHttp between Effect's Node server and its clients on loopback, and as a client in real browsers.
import { type BrowserName, browsers, openTab } from "@effect-idle/harness/browsers"
import { isMissing } from "@effect-idle/harness/find"
import { serve } from "@effect-idle/harness/site"
import { NodeHttpClient, NodeHttpServer } from "@effect/platform-node"
import { ByteSize, Effect, Fiber, Layer, ManagedRuntime, Schema } from "effect"
import * as IdleHttp from "effect-idle/IdleHttp"
import {
  FetchHttpClient,
  HttpClient,
  HttpIncomingMessage,
  HttpRouter,
  HttpServerRequest,
  HttpServerResponse
} from "effect/http"
import { once } from "node:events"
import { createServer, get, type Server, type ServerResponse } from "node:http"
import type { AddressInfo } from "node:net"
import { afterAll, describe, expect, it } from "vitest"
import { Report, reportOf } from "./fixtures/report.ts"

const report = reportOf(5000)
const text = Schema.encodeSync(Schema.fromJsonString(Schema.toCodecJson(Report)))(report)
const withLimit = Effect.provideService(HttpIncomingMessage.MaxBodySize, ByteSize.bytes(1000))
const originOf = (server: Server) => `http://127.0.0.1:${(server.address() as AddressInfo).port}`

/** A body of 2 GB that takes no memory, and counts what is read of it. */
const huge = { reads: 0, length: 20_000 }
const hugeRow = {
  get text() {
    huge.reads++
    return "x".repeat(100_000)
  }
}

const count = Effect.flatMap(HttpServerRequest.HttpServerRequest, IdleHttp.schemaBodyJson(Report)).pipe(
  Effect.map(({ orders }) => HttpServerResponse.text(String(orders.length)))
)

const routes = Layer.mergeAll(
  HttpRouter.add(
    "GET",
    "/report",
    IdleHttp.schemaJson(Report)(report, { status: 201, headers: { "x-kind": "report" } })
  ),
  HttpRouter.add("GET", "/invalid", IdleHttp.schemaJson(Report)({ orders: [...report.orders, null as never] })),
  HttpRouter.add("GET", "/huge", IdleHttp.schemaJson(Schema.Any)(Array(huge.length).fill(hugeRow))),
  HttpRouter.add("POST", "/count", count),
  HttpRouter.add("POST", "/limited", withLimit(count)),
  HttpRouter.add(
    "POST",
    "/logged",
    Effect.flatMap(HttpServerRequest.HttpServerRequest, (request) => Effect.andThen(request.text, count))
  )
)

const effectServer = createServer()
const runtime = ManagedRuntime.make(
  HttpRouter.serve(routes, { disableLogger: true, disableListenLog: true }).pipe(
    Layer.provide(NodeHttpServer.layer(() => effectServer, { port: 0, host: "127.0.0.1" }))
  )
)
await runtime.context()

/** Bodies that Effect's server would not send. */
const answers: Record<string, (response: ServerResponse) => unknown> = {
  "/whole": (response) => response.end(text),
  "/cut": (response) => response.end(text.slice(0, 50_000)),
  "/dropped": (response) => response.write(text.slice(0, 50_000), () => response.destroy()),
  "/html": (response) => response.end("<html>"),
  "/empty": (response) => response.end(),
  "/none": (response) => response.writeHead(204).end(),
  "/endless": (response) => response.write('{"orders":[', () => plainServer.emit("endless", response))
}
const plainServer = createServer(({ method, url }, response) => {
  response.setHeader("access-control-allow-origin", "*").setHeader("access-control-allow-headers", "*")
  return method === "OPTIONS" ? response.end() : answers[url!]!(response)
}).listen(0, "127.0.0.1")
await once(plainServer, "listening")

const site = await serve(new URL("fixtures/report.ts", import.meta.url))

afterAll(async () => {
  site.close()
  plainServer.closeAllConnections()
  plainServer.close()
  await runtime.dispose()
})

const failures: Array<[string, RegExp]> = [
  ["/cut", /^HttpClientError: .*position 50000/],
  ["/dropped", /^HttpClientError: /],
  ["/html", /^HttpClientError: .*'<'.*position 0/],
  ["/empty", /^SchemaError: Expected object/],
  ["/none", /^SchemaError: Expected object/]
]

describe.each([
  ["fetch", FetchHttpClient.layer],
  ["node:http", NodeHttpClient.layerNodeHttp]
])("Effect's client on %s", (_, client) => {
  const read = (url: string) =>
    Effect.provide(Effect.flatMap(HttpClient.get(url), IdleHttp.schemaBodyJson(Report)), client)
  const failureOf = (effect: ReturnType<typeof read>) =>
    Effect.runPromise(Effect.map(Effect.flip(effect), (error) => `${error._tag}: ${error.message}`))

  it("reads what the server wrote", async () => {
    expect(await Effect.runPromise(read(`${originOf(effectServer)}/report`))).toEqual(report)
  })

  it.each(failures)("fails clearly at %s", async (path, message) => {
    expect(await failureOf(read(originOf(plainServer) + path))).toMatch(message)
  })

  it("fails for a body over the limit", async () => {
    expect(await failureOf(withLimit(read(`${originOf(plainServer)}/whole`)))).toMatch(/the body is over 1000 bytes/)
  })

  it("closes the connection when it is interrupted", async () => {
    const fiber = Effect.runFork(read(`${originOf(plainServer)}/endless`))
    const [response] = (await once(plainServer, "endless")) as [ServerResponse]
    await Promise.all([once(response, "close"), Effect.runPromise(Fiber.interrupt(fiber))])
    expect(response.writableEnded).toBe(false)
  })
})

describe("Effect's server", () => {
  const send = async (path: string, init?: RequestInit) => {
    const response = await fetch(originOf(effectServer) + path, init)
    return { status: response.status, headers: response.headers, body: await response.text() }
  }

  it("sends the text of the blocking form, with the status and the headers", async () => {
    const { body, headers, status } = await send("/report")
    expect([status, headers.get("content-type"), headers.get("x-kind")]).toEqual([201, "application/json", "report"])
    expect(body === text).toBe(true)
  })

  it("sends no byte of a value that does not encode", async () => {
    expect(await send("/invalid")).toMatchObject({ status: 500, body: "" })
  })

  it.each([
    ["a whole body", "/count", text, 200],
    ["a body that a middleware has read", "/logged", text, 200],
    ["a body that is cut short", "/count", text.slice(0, 50_000), 400],
    ["a body that is not JSON", "/count", "<html>", 400],
    ["an empty body", "/count", "", 400],
    ["a body over the limit", "/limited", text, 413]
  ])("answers %s", async (_, path, body, status) => {
    expect(await send(path, { method: "POST", body })).toMatchObject({ status, body: status === 200 ? "5000" : "" })
  })

  it("stops writing when the client leaves", async () => {
    const closed = new Promise((resolve) =>
      effectServer.once("request", (_, response) => response.on("close", resolve))
    )
    const request = get(`${originOf(effectServer)}/huge`, (response) => response.once("data", () => request.destroy()))
    await closed
    await send("/report")
    const { reads } = huge
    await send("/report")
    expect([huge.reads, reads < 2 * huge.length]).toEqual([reads, true])
  })
})

// The client needs no idle time, so the browsers can share the machine.
for (const browser of Object.keys(browsers) as Array<BrowserName>) {
  it.concurrent.skipIf(isMissing(browser, browsers[browser]))(`the client works in ${browser}`, async () => {
    const tab = await openTab(browser)
    try {
      await tab.goto(site.url)
      const fetchLast = (path: string) => tab.evaluate<string>(`fixture.fetchLast("${originOf(plainServer)}${path}")`)
      expect(await fetchLast("/whole")).toBe("café ☕ 4999 at 4999")
      for (const [path, message] of failures) expect(await fetchLast(path), path).toMatch(message)
    } finally {
      await tab.close()
    }
  })
}
