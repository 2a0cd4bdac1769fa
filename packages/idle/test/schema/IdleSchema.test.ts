import { expect, it } from "@effect/vitest"
import {
  Chunk,
  Context,
  Effect,
  Exit,
  Fiber,
  HashMap,
  HashSet,
  Option,
  Scheduler,
  Schema,
  SchemaGetter,
  SchemaParser,
  TxRef
} from "effect"
import { withoutIdleScheduler } from "effect-idle"
import { decodeJson, decodeUnknownEffect, encodeEffect, encodeJson } from "effect-idle/IdleSchema"
import { assertIdle, TestIdle } from "effect-idle/testing"
import { promptly, test } from "../support/busy.ts"
import { expectNothingLeft, isDone, settle, start } from "../support/basics.ts"

type AnySchema = Schema.Codec<unknown, unknown>

const drained = <A, E, R>(effect: Effect.Effect<A, E, R>) =>
  Effect.flatMap(start(effect), (fiber) => Effect.andThen(TestIdle.drain, Fiber.join(fiber)))

const list = <A>(length: number, make: (index: number) => A) => Array.from({ length }, (_, index) => make(index))

/** A number whose check takes virtual time, and is noted in the log. */
const slow = (millis: number, log: Array<unknown> = []) =>
  Schema.Finite.check(
    Schema.makeFilter((value) => {
      TestIdle.spendUnsafe(millis)
      log.push(value)
      return true
    })
  )

/** A declaration around whatever schema `build` makes of its type parameter. */
const declared = (parameter: AnySchema, build: (parameter: AnySchema) => AnySchema): AnySchema =>
  Schema.declareConstructor<unknown>()([parameter], ([given]) => {
    const parse = SchemaParser.decodeUnknownEffect(build(given))
    return (input, _, options) => parse(input, options)
  })

const Slow = slow(0.02)
const numbers = list(1024, Number)
const entries = numbers.map((n) => [`key ${n}`, n] as const)

class Item extends Schema.Class<Item>("Item")({ n: Slow }) {}
const Tree: AnySchema = Schema.Union([
  Slow,
  Schema.Struct({ left: Schema.suspend(() => Tree), right: Schema.suspend(() => Tree) })
])
const tree = (depth: number): unknown => (depth === 0 ? 1 : { left: tree(depth - 1), right: tree(depth - 1) })
const linked = (head: AnySchema) => {
  const List: AnySchema = Schema.NullOr(Schema.Struct({ head, tail: Schema.suspend(() => List) }))
  return List
}
const chain = (length: number) => list(length, Number).reduce((tail: unknown, head) => ({ head, tail }), null)

const containers: Record<string, [schema: AnySchema, input: unknown]> = {
  "an array of numbers": [Schema.Array(Slow), numbers],
  "an optional array of numbers": [Schema.Struct({ a: Schema.optional(Schema.Array(Slow)) }), { a: numbers }],
  "an array in a union": [Schema.Union([Schema.String, Schema.Array(Slow)]), numbers],
  "many short arrays": [Schema.Array(Schema.Array(Slow)), list(128, () => list(8, Number))],
  "an array of classes": [Schema.Array(Item), numbers.map((n) => ({ n }))],
  "a tuple's rest": [Schema.TupleWithRest(Schema.Tuple([Slow]), [Slow, Slow]), numbers],
  "a record": [Schema.Record(Schema.String, Slow), Object.fromEntries(entries)],
  "a tree with no array": [Tree, tree(10)],
  "a linked list": [linked(Slow), chain(1024)],
  "an Option": [Schema.Option(Schema.Array(Slow)), Option.some(numbers)],
  "a ReadonlyMap": [Schema.ReadonlyMap(Schema.String, Slow), new Map(entries)],
  "a ReadonlySet": [Schema.ReadonlySet(Slow), new Set(numbers)],
  "a Chunk": [Schema.Chunk(Slow), Chunk.fromIterable(numbers)],
  "a HashMap": [Schema.HashMap(Schema.String, Slow), HashMap.fromIterable(entries)],
  "a HashSet": [Schema.HashSet(Slow), HashSet.fromIterable(numbers)],
  "a user's declaration": [declared(Slow, Schema.Array), numbers],
  "what a transformation starts from": [Schema.Array(Slow).pipe(Schema.decodeTo(Schema.Any)), numbers]
}

for (const [name, [schema, input]] of Object.entries(containers)) {
  test(`${name} is decoded and encoded in short slices`, function* () {
    const value: unknown = yield* drained(decodeUnknownEffect(schema)(input))
    const encoded: unknown = yield* drained(encodeEffect(schema)(value))
    assertIdle.noSliceLongerThan(yield* TestIdle.snapshot, 2)
    expect(encoded).toEqual(input)
    yield* expectNothingLeft
  })
}

test("JSON text is decoded and encoded in short slices", function* () {
  const schema = Schema.ReadonlyMap(Schema.String, Item)
  const text = JSON.stringify(entries.map(([key, n]) => [key, { n }]))
  const value = yield* drained(decodeJson(schema)(text))
  expect(value.get("key 5")).toBeInstanceOf(Item)
  expect(yield* drained(encodeJson(schema)(value))).toBe(text)
  assertIdle.noSliceLongerThan(yield* TestIdle.snapshot, 2)
})

test("slow elements get a slice each, also in a short array", function* () {
  yield* drained(decodeUnknownEffect(Schema.Array(slow(3)))(list(10, Number)))
  assertIdle.noSliceLongerThan(yield* TestIdle.snapshot, 3)
})

test("a middleware that tries again gets each failure once", function* () {
  const Retried = Schema.Array(Slow).pipe(Schema.middlewareDecoding((effect) => Effect.retry(effect, { times: 1 })))
  const input = [...numbers, "x"]
  const { message } = yield* drained(Effect.flip(decodeUnknownEffect(Retried)(input, { errors: "all" })))
  expect(message).toBe("Expected number\n  at [1024]")
})

test("a limited concurrency keeps the slices short", function* () {
  const input = list(32, () => list(32, (n) => ({ n })))
  expect(yield* drained(decodeUnknownEffect(Schema.Array(Schema.Array(Item)))(input, { concurrency: 4 }))).toEqual(
    input
  )
  assertIdle.noSliceLongerThan(yield* TestIdle.snapshot, 2)
})

test("recursion does not overflow the call stack", function* () {
  const exit = yield* Effect.exit(drained(decodeUnknownEffect(linked(Schema.Number))(chain(20_000))))
  expect(exit._tag).toBe("Success")
})

test("nothing happens until the effect runs and the thread is idle, and each run starts afresh", function* (log) {
  const schema = Schema.Array(slow(0, log))
  const effects: Array<Effect.Effect<unknown, unknown>> = [
    decodeUnknownEffect(schema)([1]),
    encodeEffect(schema)([2]),
    decodeJson(schema)("[3]"),
    encodeJson(schema)([4])
  ]
  const fiber = yield* start(Effect.all(effects, { concurrency: "unbounded" }))
  yield* settle
  expect(log).toEqual([])
  yield* TestIdle.drain
  const results = [[1], [2], [3], "[4]"]
  expect(yield* Fiber.join(fiber)).toEqual(results)
  expect(yield* drained(Effect.all(effects))).toEqual(results)
})

test("a transformation gets its services, in both directions", function* () {
  class Rate extends Context.Service<Rate, number>()("Rate") {}
  const Price = Slow.pipe(
    Schema.decode({
      decode: SchemaGetter.transformEffect((n: number) => Rate.useSync((rate) => n * rate)),
      encode: SchemaGetter.transformEffect((n: number) => Rate.useSync((rate) => n / rate))
    })
  )
  const withRate = Effect.provideService(Rate, 2)
  const value = yield* drained(withRate(decodeUnknownEffect(Schema.Array(Price))(numbers)))
  expect(value).toEqual(numbers.map((n) => n * 2))
  expect(yield* drained(withRate(encodeEffect(Schema.Array(Price))(value)))).toEqual(numbers)
})

test("an interruption stops the work", function* (log) {
  const fiber = yield* start(decodeUnknownEffect(Schema.Array(slow(0.02, log)))(numbers))
  yield* TestIdle.grant(3)
  const checked = log.length
  expect(checked).toBeGreaterThan(0)
  expect(isDone(fiber)).toBe(false)
  yield* Fiber.interrupt(fiber)
  yield* TestIdle.drain
  expect(log.length).toBe(checked)
  yield* expectNothingLeft
})

/** How many elements were checked before another fiber, which was ready all along, had a turn. */
const checksBeforeOthersRun = Effect.fnUntraced(function* (
  wrap: (effect: Effect.Effect<unknown, unknown>) => Effect.Effect<unknown, unknown>,
  element: (number: Schema.Finite) => AnySchema = (number) => number
) {
  const log: Array<unknown> = []
  const schema = Schema.Array(Schema.Struct({ n: element(slow(0.2, log)) }))
  const decode = decodeUnknownEffect(schema)(list(200, (n) => ({ n })))
  const other = Effect.forkChild(Effect.sync(() => log.length))
  const program = Effect.flatMap(other, (fiber) => Effect.andThen(wrap(decode), Fiber.join(fiber)))
  return yield* promptly(withoutIdleScheduler(program))
})

test("as normal work it needs no idle time, and still gives the thread back", function* () {
  expect(yield* checksBeforeOthersRun((decode) => decode)).toBeLessThan(60)
  const step = SchemaGetter.transformEffect((n: number) => Effect.sync(() => n))
  expect(yield* checksBeforeOthersRun((decode) => decode, Schema.decode({ decode: step, encode: step }))).toBeLessThan(
    60
  )
})

test("it does not yield where Effect forbids it", function* () {
  expect(yield* checksBeforeOthersRun(Effect.provideService(Scheduler.PreventSchedulerYield, true))).toBe(200)
  const ref = yield* TxRef.make(0)
  expect(yield* checksBeforeOthersRun((decode) => Effect.tx(Effect.andThen(TxRef.set(ref, 1), decode)))).toBe(200)
})

test("the options of the second call win over those of the first", function* () {
  const schema = Schema.Array(Schema.Number)
  const input = list(3000, (index) => (index % 1400 === 1399 ? "x" : index))
  const messageOf = (effect: Effect.Effect<unknown, Schema.SchemaError>) =>
    drained(Effect.map(Effect.flip(effect), ({ message }) => message))
  const decode = decodeUnknownEffect(schema, { errors: "all" })
  expect(yield* messageOf(decode(input))).toMatch(/\[1399\].*\[2799\]/s)
  expect(yield* messageOf(decode(input, { errors: "first" }))).not.toContain("2799")
})

test("a check that throws is a defect", function* () {
  const broken = Schema.makeFilter((n: number) => {
    if (n === 500) throw new Error("broken")
    return true
  })
  const exit = yield* drained(Effect.exit(decodeUnknownEffect(Schema.Array(Slow.check(broken)))(numbers)))
  expect(exit).toEqual(Exit.die(new Error("broken")))
})

const usesOfAParameter: Record<string, (parameter: AnySchema) => AnySchema> = {
  "a union's member": (parameter) => Schema.NullOr(parameter),
  "a record's key": (parameter) => Schema.Record(parameter, Schema.Number),
  "a part of a template literal": (parameter) => Schema.TemplateLiteral(["a", parameter]),
  "a type": Schema.toType,
  "an encoded form": Schema.toEncoded,
  "a flipped schema": Schema.flip
}

for (const [name, build] of Object.entries(usesOfAParameter)) {
  test(`a declaration may use its type parameter as ${name}`, function* () {
    const schema = declared(Schema.NonEmptyString, build)
    const outcome = (effect: Effect.Effect<unknown, Schema.SchemaError>) =>
      drained(Effect.result(Effect.mapError(effect, ({ message }) => message)))
    for (const input of ["", "ab", 1, null, { a: 1 }, { a: "x" }]) {
      const want = yield* outcome(Schema.decodeUnknownEffect(schema)(input))
      expect(yield* outcome(decodeUnknownEffect(schema)(input))).toEqual(want)
    }
  })
}

test("the type and the encoded form of a type parameter reach into its arrays", function* () {
  const Prices = Schema.Struct({ prices: Schema.Array(Schema.FiniteFromString) })
  const [type, encoded] = [{ prices: numbers }, { prices: numbers.map(String) }]
  expect(yield* drained(decodeUnknownEffect(declared(Prices, Schema.toType))(type))).toEqual(type)
  expect(yield* drained(decodeUnknownEffect(declared(Prices, Schema.toEncoded))(encoded))).toEqual(encoded)
  expect(yield* drained(decodeUnknownEffect(declared(Prices, Schema.flip))(type))).toEqual(encoded)
})

test("what is not JSON fails with its position or its path", function* () {
  expect(yield* drained(Effect.flip(decodeJson(Schema.Any)("[1,]")))).toMatchObject({ _tag: "JsonError", position: 3 })
  expect(yield* drained(Effect.flip(encodeJson(Schema.Any)([1n])))).toMatchObject({ _tag: "JsonError", path: [0] })
  const want = yield* Effect.flip(Schema.encodeEffect(Schema.fromJsonString(Schema.Any))(undefined))
  expect((yield* drained(Effect.flip(encodeJson(Schema.Any)(undefined)))).message).toBe(want.message)
})

it("a bad argument throws at the call", () => {
  for (const make of [decodeUnknownEffect, encodeEffect, decodeJson, encodeJson]) {
    expect(() => make({} as never)).toThrow(new TypeError("effect-idle: schema must be a Schema, got {}"))
    expect(() => make(Schema.String, "all" as never)).toThrow(/options must be an object/)
    expect(() => make(Schema.String)("1", "all" as never)).toThrow(/options must be an object/)
  }
  expect(() => decodeJson(Schema.String)(1 as never)).toThrow(/text must be a string/)
})
