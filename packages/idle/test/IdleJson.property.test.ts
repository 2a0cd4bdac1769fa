// The engine is the oracle. Pieces of a few characters put a cut at every position of a short text.
import * as fc from "fast-check"
import { isDeepStrictEqual } from "node:util"
import { expect, it } from "vitest"
import { Slice } from "../src/internal/core/slice.ts"
import { JsonError } from "../src/internal/json/error.ts"
import { parseInPieces } from "../src/internal/json/parse.ts"
import { stringifyInPieces } from "../src/internal/json/stringify.ts"
import type { Work } from "../src/internal/sliced.ts"

const runs = { seed: 10, numRuns: 300 }

/** Its slice is always over, so the work stops wherever it can. */
const pace = { slice: new Slice({ now: () => 0 }), now: () => 0 }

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
