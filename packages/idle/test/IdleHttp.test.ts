// IdleHttp keeps its caller's priority. platform/http.test.ts has the real servers and clients.
import { describe, expect } from "@effect/vitest"
import { Effect, Fiber, Schema, Stream } from "effect"
import * as IdleHttp from "effect-idle/IdleHttp"
import { TestIdle } from "effect-idle/testing"
import { HttpClientRequest, HttpServerRequest, type HttpServerResponse } from "effect/http"
import { TestClock } from "effect/testing"
import { finish, promptly, startIdle, stayBusy, test } from "./busy.ts"
import { expectNothingLeft, isDone, start } from "./support.ts"

const Prices = Schema.Struct({ prices: Schema.Array(Schema.FiniteFromString) })
const encoded = (text: string) => Stream.succeed(new TextEncoder().encode(text))

const requestWith = (body: Stream.Stream<Uint8Array>) =>
  HttpServerRequest.fromClientRequest(HttpClientRequest.bodyStream(HttpClientRequest.post("/"), body))

const textOf = ({ body }: HttpServerResponse.HttpServerResponse) =>
  body._tag === "Stream" ? Stream.mkString(Stream.decodeText(body.stream)) : Effect.die("not a stream")

describe("schemaBodyJson", () => {
  const read = () => IdleHttp.schemaBodyJson(Prices)(requestWith(encoded('{"prices":["1.5"]}')))

  test("needs no idle time in normal work", function* () {
    expect(yield* promptly(read())).toEqual({ prices: [1.5] })
    yield* expectNothingLeft
  })

  test("is idle work inside a job", function* (log) {
    const body = Stream.unwrap(Effect.as(Effect.sleep(1), encoded('{"prices":[]}')))
    const reviver = (key: string, value: unknown) => (log.push(key), value)
    const late = Stream.tap(body, () => Effect.yieldNow)
    yield* startIdle(IdleHttp.schemaBodyJson(Prices, { reviver })(requestWith(late)))
    yield* TestIdle.grant()
    yield* Effect.andThen(TestClock.adjust(1), stayBusy())
    expect(log).toEqual([])
    yield* TestIdle.drain
    expect(log).toEqual(["prices", ""])
  })

  test("takes Schema's options", function* () {
    const strict = IdleHttp.schemaBodyJson(Prices, { onExcessProperty: "error" })
    const error = yield* promptly(Effect.flip(strict(requestWith(encoded('{"prices":[],"extra":1}')))))
    expect([error._tag, error.message]).toEqual(["SchemaError", expect.stringContaining("extra")])
  })

  test("closes the source when it is interrupted", function* (log) {
    const endless = Stream.concat(encoded("["), Stream.never).pipe(
      Stream.ensuring(Effect.sync(() => log.push("closed")))
    )
    const fiber = yield* start(IdleHttp.schemaBodyJson(Prices)(requestWith(endless)))
    yield* Effect.andThen(stayBusy(), Fiber.interrupt(fiber))
    expect(log).toEqual(["closed"])
  })
})

describe("schemaJson", () => {
  const answer = IdleHttp.schemaJson(Prices)

  test("needs no idle time in normal work, and takes a content type", function* () {
    const response = yield* promptly(answer({ prices: [1.5] }, { headers: { "Content-Type": "application/ld+json" } }))
    expect(response.headers["content-type"]).toBe("application/ld+json")
    expect(yield* promptly(textOf(response))).toBe('{"prices":["1.5"]}')
  })

  test("is written inside the job that makes it, so its reader needs no idle time", function* () {
    const prices = Array.from({ length: 5000 }, (_, index) => index)
    const made = yield* startIdle(answer({ prices }))
    yield* stayBusy()
    expect(isDone(made)).toBe(false)
    yield* TestIdle.drain
    expect(yield* promptly(textOf(yield* finish(made)))).toBe(JSON.stringify({ prices: prices.map(String) }))
  })

  test("fails as Effect's does for a value that does not encode", function* () {
    const error = yield* promptly(Effect.flip(answer({ prices: [NaN] })))
    expect([error._tag, error.reason._tag]).toEqual(["HttpBodyError", "SchemaError"])
  })
})
