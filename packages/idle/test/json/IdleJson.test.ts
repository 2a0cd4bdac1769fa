import { expect, it } from "@effect/vitest"
import { Effect, Fiber, Pull, Queue, Stream } from "effect"
import { withoutIdleScheduler } from "effect-idle"
import { JsonError, parse, parseStream, stringify, stringifyStream } from "effect-idle/IdleJson"
import { assertIdle, TestIdle } from "effect-idle/testing"
import { TestClock } from "effect/testing"
import { runInNewContext } from "node:vm"
import { onTestFinished, vi } from "vitest"
import { finish, promptly, test } from "../support/busy.ts"
import { expectNothingLeft, isDone, note, start } from "../support/basics.ts"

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

for (const [name, [value, space]] of Object.entries(shapes)) {
  test(`${name} is read from one chunk and written to many, in short slices`, function* () {
    const text = JSON.stringify(value, null, space)
    chargeForJson()
    const parsed: unknown = yield* drained(parseStream(Stream.make(Buffer.from(text))))
    const chunks = yield* drained(Stream.runCollect(stringifyStream(value, { space })))
    vi.restoreAllMocks()
    assertIdle.noSliceLongerThan(yield* TestIdle.snapshot, 2)
    expect(Math.max(...chunks.map((chunk) => chunk.length))).toBeLessThan(150_000)
    expect(Buffer.concat(chunks).toString() === text).toBe(true)
    expect(JSON.stringify(parsed, null, space) === text).toBe(true)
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

/** A reviver or replacer that changes nothing, and takes 0.1 ms. */
const slowly = (_: string, value: unknown): unknown => {
  TestIdle.spendUnsafe(0.1)
  return value
}

test("a reviver and a replacer run in short slices, also over a short text", function* () {
  const value = list(500, Number)
  expect(yield* drained(parse(JSON.stringify(value), { reviver: slowly }))).toEqual(value)
  expect(yield* drained(stringify(value, { replacer: slowly }))).toBe(JSON.stringify(value))
  assertIdle.noSliceLongerThan(yield* TestIdle.snapshot, 2)
})

test("a reviver and a replacer go 10,000 deep, and fail if they never come to an end", function* () {
  const text = `${"[".repeat(10_000)}0${"]".repeat(10_000)}`
  const value = yield* drained(parse(text, { reviver: (_, a) => a }))
  expect(yield* drained(stringify(value, { replacer: (_, a) => a }))).toBe(text)
  function reviver(this: Record<string, unknown>): number {
    this["1"] = this
    return 0
  }
  expect((yield* failure(parse("[0,0]", { reviver }))).message).toContain("Nested deeper")
  expect((yield* failure(stringify(0, { replacer: (_, a) => [a] }))).message).toContain("Nested deeper")
})

test("what a reviver or a replacer throws is the failure's cause, and what it returns is a value", function* () {
  const cause = new Error("no")
  const visit = (key: string, value: unknown): unknown => {
    if (key === "1") throw cause
    return value
  }
  const text = '{"a":[0,{}]}'
  const errors = [
    yield* failure(parse(text, { reviver: visit })),
    yield* failure(parseStream(Stream.make(Buffer.from(text)), { reviver: visit })),
    yield* failure(stringify(JSON.parse(text), { replacer: visit })),
    yield* failure(Stream.runDrain(stringifyStream(JSON.parse(text), { replacer: visit })))
  ]
  for (const error of errors) expect([error._tag, error.path, error.cause]).toEqual(["JsonError", ["a", 1], cause])
  expect(errors[0]!.message).toBe("Could not revive the value (no) at $.a[1]")
  const value = new JsonError({ message: "a value" })
  expect(yield* drained(parse("0", { reviver: () => value }))).toBe(value)
})

test("progress comes about once a frame and at the end, in characters or in bytes", function* () {
  const text = JSON.stringify([rows, rows, rows, rows, "é"])
  const bytes = Buffer.from(text)
  const seen: Array<[number, number | undefined]> = []
  const onProgress = (done: number, total: number | undefined) => void seen.push([done, total])
  chargeForJson()
  for (const [job, last] of [
    [parse(text, { onProgress }), [text.length, text.length]],
    [parseStream(Stream.make(bytes), { onProgress }), [bytes.length, undefined]]
  ] as const) {
    yield* drained(job)
    const calls = seen.splice(0)
    expect(calls.at(-1)).toEqual(last)
    expect(calls.length).toBeGreaterThan(2)
    expect(calls.length).toBeLessThan(7)
    expect(calls.every(([done, total], index) => total === last[1] && done > (calls[index - 1]?.[0] ?? 0))).toBe(true)
  }
})

/** A source that gives a text and then goes on as `rest` does. */
const source = <E>(log: Array<unknown>, text: string, rest: Stream.Stream<never, E>) =>
  Stream.make(Buffer.from(text)).pipe(Stream.concat(rest), Stream.ensuring(note(log, "closed")))

test("a fault closes the source at once, without waiting for more", function* (log) {
  for (const text of ["[1,x", '["a\n', "[tx", "{}]", "[1.e"]) {
    const error = yield* failure(parseStream(source(log, text, Stream.never)))
    expect(error.message).toBe((yield* failure(parse(text))).message)
    expect(log.splice(0)).toEqual(["closed"])
  }
})

test("the source's failure passes through, even after a whole value", function* (log) {
  for (const text of ["[1,", "[1]"]) {
    expect(yield* failure(parseStream(source(log, text, Stream.fail("reset"))))).toBe("reset")
  }
  expect(log).toEqual(["closed", "closed"])
})

test("an interrupt closes the source, while it is parsed and while it is waited for", function* (log) {
  chargeForJson()
  for (const text of [JSON.stringify(rows), "[1,"]) {
    const fiber = yield* start(parseStream(source(log, text, Stream.never)))
    yield* TestIdle.grant(3)
    expect([isDone(fiber), log]).toEqual([false, []])
    yield* promptly(Fiber.interrupt(fiber))
    expect(log.splice(0)).toEqual(["closed"])
    yield* expectNothingLeft
  }
})

test("a source may use its buffer again for the next chunk", function* () {
  const buffer = new Uint8Array(1)
  const bytes = Stream.fromIterable(Buffer.from('["é😀"]')).pipe(Stream.rechunk(1))
  expect(yield* drained(parseStream(Stream.map(bytes, (byte) => buffer.fill(byte))))).toEqual(["é😀"])
})

test("a stream with no chunks is an empty text, and one of strings is a defect", function* () {
  expect((yield* failure(parseStream(Stream.empty))).message).toBe((yield* failure(parse(""))).message)
  const defect = yield* drained(Effect.catchDefect(parseStream(Stream.make("[]") as never), Effect.succeed))
  expect(String(defect)).toContain('the type of a chunk must be Uint8Array, got "string"')
})

test("stringifyStream writes only what is read, and stops when its reader does", function* () {
  let written = 0
  const counted = { toJSON: () => String(++written).padEnd(98) }
  const stream = stringifyStream(list(100_000, () => counted))
  const queue = yield* Queue.bounded<Uint8Array>(1)
  const fiber = yield* start(Stream.runForEach(stream, (chunk) => Queue.offer(queue, chunk)))
  yield* TestIdle.drain
  const before = written
  expect(before).toBeLessThan(1500)
  yield* Queue.take(queue)
  yield* TestIdle.drain
  expect(written - before).toBeGreaterThan(0)
  expect(written - before).toBeLessThan(750)
  yield* Fiber.interrupt(fiber)
  yield* expectNothingLeft
})

test("stringifyStream waits for idle time, and an interrupt stops it", function* () {
  const fiber = yield* start(Stream.runDrain(stringifyStream(rows, { replacer: slowly })))
  yield* TestIdle.grant(3)
  expect(isDone(fiber)).toBe(false)
  yield* promptly(Fiber.interrupt(fiber))
  yield* expectNothingLeft
})

test("stringifyStream starts afresh each time, and is empty for what JSON cannot hold", function* () {
  const text = stringifyStream(rows).pipe(Stream.decodeText(), Stream.mkString)
  expect(yield* drained(Effect.all([text, text], { concurrency: 2 }))).toEqual(list(2, () => JSON.stringify(rows)))
  expect(yield* drained(Stream.runCollect(stringifyStream(undefined)))).toEqual([])
})

test("stringifyStream's chunks stay small under a deep indent", function* () {
  const value = nest(1500, (inner) => [inner])
  const sizes = Stream.map(stringifyStream(value, { space: 1 }), (chunk) => chunk.length)
  expect(Math.max(...(yield* drained(Stream.runCollect(sizes))))).toBeLessThanOrEqual(65_536)
})

for (const [name, job] of Object.entries<Effect.Effect<unknown, JsonError>>({
  parseStream: parseStream(Stream.fromArrays(...list(20, (index) => [Buffer.from(index ? "0" : "1")]))),
  stringifyStream: Stream.runDrain(stringifyStream(rows)),
  "stringifyStream, pulled by a new fiber each time,": Stream.runDrain(Stream.timeout(stringifyStream(rows), "1 hour"))
})) {
  test(`${name} waits for one timeout on a busy thread, not one for each chunk`, function* () {
    chargeForJson()
    const fiber = yield* start(job)
    yield* TestClock.adjust(900)
    expect(isDone(fiber)).toBe(false)
    for (let round = 0; round < 100; round++) yield* TestClock.adjust(10)
    expect(isDone(fiber)).toBe(true)
    yield* Fiber.join(fiber)
  })
}

test("inside withoutIdleScheduler, streams that never wait still let other fibers run", function* () {
  const chunks = yield* drained(Stream.runCollect(stringifyStream([rows, rows, rows, rows])))
  chargeForJson()
  for (const job of [
    Effect.asVoid(parseStream(Stream.rechunk(Stream.fromArray(chunks), 1))),
    Stream.runDrain(stringifyStream([rows, rows, rows, rows]))
  ]) {
    const calls = () => vi.mocked(JSON.parse).mock.calls.length + vi.mocked(JSON.stringify).mock.calls.length
    const before = calls()
    const fiber = yield* start(withoutIdleScheduler(job))
    const inFirstSlice = calls() - before
    yield* finish(fiber)
    expect(inFirstSlice).toBeLessThan((calls() - before) / 4)
  }
})

test("numeric keys, dense or sparse, give the engine's object", function* () {
  for (const keyAt of [Number, (index: number) => 1e6 + 7 * index, (index: number) => 2 ** 32 - 1 - index]) {
    const text = `{${list(5000, (index) => `"${keyAt(index)}":${index}`).join()}}`
    expect(Object.entries((yield* drained(parse(text))) as object)).toEqual(Object.entries(JSON.parse(text)))
  }
})

test("writing reads only the properties that the engine reads", function* () {
  const namesRead = new Set<string | symbol>()
  const watched = <A extends object>(target: A): A =>
    new Proxy(target, { get: (_, key) => (namesRead.add(key), Reflect.get(target, key)) })
  class Row {
    id = 1
    get [Symbol.toStringTag](): string {
      namesRead.add("the tag")
      return "Row"
    }
  }
  const heir = Object.create(watched({ inherited: 1 })) as object
  const value = [...list(100, () => ({})), heir, watched({ port: 80 }), watched([1]), watched(new Row()), new Row()]
  const expected = JSON.stringify(value)
  const engines = new Set(namesRead)
  for (const [padding, replacer] of [[[]], [rows], [[], (_: string, a: unknown) => a]] as const) {
    namesRead.clear()
    expect((yield* drained(stringify([value, padding], { replacer })))!.startsWith(`[${expected}`)).toBe(true)
    expect(namesRead).toEqual(engines)
  }
})

test("a box is unboxed, also from another realm or a subclass, and an imitation is not", function* () {
  class Count extends Number {}
  const foreign = runInNewContext('[Object(1), Object("a"), Object(false)]') as Array<unknown>
  const value = [...foreign, new Count(2), Object.create(Number.prototype), { constructor: Number }]
  expect(yield* drained(stringify(value, { replacer: (_, a) => a }))).toBe('[1,"a",false,2,{},{}]')
})

test("a list of keys is read by index, and a box in it is converted once", function* (log) {
  const box = Object.assign(Object(7), {
    toString: () => (log.push("toString"), "b"),
    valueOf: () => log.push("valueOf")
  })
  const keys = new Proxy([], { get: (_, key) => (log.push(key), { length: 3, 0: "a", 2: box }[key as "0"]) })
  const value = { a: 1, b: 2, 7: 3 }
  const expected = [JSON.stringify(value, keys), log.splice(0)]
  expect([yield* drained(stringify(value, { replacer: keys })), log]).toEqual(expected)
})

test("an error names UTF-16 and UTF-32, with or without a byte-order mark, however the bytes come", function* () {
  for (const [name, width] of [
    ["UTF-16", 2],
    ["UTF-32", 4]
  ] as const) {
    for (const text of ['{"a":1}', "\uFEFF[1]", "\uFEFF7", " null", '"一"']) {
      const units = Array.from(text, (char) => Buffer.from(Uint32Array.of(char.charCodeAt(0)).buffer, 0, width))
      for (const bytes of [Buffer.concat(units), Buffer.concat(units.map((unit) => unit.toReversed()))]) {
        const singles = Stream.fromArrays(...Array.from(bytes, (byte) => [Uint8Array.of(byte)]))
        const jobs = [parseStream(Stream.make(bytes)), parseStream(singles), parse(bytes.toString("latin1"))]
        for (const job of jobs) expect((yield* failure(job)).message).toContain(`The text looks like ${name}`)
      }
    }
  }
  expect((yield* failure(parseStream(Stream.make(Buffer.from("ffd8ffe00010", "hex"))))).message).not.toContain("UTF")
})

test("a key, or what a toJSON throws, cannot start a line in a message", function* () {
  const toJSON = () => {
    throw new Error(`a\nb${"c".repeat(10_000)}`)
  }
  const { message } = yield* failure(stringify({ "\u2028\n\u0085": { toJSON } }))
  expect(message).toMatch(/^[ -~]{1,200}$/)
})

test("a string that never ends is a failure", function* () {
  const piece = Buffer.alloc(65_536, "a")
  // Each piece counts as a thousand of its kind, which reaches the engine's limit without the memory.
  const huge = "a".repeat(2 ** 24)
  const native = JSON.parse
  vi.spyOn(JSON, "parse").mockImplementation((text) => (text.length > 16_000 ? huge : native(text)))
  onTestFinished(() => void vi.restoreAllMocks())
  const bytes = Stream.concat(Stream.make(Buffer.from('"')), Stream.forever(Stream.make(piece)))
  expect((yield* failure(parseStream(bytes))).message).toContain("longer than the engine's longest string")
})

test("a wide object in a cycle is listed only a few times", function* () {
  let listings = 0
  const target: Record<string, unknown> = {}
  const wide = new Proxy(target, { ownKeys: () => (listings++, Reflect.ownKeys(target)) })
  Object.assign(target, { self: wide }, Object.fromEntries(list(3000, (index) => [`key ${index}`, index])))
  expect((yield* failure(stringify([...list(100, () => ({})), wide]))).message).toContain("contains itself")
  expect(listings).toBeLessThanOrEqual(2)
})

test("a wide cycle through a toJSON or a reviver fails long before the limit of depth", function* () {
  const padding = list(50_000, () => 0)
  const node = { toJSON: (): unknown => [node, ...padding] }
  function reviver(this: Record<string, unknown>): number {
    this["1"] = this
    return 0
  }
  for (const job of [stringify(node), parse(JSON.stringify(padding), { reviver })]) {
    const { message, path } = yield* failure(job)
    expect([message.startsWith("A value contains itself"), path!.length < 50]).toEqual([true, true])
  }
  let turns = 0
  const ending = { toJSON: (): unknown => (turns++ < 100 ? [ending] : 0) }
  expect(yield* drained(stringify(ending))).toBe(`${"[".repeat(100)}0${"]".repeat(100)}`)
})

test("a replacer may write an object in short when it comes again, however large and deep the value is", function* () {
  const root: Record<string, unknown> = {}
  root["inner"] = nest(40, (inner) => [inner], root)
  const padding = list(1500, () => "x".repeat(10_000))
  const makeReplacer = () => {
    const seen = new Set<unknown>()
    return (_: string, value: unknown) =>
      value === root && seen.has(value) ? { again: true } : (seen.add(value), value)
  }
  const value = [padding, root]
  expect(
    (yield* drained(stringify(value, { replacer: makeReplacer() }))) === JSON.stringify(value, makeReplacer())
  ).toBe(true)
})

test("a pull that is interrupted loses no bytes", function* () {
  const parts: Array<Uint8Array> = []
  const pull = yield* Stream.toPull(stringifyStream(rows))
  let hasEnded = false
  const read = Pull.catchDone(
    Effect.map(pull, (chunks) => parts.push(...chunks)),
    () => Effect.sync(() => (hasEnded = true))
  )
  const native = TextEncoder.prototype.encode.bind(new TextEncoder())
  // The period ends just as a chunk has been made.
  vi.spyOn(TextEncoder.prototype, "encode").mockImplementation((text) => (TestIdle.spendUnsafe(1), native(text)))
  onTestFinished(() => void vi.restoreAllMocks())
  for (let round = 0; round < 200; round++) {
    const fiber = yield* start(read)
    yield* TestIdle.grant(1)
    yield* Fiber.interrupt(fiber)
    if (hasEnded) break
  }
  expect(Buffer.concat(parts).toString() === JSON.stringify(rows)).toBe(true)
})

it("names a bad argument", () => {
  expect(() => parse("1", slowly as never)).toThrow("options must be an object")
  expect(() => parse("1", { reviver: 5 as never })).toThrow("reviver must be a function, got 5")
  expect(() => parseStream(Stream.empty, { onProgress: 5 as never })).toThrow("onProgress must be a function, got 5")
  expect(() => parseStream("1" as never)).toThrow('bytes must be a Stream, got "1"')
  expect(() => stringify(1, ["a"] as never)).toThrow("options must be an object such as { replacer }")
  expect(() => stringifyStream(1, { replacer: "a" as never })).toThrow(
    "replacer must be a function or an array of keys"
  )
  expect(() => parse(5 as never)).toThrow("text must be a string, got 5")
  expect(() => stringify(1, { space: true as never })).toThrow("space must be a number or a string, got true")
})
