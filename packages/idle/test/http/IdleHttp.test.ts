// IdleHttp keeps its caller's priority. platform/http.test.ts has the real servers and clients.
import { describe, expect, it } from "@effect/vitest"
import { Effect, Fiber, Schema, Stream } from "effect"
import * as IdleHttp from "effect-idle/IdleHttp"
import { TestIdle } from "effect-idle/testing"
import { HttpClientRequest, HttpServerRequest, HttpServerResponse } from "effect/http"
import { TestClock } from "effect/testing"
import { finish, promptly, startIdle, stayBusy, test } from "../support/busy.ts"
import { expectNothingLeft, isDone, start } from "../support/basics.ts"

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

  for (const length of [3, 5000]) {
    const rows = () => Array.from({ length }, (_, id) => ({ id, name: "café" }))

    test(`of ${length} rows has Effect's headers, and the value as it was`, function* () {
      const value = rows()
      const options = { status: 201, headers: { "content-length": "1" } }
      const want = yield* HttpServerResponse.schemaJson(Schema.Any)(value, options)
      const got = yield* promptly(IdleHttp.schemaJson(Schema.Any)(value, options))
      value.length = 0
      expect([got.status, got.headers]).toEqual([want.status, want.headers])
      for (const _ of ["first reader", "second"]) expect(yield* promptly(textOf(got))).toBe(JSON.stringify(rows()))
    })

    test(`of ${length} rows fails before it exists if JSON cannot hold the last`, function* () {
      const error = yield* promptly(Effect.flip(IdleHttp.schemaJson(Schema.Any)([...rows(), 1n])))
      expect(error).toMatchObject({ _tag: "HttpBodyError", reason: { _tag: "JsonError" }, cause: { path: [length] } })
    })
  }

  test("writes 64 MiB ahead, and the rest as it is read", function* () {
    let written = 0
    const text = "x".repeat(2 ** 20)
    const value = Array(70).fill({ toJSON: () => (written++, text) })
    const { body, headers } = yield* IdleHttp.schemaJson(Schema.Any)(value).pipe(
      startIdle,
      Effect.tap(TestIdle.drain),
      Effect.flatMap(finish)
    )
    expect([written > 63, written < 67, headers["content-length"]]).toEqual([true, true, undefined])
    for (const writes of [70, 140]) {
      const stream = body._tag === "Stream" ? body.stream : Stream.empty
      const reader = yield* start(
        Stream.runFold(
          stream,
          () => 0,
          (sum, chunk) => sum + chunk.length
        )
      )
      yield* TestIdle.drain
      expect([yield* finish(reader), written]).toEqual([70 * (text.length + 3) + 1, writes])
    }
  })
})

test("both report progress that rises to its total", function* () {
  const Slow = Schema.Array(Schema.Finite.check(Schema.makeFilter(() => (TestIdle.spendUnsafe(0.2), true))))
  const numbers = Array.from({ length: 500 }, (_, index) => index)
  const runs: Array<(onProgress: (done: number, total: number) => void) => Effect.Effect<unknown, unknown>> = [
    (onProgress) => IdleHttp.schemaBodyJson(Slow, { onProgress })(requestWith(encoded(JSON.stringify(numbers)))),
    (onProgress) => IdleHttp.schemaJson(Slow, { onProgress })(numbers)
  ]
  for (const run of runs) {
    const parts: Array<number> = []
    const job = yield* startIdle(run((done, total) => parts.push(done / total)))
    yield* Effect.andThen(TestIdle.drain, finish(job))
    expect([new Set(parts).size > 5, parts.at(-1), parts]).toEqual([true, 1, parts.toSorted((a, b) => a - b)])
  }
})

it("both give a large body under runSync, as Effect's do", () => {
  const prices = Array.from({ length: 10_000 }, (_, index) => index)
  const text = Effect.runSync(Effect.flatMap(IdleHttp.schemaJson(Prices)({ prices }), textOf))
  const request = HttpServerRequest.fromClientRequest(HttpClientRequest.bodyText(HttpClientRequest.post("/"), text))
  expect(Effect.runSync(IdleHttp.schemaBodyJson(Prices)(request))).toEqual({ prices })
})

it("a bad argument throws at the call", () => {
  for (const make of [IdleHttp.schemaBodyJson, IdleHttp.schemaJson] as Array<(...args: Array<unknown>) => unknown>) {
    expect(() => make({})).toThrow(/schema must be a Schema/)
    expect(() => make(Prices, { errors: "some" })).toThrow(/errors must be/)
    expect(() => make(Prices, { onProgress: 1 })).toThrow(/onProgress must be/)
  }
  expect(() => IdleHttp.schemaBodyJson(Prices, { reviver: 5 as never })).toThrow(/reviver must be a function/)
  expect(() => IdleHttp.schemaBodyJson(Prices)("{}" as never)).toThrow(/message must be a request or a response/)
  expect(() => IdleHttp.schemaJson(Prices)({ prices: [] }, { status: "201" as never })).toThrow(/status must be/)
})
