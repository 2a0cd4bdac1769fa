// What only large, deep or endless values reach: cycles, deep failures, Schema.Json and progress.
import { describe, expect, it } from "@effect/vitest"
import { Cause, Effect, Exit, Fiber, Schema, SchemaIssue } from "effect"
import { decodeJson, decodeUnknownEffect, encodeEffect, encodeJson } from "effect-idle/IdleSchema"
import { assertIdle, TestIdle } from "effect-idle/testing"
import { test } from "../support/busy.ts"
import { start } from "../support/basics.ts"

type AnySchema = Schema.Codec<unknown, unknown>

const drained = <A, E, R>(effect: Effect.Effect<A, E, R>) =>
  Effect.flatMap(start(effect), (fiber) => Effect.andThen(TestIdle.drain, Fiber.join(fiber)))

const list = <A>(length: number, make: (index: number) => A) => Array.from({ length }, (_, index) => make(index))

const checked = (onCheck: () => void) => Schema.Finite.check(Schema.makeFilter(() => (onCheck(), true)))

const treeOf = (id: AnySchema) => {
  const Tree: AnySchema = Schema.Struct({ id, kids: Schema.Array(Schema.suspend(() => Tree)) })
  return Tree
}

const Tree = treeOf(Schema.Int)

const leaf = (id: unknown = 1) => ({ id, kids: [] as Array<unknown> })

const defectOf = (exit: Exit.Exit<unknown, unknown>) => (Exit.isFailure(exit) ? Cause.squash(exit.cause) : undefined)

describe("a value that contains itself", () => {
  const Link: AnySchema = Schema.Union([
    Schema.Struct({ next: Schema.suspend(() => Link) }),
    Schema.Null.pipe(Schema.catchDecoding(() => Effect.succeedNone))
  ])
  const Sets: AnySchema = Schema.ReadonlySet(Schema.suspend(() => Sets))
  class Folder extends Schema.Class<Folder>("Folder")({
    kids: Schema.Array(Schema.suspend((): AnySchema => Folder))
  }) {}

  const tied = <A>(value: A, tie: (value: A) => unknown) => (tie(value), value)
  const ring = tied(list(500, leaf), (nodes) => nodes.forEach((node, at) => node.kids.push(nodes[(at + 1) % 500])))
  const cycles: Record<string, [AnySchema, unknown]> = {
    "as its own child": [Tree, tied(leaf(), (node) => node.kids.push(node))],
    "in a long ring": [Tree, ring[0]],
    "through a union": [Link, tied({ next: {} }, (link) => (link.next = link))],
    "through a Set": [Sets, tied(new Set(), (set) => set.add(set))],
    "through a class": [
      Folder,
      tied(new Folder({ kids: [] }), (folder) => (folder.kids as Array<unknown>).push(folder))
    ]
  }

  for (const [name, [schema, value]] of Object.entries(cycles)) {
    test(`${name} is a defect, as it is to Schema`, function* () {
      for (const parse of [decodeUnknownEffect, encodeEffect]) {
        const defect = defectOf(yield* drained(Effect.exit(parse(schema)(value))))
        expect(defect).toBeInstanceOf(RangeError)
        expect(String(defect)).toContain("contains itself")
      }
    })
  }

  test("fails in its first lap, however wide it is", function* () {
    for (const options of [{}, { errors: "all" }, { concurrency: 4 }] as const) {
      let checks = 0
      const root = leaf()
      root.kids = [...list(1500, leaf), ...list(1500, () => root)]
      const input = list(20, Number).reduce((kid: unknown) => ({ id: 0, kids: [kid] }), root)
      const exit = yield* drained(Effect.exit(decodeUnknownEffect(treeOf(checked(() => checks++)))(input, options)))
      expect([String(defectOf(exit)), checks < 1600]).toEqual([expect.stringContaining("contains itself"), true])
    }
  })

  test("is told from one that is only shared, or whose cycle the schema does not follow", function* () {
    const shared = { id: 1, kids: list(1500, leaf) }
    const root = tied({ id: 0, kids: [shared, { id: 2, kids: [shared] }] }, (parent) =>
      Object.assign(shared, { parent })
    )
    const onProgress = () => {}
    expect(yield* drained(decodeUnknownEffect(Tree)(root, { onProgress }))).toEqual(Schema.decodeSync(Tree)(root))
  })
})

describe("a failure on a deep value", () => {
  const nested = (depth: number, id: unknown) =>
    list(depth, Number).reduce((kid: unknown) => ({ id, kids: [kid] }), leaf("x"))

  test("has Schema's message, with the whole path", function* () {
    const error = yield* drained(Effect.flip(decodeUnknownEffect(Tree)(nested(3000, 1))))
    expect(error.message).toBe(`Expected number\n  at ${'["kids"][0]'.repeat(3000)}["id"]`)
    expect(SchemaIssue.makeFormatterStandardSchemaV1()(error.issue).issues[0]!.path).toHaveLength(6001)
  })

  test("lists its first hundred faults", function* () {
    const { message } = yield* drained(Effect.flip(decodeUnknownEffect(Tree)(nested(1000, "x"), { errors: "all" })))
    const want = yield* Effect.flip(Schema.decodeUnknownEffect(Tree)(nested(99, "x"), { errors: "all" }))
    expect(message).toBe(want.message)
  })

  test("is left as it is while Schema can word it", function* () {
    const [got, want] = [decodeUnknownEffect, Schema.decodeUnknownEffect].map((decode) =>
      Effect.flip(decode(Tree)(nested(200, "x"), { errors: "all" }))
    )
    expect((yield* drained(got!)).message).toBe((yield* want!).message)
  })
})

describe("Schema.Json", () => {
  const rows = (last: unknown) => [...list(1000, (id) => ({ id, tags: ["a", null, true] })), last]

  test("is checked in short slices", function* () {
    const slowRow = () => ({
      get id() {
        TestIdle.spendUnsafe(0.002)
        return 1
      }
    })
    const input = list(10_000, slowRow)
    expect(yield* drained(decodeUnknownEffect(Schema.Json)(input))).toBe(input)
    assertIdle.noSliceLongerThan(yield* TestIdle.snapshot, 2)
  })

  test("takes and refuses what Schema does", function* () {
    const cycle: Array<unknown> = []
    cycle.push(cycle)
    const doubled = list(60, Number).reduce((half: unknown) => [half, half], 1)
    const odd = [Object.create(null), doubled, undefined, NaN, 1n, new Date(0), new Map(), () => {}, cycle, Array(1)]
    for (const input of odd.map(rows)) {
      const outcome = (effect: Effect.Effect<unknown, Schema.SchemaError>) =>
        drained(Effect.match(effect, { onFailure: ({ message }) => message, onSuccess: (value) => value === input }))
      const want = yield* outcome(Schema.decodeUnknownEffect(Schema.Json)(input))
      expect(yield* outcome(decodeUnknownEffect(Schema.Json)(input))).toBe(want)
    }
  })
})

test("a union whose member decodes to nothing leaves its key out", function* () {
  const Lenient = Schema.Union([
    Schema.Array(Schema.Int),
    Schema.Null.pipe(Schema.catchDecoding(() => Effect.succeedNone))
  ])
  const input = { ...Object.fromEntries(list(2000, (id) => [`k${id}`, [id]])), bad: "x" }
  const value = yield* drained(decodeUnknownEffect(Schema.Record(Schema.String, Lenient))(input))
  expect(Object.keys(value)).toEqual(list(2000, (id) => `k${id}`))
})

test("a light value goes to the schema itself, with the caller's own options", function* (log) {
  const options = { errors: "all" } as const
  const schema = Schema.Array(Schema.Int).check(Schema.makeFilter((_, ast, given) => (log.push(ast, given), true)))
  yield* drained(decodeUnknownEffect(schema, options)([1, 2, 3]))
  expect([log[0] === schema.ast, log[1] === options]).toEqual([true, true])
})

describe("onProgress", () => {
  const Slow = checked(() => TestIdle.spendUnsafe(0.2))
  const numbers = (length: number) => list(length, Number)
  const documents: Record<string, [AnySchema, unknown]> = {
    "parts of unequal sizes": [
      Schema.Struct({ parts: Schema.Array(Schema.Struct({ rows: Schema.Array(Slow) })), notes: Schema.Array(Slow) }),
      { notes: numbers(500), parts: [100, 1000, 10, 390].map((length) => ({ rows: numbers(length) })) }
    ],
    "a record": [Schema.Record(Schema.String, Slow), Object.fromEntries(numbers(2000).map((n) => [`key ${n}`, n]))],
    "a tree": [treeOf(Slow), { id: 0, kids: [1500, 20, 480].map((length) => ({ id: 1, kids: list(length, leaf) })) }],
    "a Set": [Schema.ReadonlySet(Slow), new Set(numbers(2000))]
  }

  /** The part that was reported at each time. */
  const watch = Effect.fnUntraced(function* (
    run: (onProgress: (done: number, total: number) => void) => Effect.Effect<unknown, unknown>
  ) {
    const parts: Array<number> = []
    const exit = yield* drained(Effect.exit(run((done, total) => parts.push(done / total))))
    expect(parts).toEqual(parts.toSorted((a, b) => a - b))
    return { parts, exit }
  })

  for (const [name, [schema, input]] of Object.entries(documents)) {
    test(`rises evenly through ${name}, about once a frame`, function* () {
      const { parts } = yield* watch((onProgress) => decodeUnknownEffect(schema)(input, { onProgress }))
      // The work takes 400 ms.
      expect([parts.length >= 20, parts.length <= 26, parts.at(-1)]).toEqual([true, true, 1])
      parts.forEach((part, index) => expect(part).toBeCloseTo((index + 1) / parts.length, 0.7))
    })
  }

  test("rises through a value of Schema.Json, once that is measured", function* () {
    const input = list(1000, () => ({
      get slow() {
        TestIdle.spendUnsafe(0.2)
        return 0
      }
    }))
    const { parts } = yield* watch((onProgress) => decodeUnknownEffect(Schema.Json)(input, { onProgress }))
    const tenths = new Set(parts.map((part) => Math.floor(10 * part)))
    expect(tenths.size).toBeGreaterThanOrEqual(10)
  })

  test("covers the JSON too, and leaves the result as it is", function* () {
    const [schema, value] = documents["a tree"]!
    const text = JSON.stringify(value)
    const read = yield* watch((onProgress) => decodeJson(schema, { onProgress })(text))
    const written = yield* watch((onProgress) => encodeJson(schema, { onProgress })(value))
    expect([read.exit, written.exit]).toEqual([Exit.succeed(value), Exit.succeed(text)])
    expect([read.parts[0]! > 0.25, written.parts.at(-2)! < 0.75]).toEqual([true, true])
    expect([read.parts.at(-1), written.parts.at(-1)]).toEqual([1, 1])
  })

  test("ends at its total for a small value, and not after a failure", function* () {
    expect((yield* watch((onProgress) => encodeEffect(Schema.Int)(1, { onProgress }))).parts).toEqual([1])
    const input = [...numbers(500), "x"]
    const { parts } = yield* watch((onProgress) => decodeUnknownEffect(Schema.Array(Slow))(input, { onProgress }))
    expect([parts.length > 0, parts.includes(1)]).toEqual([true, false])
  })
})

it.each(["errors", "onExcessProperty", "disableChecks", "reportInput", "concurrency", "onProgress"])(
  "a bad %s throws at either call",
  (name) => {
    for (const make of [decodeUnknownEffect, encodeEffect, decodeJson, encodeJson]) {
      expect(() => make(Schema.String, { [name]: "yes" })).toThrow(`effect-idle: ${name} must be`)
      expect(() => make(Schema.String)("1", { [name]: "yes" })).toThrow(TypeError)
    }
  }
)
