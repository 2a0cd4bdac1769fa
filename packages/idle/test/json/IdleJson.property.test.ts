// The engine is the oracle. Pieces of a few characters put a cut at every position of a short text.
import { Effect, Stream } from "effect"
import { withoutIdleScheduler } from "effect-idle"
import { parse, stringify, type StringifyOptions } from "effect-idle/IdleJson"
import { TestIdle } from "effect-idle/testing"
import { TestClock } from "effect/testing"
import * as fc from "fast-check"
import { inspect, isDeepStrictEqual } from "node:util"
import { expect, it } from "vitest"
import { SliceClock } from "../../src/internal/core/slice.ts"
import { JsonError } from "../../src/internal/json/error.ts"
import { checkStringifyOptions } from "../../src/internal/json/options.ts"
import { parseInPieces } from "../../src/internal/json/parse.ts"
import { parseBytes } from "../../src/internal/json/parseBytes.ts"
import { stringifyInPieces } from "../../src/internal/json/stringify.ts"
import { stringifyToBytes } from "../../src/internal/json/stringifyToBytes.ts"
import type { Work } from "../../src/internal/work/sliced.ts"

const runs = { seed: 10, numRuns: 300 }

/** Its slice is always over, so the work stops wherever it can. */
const pace = { slice: new SliceClock({ now: () => 0 }), now: () => 0 }

const finish = <A>(work: Work<A>): A => {
  let step = work.next()
  while (!step.done) step = work.next()
  return step.value
}

/** Every length up to 40, and beyond that a few. */
const pieceLengths = (text: string): Array<number> => {
  const lengths = [1]
  for (let length = 2; length <= text.length; length += length < 40 ? 1 : length >> 1) lengths.push(length)
  return lengths
}

const expectNativeParse = (text: string): void => {
  let expected: unknown
  try {
    expected = JSON.parse(text)
  } catch (error) {
    expected = error
  }
  for (const length of pieceLengths(text)) {
    const actual = finish(parseInPieces(pace, text, length))
    if (expected instanceof SyntaxError) {
      if (!(actual instanceof JsonError)) expect.fail(`pieces of ${length} accept ${text}`)
      const position = /at position (\d+)/.exec(expected.message)?.[1]
      if (position) expect(actual.position, actual.message).toBe(Number(position))
    } else if (!isDeepStrictEqual(actual, expected) || JSON.stringify(actual) !== JSON.stringify(expected)) {
      expect.fail(`pieces of ${length} read ${text} as ${JSON.stringify(actual)}`)
    }
  }
}

const joined = (part: fc.Arbitrary<string>, maxLength: number) =>
  fc.array(part, { maxLength }).map((parts) => parts.join(""))

const space = fc.constantFrom("", "", "", " ", "\r\n", "\n\t\t", "     ")
const padded = (token: fc.Arbitrary<string>) => fc.tuple(space, token, space).map((parts) => parts.join(""))

const escapes = String.raw`\" \\ \/ \n \u0041 \ud83d \uDE00 \\\" \",\"`.split(" ")
const string = joined(fc.constantFrom(...escapes, ..."au ,:[]{}é😀".split(""), "},{"), 8).map((text) => `"${text}"`)
const key = fc.oneof(string, fc.constantFrom('"a"', '"0"', '"7"', '"__proto__"', '"toString"'))
const number = fc.stringMatching(/^-?(0|[1-9]\d{0,20})(\.\d{1,20})?([eE][+-]?\d{1,3})?$/)

/** Made as text, because `JSON.stringify` never writes odd spacing, duplicate keys or most spellings of a number. */
const { document } = fc.letrec<{ document: string; value: string }>((tie) => ({
  document: padded(tie("value")),
  value: fc.oneof(
    { maxDepth: 4, depthSize: "medium" },
    fc.oneof(string, number, fc.constantFrom("true", "false", "null", "-0", "[ ]", "{ }")),
    fc.array(tie("document"), { maxLength: 5 }).map((members) => `[${members.join()}]`),
    fc
      .array(fc.tuple(padded(key), tie("document")), { maxLength: 5 })
      .map((members) => `{${members.map((member) => member.join(":")).join()}}`)
  )
}))

/** Rows that look alike make the parser guess its cuts, and rows inside rows make it guess wrong. */
const rows = fc
  .tuple(fc.array(fc.tuple(fc.nat(3), string), { minLength: 5, maxLength: 12 }), fc.nat(1), fc.boolean())
  .map(([cells, indent, isMap]) => {
    const list = cells.map(([length, text]) => ({ a: Array.from({ length }, () => ({ a: JSON.parse(text) })) }))
    return JSON.stringify(isMap ? Object.fromEntries(list.entries()) : list, null, indent)
  })

const valid = fc.oneof({ arbitrary: document, weight: 3 }, { arbitrary: rows, weight: 1 })

const edit = fc.tuple(fc.noBias(fc.nat()), fc.nat(2), fc.constantFrom("", "", ...',:"\\[]{}0-.eu \n\0\u00a0'.split("")))

it("parse gives JSON.parse's value, wherever the cuts are", () => {
  return fc.assert(fc.property(valid, expectNativeParse), runs)
})

it("parse rejects what JSON.parse rejects, at the same position", () => {
  const mutated = fc.tuple(valid, fc.array(edit, { minLength: 1, maxLength: 2 })).map(([text, edits]) => {
    for (const [place, removed, added] of edits) {
      const index = place % (text.length + 1)
      text = text.slice(0, index) + added + text.slice(index + removed)
    }
    return text
  })
  return fc.assert(fc.property(mutated, expectNativeParse), runs)
})

it("parse rejects a document that is cut short anywhere", () => {
  const text = String.raw`{"a": [1.5e+3, true, null, {"b\u00e9": "c\\\""}], "d": [[], {}, -0]}`
  for (let end = 0; end < text.length; end++) expectNativeParse(text.slice(0, end))
})

it("parse rounds a number of any length as the engine does", () => {
  const zeros = "0".repeat(1000)
  // 2^53 + 1 is halfway between two doubles, so a last digit decides which way it goes.
  for (const tail of ["", "1"]) {
    expectNativeParse(`9007199254740993.${zeros}${tail}`)
    expectNativeParse(`-9007199254740993${zeros}${tail}e-${1000 + tail.length}`)
    expectNativeParse(`0.${zeros}9007199254740993${zeros}${tail}E+${zeros}1016`)
    expectNativeParse(`-0.${zeros}${tail}`)
    expectNativeParse(`1e${tail}${zeros}`)
  }
})

it("parse joins the pieces of a long array, whatever it holds", () => {
  for (const odd of [1, -0, 0.5, 2 ** 31, "a", null]) {
    const text = `[${"7,".repeat(20_000)}${Object.is(odd, -0) ? "-0" : JSON.stringify(odd)},7]`
    expect(isDeepStrictEqual(finish(parseInPieces(pace, text, 500)), JSON.parse(text))).toBe(true)
  }
})

const indent = fc.constantFrom(undefined, undefined, 0, 2, 1.9, -1, 99, NaN, "\t", "", "$&", "longer than ten")

const { anything } = fc.letrec<{ anything: unknown }>((tie) => ({
  anything: fc.oneof(
    { maxDepth: 3, depthSize: "medium" },
    fc.oneof(
      fc.anything({ maxDepth: 1, withBoxedValues: true, withDate: true, withMap: true }),
      string.map((text) => JSON.parse(text) as string),
      fc.constantFrom<unknown>(Symbol.iterator, Math.abs, undefined, Uint8Array.of(1, 2))
    ),
    fc.sparseArray(tie("anything"), { maxLength: 5 }),
    fc
      .array(fc.tuple(key, tie("anything")), { maxLength: 5 })
      .map((entries) => Object.fromEntries(entries.map(([name, value]) => [JSON.parse(name), value]))),
    tie("anything").map((value) => ({ toJSON: () => value })),
    tie("anything").map((value) => ({ toJSON: (name: unknown) => [name, value] }))
  )
}))

it("stringify gives JSON.stringify's text, wherever the cuts are", () => {
  const check = (inner: unknown, gap: number | string | undefined, depth: number): void => {
    let value = inner
    for (let level = 0; level < depth; level++) value = level % 2 ? [0, value] : { value, level }
    const expected = JSON.stringify(value, null, gap)
    for (const length of [...pieceLengths(expected ?? ""), 1e6]) {
      expect(finish(stringifyInPieces(pace, value, gap, length)), `pieces of ${length}`).toBe(expected)
    }
  }
  return fc.assert(fc.property(anything, indent, fc.constantFrom(0, 0, 0, 0, 1, 2, 20), check), runs)
})

it("stringify keeps a proxy's order of keys", () => {
  const reversed = (value: unknown): unknown =>
    typeof value === "object" && value !== null
      ? new Proxy(value, {
          get: (target, name) => reversed(Reflect.get(target, name)),
          ownKeys: (target) => Reflect.ownKeys(target).toReversed()
        })
      : value
  const check = (text: string, length: number): void => {
    const value = reversed(JSON.parse(text))
    expect(finish(stringifyInPieces(pace, value, undefined, length))).toBe(JSON.stringify(value))
  }
  return fc.assert(fc.property(document, fc.constantFrom(1, 30, 1e6), check), runs)
})

it("stringify gives JSON.stringify's text for a wide object with numeric keys", () => {
  const check = (values: Array<unknown>, gap: number | string | undefined, depth: number, length: number): void => {
    const entries = Array.from({ length: 1001 }, (_, index) => [
      index < 990 ? index * 7 : `"${index}`,
      values[index % 100]
    ])
    let value: unknown = Object.fromEntries(entries)
    for (let level = 0; level < depth; level++) value = [0, value]
    expect(finish(stringifyInPieces(pace, value, gap, length))).toBe(JSON.stringify(value, null, gap))
  }
  const lengths = fc.constantFrom(40, 16_384)
  return fc.assert(fc.property(fc.array(anything), indent, fc.constantFrom(0, 1, 20), lengths, check), {
    ...runs,
    numRuns: 50
  })
})

it("stringify reads a property at most three times, however deep it is", () => {
  const reads: Array<number> = []
  let value: unknown = "x".repeat(20_000)
  for (let level = 0; level < 500; level++) {
    const counted = {
      get a() {
        return ((reads[level] = (reads[level] ?? 0) + 1), level)
      }
    }
    value = [counted, value]
  }
  finish(stringifyInPieces(pace, value, undefined, 16_384))
  expect(Math.max(...reads)).toBeLessThanOrEqual(3)
})

it("stringify holds on to nothing unwritten between slices", () => {
  const row: Record<string, unknown> = { id: 1 }
  const work = stringifyInPieces(pace, { row, next: 2 }, undefined, 16_384)
  work.next()
  row["id"] = 1n
  expect(finish(work)).toBe('{"row":{"id":1},"next":2}')
})

/** Runs on the fake host, with no need of idle time. */
const run = <A, E>(effect: Effect.Effect<A, E>): Promise<A> =>
  Effect.runPromise(
    withoutIdleScheduler(effect).pipe(Effect.provide(TestIdle.layer), Effect.provide(TestClock.layer()))
  )

/** A value with its order of keys, or what an error says. */
const outcome = (result: unknown) =>
  result instanceof JsonError ? [result.message, result.position] : [result, JSON.stringify(result)]

/** Each byte by itself, in a pull of its own and all in one, and then two chunks with the cut at each byte. */
const expectSameAsParse = Effect.fnUntraced(function* (bytes: Uint8Array, pieceLength: number) {
  const text = new TextDecoder("utf-8", { ignoreBOM: true }).decode(bytes)
  const expected = outcome(finish(parseInPieces(pace, text, 16_384)))
  const singles = Stream.fromArray(Array.from(bytes, (byte) => Uint8Array.of(byte)))
  const sources = [singles, Stream.rechunk(singles, 1)]
  for (let cut = 0; cut <= bytes.length; cut++) {
    sources.push(Stream.fromArrays([bytes.subarray(0, cut)], [bytes.subarray(cut)]))
  }
  for (const [index, source] of sources.entries()) {
    const actual = outcome(yield* Effect.catch(parseBytes(source, {}, pieceLength), Effect.succeed))
    if (!isDeepStrictEqual(actual, expected)) expect(actual, `source ${index} of ${text}`).toStrictEqual(expected)
  }
})

const fewRuns = { seed: 10, numRuns: 50 }
const somePieceLength = fc.constantFrom(1, 7, 40, 200)
const utf8 = fc
  .tuple(fc.constantFrom("", "", "\uFEFF"), valid)
  .map((parts) => new TextEncoder().encode(parts.join("")))
  .filter((bytes) => bytes.length < 300)

it("parseStream gives parse's value, wherever the chunks are cut", () => {
  const check = (bytes: Uint8Array, length: number) => run(expectSameAsParse(bytes, length))
  return fc.assert(fc.asyncProperty(utf8, somePieceLength, check), fewRuns)
})

it("parseStream gives parse's error or value for damaged bytes", () => {
  const byte = fc.constantFrom(...Buffer.from(',:"\\[]{}0-.eu \n\0'), 0x80, 0xbf, 0xc0, 0xc3, 0xe0, 0xed, 0xf0, 0xff)
  const damage = fc.tuple(fc.noBias(fc.nat()), fc.constantFrom(0, 1, 1, 2, 500), fc.array(byte, { maxLength: 3 }))
  const check = (bytes: Uint8Array, [place, removed, added]: [number, number, Array<number>], length: number) =>
    run(expectSameAsParse(Uint8Array.from([...bytes].toSpliced(place % bytes.length, removed, ...added)), length))
  return fc.assert(fc.asyncProperty(utf8, damage, somePieceLength, check), fewRuns)
})

it("parseStream decodes invalid UTF-8 as TextDecoder does", () => {
  const byte = fc.constantFrom(0x61, 0x80, 0x90, 0xa0, 0xbb, 0xbf, 0xc0, 0xc3, 0xe0, 0xed, 0xef, 0xf0, 0xf4, 0xf8, 0xff)
  const check = (bytes: Array<number>, end: Array<number>, length: number) =>
    run(expectSameAsParse(Uint8Array.of(0x22, ...bytes, ...end), length))
  return fc.assert(fc.asyncProperty(fc.array(byte), fc.constantFrom([], [0x22]), somePieceLength, check), runs)
})

it("parseStream gives parse's error for a document that is cut short anywhere", async () => {
  const bytes = Buffer.from(`\uFEFF${String.raw`{"é😀": [-1.5e+3, true, null,`}\n${String.raw`"\u00e9\\\""]}`}`)
  for (let end = 0; end <= bytes.length; end++) await run(expectSameAsParse(bytes.subarray(0, end), 16))
})

type Holder = Record<string, unknown>
type Action = (holder: Holder, value: unknown) => unknown

const keep: Action = (_, value) => value
const lastKey = (holder: Holder): string => Object.keys(holder).at(-1) ?? ""

const results: Array<Action> = [
  keep,
  keep,
  keep,
  () => undefined,
  () => Object(7),
  () => Math.abs,
  () => ({ toJSON: () => "not called again" }),
  (_, value) => [value]
]

/** What a reviver can do to members that are still to come. */
const changes: Array<Action> = [
  (holder) => Reflect.deleteProperty(holder, lastKey(holder)),
  (holder) => Reflect.set(holder, lastKey(holder), { added: [1] }),
  (holder) => Reflect.set(holder, "extra", 1),
  (holder) => Reflect.set(holder, lastKey(holder), JSON.parse(JSON.stringify(holder[lastKey(holder)]) ?? "0")),
  (holder) => Object.isFrozen(Object.freeze(holder))
]

/** A reviver or replacer that takes one action for each call, and logs what it is given. */
const scripted = (actions: ReadonlyArray<Action>) => {
  const calls: Array<unknown> = []
  function visit(this: Holder, name: string, value: unknown, ...rest: Array<unknown>): unknown {
    const action = actions[calls.length] ?? keep
    calls.push([name, Object.keys(this), Object.is(this[name], value), typeof value, JSON.stringify(value), rest])
    return action(this, value)
  }
  return { calls, visit }
}

const script = (actions: Array<Action>) => fc.array(fc.constantFrom(...actions), { maxLength: 40, size: "max" })

it("a reviver gets JSON.parse's calls, and gives its value", () => {
  const check = async (text: string, actions: Array<Action>): Promise<void> => {
    const [native, idle] = [scripted(actions), scripted(actions)]
    const expected: unknown = JSON.parse(text, native.visit)
    const actual = await run(parse(text, { reviver: idle.visit }))
    expect(idle.calls).toEqual(native.calls)
    expect(inspect(actual, { depth: null })).toBe(inspect(expected, { depth: null }))
  }
  return fc.assert(fc.asyncProperty(valid, script([...results, ...changes]), check), runs)
})

it("a reviver gets the engine's source texts, wherever the pieces and chunks are cut", () => {
  const check = async (text: string, actions: Array<Action>, length: number, chunkLength: number): Promise<void> => {
    const [native, idle] = [scripted(actions), scripted(actions)]
    const bytes = Buffer.from(text)
    JSON.parse(bytes.toString(), native.visit)
    const starts = Stream.range(0, Math.floor(bytes.length / chunkLength), 1)
    const chunks = Stream.map(starts, (index) => bytes.subarray(index * chunkLength, (index + 1) * chunkLength))
    await run(parseBytes(chunks, { reviver: idle.visit }, length))
    expect(idle.calls).toEqual(native.calls)
  }
  const actions = script([keep, keep, keep, keep, keep, keep, ...changes])
  return fc.assert(fc.asyncProperty(valid, actions, somePieceLength, fc.constantFrom(1, 5, 60, 1e6), check), runs)
})

it("a replacer gets JSON.stringify's calls, and gives its text", () => {
  const check = (value: unknown, actions: Array<Action>, gap: number | string | undefined, length: number): void => {
    const [native, idle] = [scripted(actions), scripted(actions)]
    const expected = JSON.stringify([value, value], native.visit, gap)
    expect(finish(stringifyInPieces(pace, [value, value], gap, length, idle.visit as never))).toBe(expected)
    expect(idle.calls).toEqual(native.calls)
  }
  return fc.assert(fc.property(anything, script(results), indent, somePieceLength, check), runs)
})

const keyList = fc.array(fc.constantFrom<unknown>("a", "", "0", 0, 7, "__proto__", Object("a"), Object(7), null, {}))

it("a list of keys and any space give JSON.stringify's text", () => {
  const anySpace = fc.oneof(indent, fc.constantFrom<unknown>(null, false, Object(3), Object("--")))
  const check = async (text: string, replacer: unknown, gap: unknown): Promise<void> => {
    const value: unknown = JSON.parse(text)
    const actual = await run(stringify(value, { replacer, space: gap } as StringifyOptions))
    expect(actual).toBe(JSON.stringify(value, replacer as never, gap as never))
  }
  return fc.assert(fc.asyncProperty(valid, fc.option(keyList), anySpace, check), runs)
})

it("stringifyStream gives JSON.stringify's bytes, and splits no surrogate pair", () => {
  const anySpace = fc.oneof(indent, fc.constantFrom("😀", "\uDE00\uD83D"))
  const check = async (inner: unknown, replacer: unknown, gap: unknown, length: number): Promise<void> => {
    const value = [inner, "😀a😀😀"]
    const options = checkStringifyOptions({ replacer, space: gap })
    const chunks = await run(Stream.runCollect(stringifyToBytes(value, options, length)))
    const expected = Buffer.from(JSON.stringify(value, replacer as never, gap as never))
    expect(Buffer.concat(chunks).toString()).toBe(expected.toString())
    expect(chunks.every((chunk) => chunk.length > 0 && chunk.length <= 3 * 4 * length)).toBe(true)
  }
  const replacer = fc.option(keyList, { freq: 2 })
  return fc.assert(fc.asyncProperty(anything, replacer, anySpace, somePieceLength, check), runs)
})
