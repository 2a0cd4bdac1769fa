import { expect, it } from "@effect/vitest"
import { Effect, Fiber } from "effect"
import { withoutIdleScheduler } from "effect-idle"
import { parse, stringify } from "effect-idle/IdleJson"
import { assertIdle, TestIdle } from "effect-idle/testing"
import { onTestFinished, vi } from "vitest"
import { promptly, test } from "./busy.ts"
import { expectNothingLeft, isDone, start } from "./support.ts"

const drained = <A, E>(effect: Effect.Effect<A, E>) =>
  Effect.flatMap(start(effect), (fiber) => Effect.andThen(TestIdle.drain, Fiber.join(fiber)))

const failure = <A, E>(effect: Effect.Effect<A, E>) => drained(Effect.flip(effect))

const list = <A>(length: number, make: (index: number) => A) => Array.from({ length }, (_, index) => make(index))

const nest = (depth: number, wrap: (inner: unknown) => unknown, core: unknown = 0) =>
  list(depth, Number).reduce(wrap, core)

const rows = list(15_000, (id) => ({ id, name: `row "${id}"`, tags: ["a", "b]"] }))

/** Makes the engine's JSON functions take 1 ms of virtual time for 50,000 characters. */
const chargeForJson = (): void => {
  const native = { parse: JSON.parse, stringify: JSON.stringify }
  const charge = (text: string) => (Fiber.getCurrent() && TestIdle.spendUnsafe(text.length / 50_000), text)
  vi.spyOn(JSON, "parse").mockImplementation((text) => native.parse(charge(text)))
  vi.spyOn(JSON, "stringify").mockImplementation((value, _, space) => charge(native.stringify(value, null, space)))
  onTestFinished(() => void vi.restoreAllMocks())
}

const shapes: Record<string, [value: unknown, space?: number]> = {
  "a long array": [{ data: { rows } }],
  "a wide object": [Object.fromEntries(rows.map((row) => [row.name, row]))],
  "a large member after small ones": [[...rows.slice(0, 100), { rows }]],
  "a deep object": [nest(1000, (inner) => ({ before: "x".repeat(300), inner, after: rows.slice(0, 8) }))],
  "an array of numbers": [list(50_000, (index) => index / 7)],
  "pretty-printed text": [rows, 2],
  "a long string": [['é"\n😀'.repeat(100_000)]],
  "a long key": [{ ["k".repeat(700_000)]: 1 }]
}

for (const [name, [value, space]] of Object.entries(shapes)) {
  test(`${name} is read and written in short slices`, function* () {
    const text = JSON.stringify(value, null, space)
    chargeForJson()
    const parsed: unknown = yield* drained(parse(text))
    const written = yield* drained(stringify(value, { space }))
    vi.restoreAllMocks()
    const snapshot = yield* TestIdle.snapshot
    assertIdle.noSliceLongerThan(snapshot, 2)
    expect(snapshot.slices.length).toBeGreaterThan(15)
    expect([written === text, JSON.stringify(parsed, null, space) === text]).toEqual([true, true])
  })
}

test("a loop over short texts is sliced too", function* () {
  const text = JSON.stringify(rows.slice(0, 300))
  chargeForJson()
  yield* drained(Effect.replicateEffect(parse(text), 100))
  assertIdle.noSliceLongerThan(yield* TestIdle.snapshot, 2)
})

for (const [name, job] of Object.entries({ parse: parse(JSON.stringify(rows)), stringify: stringify(rows) })) {
  test(`${name} waits for idle time, and an interrupt stops it`, function* () {
    chargeForJson()
    const calls = () => vi.mocked(JSON[name as "parse"]).mock.calls.length
    const fiber = yield* start(job)
    assertIdle.pendingCount(yield* TestIdle.snapshot, 1)
    expect(calls()).toBe(0)
    yield* TestIdle.grant(3)
    const before = calls()
    expect([before > 0, isDone(fiber)]).toEqual([true, false])
    yield* Fiber.interrupt(fiber)
    yield* expectNothingLeft
    expect(calls()).toBe(before)
  })

  test(`${name} needs no idle time inside withoutIdleScheduler, and starts afresh each time`, function* () {
    const [first, second] = yield* promptly(withoutIdleScheduler(Effect.all([job, job])))
    expect([first, second]).toEqual(list(2, () => (name === "parse" ? rows : JSON.stringify(rows))))
  })
}

test("a fault has its position, line and column in the whole document", function* () {
  const good = JSON.stringify(rows, null, 2).replaceAll("\n", "\r\n")
  const text = good.replace('"id": 14000', '"id"; 14000')
  const position = text.indexOf(";")
  expect(yield* failure(parse(text))).toMatchObject({
    _tag: "JsonError",
    position,
    message: `Expected ':' but found ';' at line ${14_000 * 8 + 3}, column 9 (position ${position})`
  })
})

test("an error says what was expected", function* () {
  const problems = {
    "": "Expected a value but found the end of the text",
    "[1,]": "Expected a value but found ']'",
    "{a:1}": "Expected a key in double quotes but found 'a'",
    '"a\nb"': "Expected an escape for a control character but found U+000A",
    '"a': "Expected a closing quote but found the end of the text",
    "1 2": "Expected the end of the text but found '2'"
  }
  for (const [text, problem] of Object.entries(problems)) {
    expect((yield* failure(parse(text))).message).toContain(problem)
  }
})

test("one leading byte-order mark is ignored, and counts for the position but not the column", function* () {
  expect(yield* drained(parse("\uFEFF[1]"))).toEqual([1])
  expect((yield* failure(parse("\uFEFF\uFEFF1"))).message).toContain("U+FEFF at line 1, column 1 (position 1)")
})

test("__proto__ is an own key and the last duplicate wins, across pieces", function* () {
  const text = `{"a":1,"long":"${"x".repeat(100_000)}","__proto__":{"polluted":true},"a":2}`
  const value = (yield* drained(parse(text))) as Record<string, unknown>
  expect(Object.getPrototypeOf(value)).toBe(Object.prototype)
  expect([Object.keys(value), value["a"]]).toEqual([["a", "long", "__proto__"], 2])
  expect(yield* drained(stringify(value))).toBe(JSON.stringify(JSON.parse(text)))
})

for (const [open, close, wrap] of [
  ["[", "]", (a: unknown) => [a]],
  ['{"a":', "}", (a: unknown) => ({ a })]
] as const) {
  test(`${open}${close} may be nested 10,000 deep, and no deeper`, function* () {
    const text = (depth: number) => `${open.repeat(depth)}0${close.repeat(depth)}`
    expect(yield* drained(Effect.flatMap(parse(text(10_000)), stringify))).toBe(text(10_000))
    const message = expect.stringMatching(/^Nested deeper than 10000 levels at .{1,200}$/)
    for (const depth of [10_001, 1e6]) {
      expect(yield* failure(parse(text(depth)))).toMatchObject({ message, position: 10_000 * open.length })
    }
    expect(yield* failure(stringify(nest(10_001, wrap)))).toMatchObject({ message })
  })
}

test("toJSON gets its key as a string, and what JSON cannot hold gives undefined", function* () {
  const echo = { toJSON: (key: string) => key }
  const written = yield* drained(
    Effect.forEach([echo, { a: echo, b: [echo] }, undefined, Math.abs], (a) => stringify(a))
  )
  expect(written).toEqual(['""', '{"a":"a","b":["0"]}', undefined, undefined])
})

test("a toJSON is called once, and may return the same object each time", function* () {
  const scratch = { calls: 0 }
  const counted = { toJSON: () => (scratch.calls++, scratch) }
  expect(yield* drained(stringify([[counted, counted]]))).toBe('[[{"calls":1},{"calls":2}]]')
})

test("a cycle fails with its path at any depth, and a value that only repeats does not", function* () {
  for (const depth of [0, 15, 16, 17, 200]) {
    const loop: Array<unknown> = []
    const value = nest(depth, (inner) => [inner], loop)
    expect(yield* drained(stringify([value, value]))).toBe(JSON.stringify([value, value]))
    loop.push({ back: loop })
    expect(yield* failure(stringify(value))).toMatchObject({
      message: expect.stringContaining("A value contains itself at $[0]"),
      path: [...list(depth + 1, () => 0), "back"]
    })
  }
})

test("a bigint fails with its path, boxed or not", function* () {
  for (const id of [1n, Object(1n)]) {
    expect(yield* failure(stringify({ "all rows": [{}, { id }] }))).toMatchObject({
      message: 'JSON cannot hold the bigint at $["all rows"][1].id',
      path: ["all rows", 1, "id"]
    })
  }
})

test("what a toJSON throws is the failure's cause", function* () {
  const cause = new Error("locked")
  const toJSON = () => {
    throw cause
  }
  const error = yield* failure(stringify({ a: [{ toJSON }] }))
  expect([error.message, error.cause]).toEqual(["Could not write the value (locked) at $.a[0]", cause])
})

it("names a bad argument", () => {
  expect(() => parse(5 as never)).toThrow("text must be a string, got 5")
  expect(() => stringify(1, { space: true as never })).toThrow("space must be a number or a string, got true")
})
