// What internal/effect assumes of Schema and of HTTP messages. A change in Effect would otherwise only slow things down.
import { Effect, Schema } from "effect"
import { HttpClientRequest, HttpClientResponse, HttpServerRequest } from "effect/http"
import { expect, it, onTestFinished, vi } from "vitest"
import { isClientResponse, isServerRequest } from "../../src/internal/effect/messages.ts"
import { canCopy, canGiveAbsent, isBox, isClass, isJson, isQuick } from "../../src/internal/effect/schema.ts"

it("tells Schema's declarations apart", () => {
  class Line extends Schema.Class<Line>("Line")({}) {}
  const { String } = Schema
  const boxes = [Schema.Option(String), Schema.Result(String, String), Schema.Redacted(String)]
  const kinds = [Line, Schema.Json, ...boxes, Schema.ReadonlySet(String)].map(({ ast }) =>
    [isClass, isJson, isBox].filter((is) => is(ast))
  )
  expect(kinds).toEqual([[isClass], [isJson], [isBox], [isBox], [isBox], []])
})

it("tells Schema's quick checks from others", () => {
  const ofNumbers = [Schema.isInt(), Schema.isFinite(), Schema.isGreaterThan(0), Schema.isLessThanOrEqualTo(0)]
  const quick = [...ofNumbers, Schema.isBetween({ minimum: 0, maximum: 1 }), Schema.isMinLength(1)]
  const others = [
    Schema.isPattern(/a/),
    Schema.makeFilter(() => true),
    Schema.isInt().and(Schema.makeFilter(() => true))
  ]
  expect([...quick, ...others].filter(isQuick)).toEqual(quick)
})

it("tells a server's request from a client's response", () => {
  const request = HttpClientRequest.get("/")
  const messages = [HttpServerRequest.fromClientRequest(request), HttpClientResponse.fromWeb(request, new Response())]
  expect([messages.map(isServerRequest), messages.map(isClientResponse)]).toEqual([
    [true, false],
    [false, true]
  ])
})

it("passes its checks on this Effect", () => {
  expect([canCopy(), canGiveAbsent()]).toEqual([true, true])
})

it("warns once, and gives Schema's value, if a node cannot be copied", async () => {
  const warn = vi.spyOn(console, "warn").mockImplementation(() => {})
  // A copy of this array ignores its changed fields, as one with private fields would.
  const sealed = (element: Schema.Top) => {
    const { ast } = Schema.Array(element) as unknown as { ast: { getParser: () => unknown } }
    return { ast: Object.assign(Object.create(ast) as object, { getParser: ast.getParser.bind(ast) }) }
  }
  vi.doMock("effect/Schema", () => ({ ...Schema, Array: sealed }))
  vi.resetModules()
  onTestFinished(() => {
    vi.doUnmock("effect/Schema")
    warn.mockRestore()
  })
  const { decodeUnknownEffect } = await import("effect-idle/IdleSchema")
  const numbers = Array.from({ length: 5000 }, (_, index) => index)
  for (const element of [Schema.Int, Schema.Finite]) {
    expect(await Effect.runPromise(decodeUnknownEffect(Schema.Array(element))(numbers))).toEqual(numbers)
  }
  expect(warn).toHaveBeenCalledOnce()
})
