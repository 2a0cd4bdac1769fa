// Random schemas, with valid and mutated values, under IdleSchema with frequent cuts and under Schema itself.
import { expect, it } from "@effect/vitest"
import { Cause, Chunk, Effect, Exit, HashMap, Option, Schema, type SchemaAST, SchemaGetter, SchemaIssue } from "effect"
import * as IdleSchema from "effect-idle/IdleSchema"
import { runCut, runPlain } from "../support/cut.ts"

type AnySchema = Schema.Codec<unknown, unknown>

/** A schema, and a maker of values that it decodes. */
type Sample = readonly [schema: AnySchema, make: () => unknown]

const world = (seed: number) => {
  let state = Math.imul(seed + 1, 0x9e3779b1)
  const below = (limit: number) => {
    state = (Math.imul(state, 1664525) + 1013904223) >>> 0
    return Math.floor((state / 2 ** 32) * limit)
  }
  const pick = <A>(choices: ReadonlyArray<A>) => choices[below(choices.length)]!
  const some = <A>(make: (index: number) => A, most = 4) => Array.from({ length: below(most + 1) }, (_, i) => make(i))

  /** Each call of a check or a transformation. */
  const log: Array<string> = []
  let names = 0
  const logger = () => {
    const name = `call ${names++}`
    return <A>(value: A) => {
      log.push(`${name} ${typeof value === "object" ? "object" : String(value)}`)
      return value
    }
  }
  const check = () => {
    const called = logger()
    const isBad = (value: unknown) => value === 13 || value === "bad" || (Array.isArray(value) && value.length === 3)
    return Schema.makeFilter((value) => !isBad(called(value)), pick([undefined, { expected: "a lucky value" }]))
  }
  const effectful = () => {
    const called = logger()
    const wait = pick([Effect.void, Effect.sync(() => {}), Effect.yieldNow])
    return SchemaGetter.transformEffect((value: unknown) =>
      Effect.flatMapEager(wait, () =>
        called(value) === 7 ? Effect.fail(new SchemaIssue.InvalidValue({ message: "seven" })) : Effect.succeed(value)
      )
    )
  }

  const number = () => below(60)
  const leaves: Array<() => Sample> = [
    () => [Schema.Number, number],
    () => [Schema.Int.annotate({ identifier: "Count" }), number],
    () => [Schema.String, () => pick(["", "a", "b", "c"])],
    () => [Schema.Boolean, () => below(2) === 0],
    () => [Schema.Literals(["x", "y"]), () => pick(["x", "y"])],
    () => [Schema.FiniteFromString, () => String(number())],
    () => [Schema.Date, () => new Date(number())],
    () => [Schema.TemplateLiteral(["id-", Schema.Int]), () => `id-${number()}`],
    () => [Schema.Unknown, () => pick([1, { a: [null] }])],
    () => [Schema.Json, () => pick([1, { a: some(number, pick([3, 2000])) }])],
    () => [Schema.Array(Schema.Number), () => some(number, pick([3, 3, 2000]))],
    () => [Schema.Array(Schema.Number.check(check())), () => some(number, 50)],
    () => [Schema.UndefinedOr(Schema.Array(Schema.Int).check(check())), () => pick([undefined, some(number, 50)])],
    () => [Schema.NullOr(Schema.Array(Schema.NonEmptyString)).check(check()), () => pick([null, some(String, 50)])]
  ]

  const branches: Array<(a: Sample, b: Sample) => Sample> = [
    ([A, a]) => [Schema.Array(A), () => some(a)],
    ([A, a]) => [Schema.NullOr(Schema.Array(A)), () => pick([null, some(a, 8)])],
    ([A, a]) => [Schema.Array(A.pipe(Schema.catchDecoding(() => Effect.succeedNone))), () => some(a)],
    ([A, a]) => [Schema.NonEmptyArray(A), () => [a(), ...some(a)]],
    ([A, a], [B, b]) => [Schema.Tuple([A, Schema.optionalKey(B)]), () => [a(), ...some(b, 1)]],
    ([A, a], [B, b]) => [Schema.TupleWithRest(Schema.Tuple([B]), [A, B]), () => [b(), ...some(a), b()]],
    ([A, a], [B, b]) => [Schema.Struct({ a: A, b: B }), () => ({ a: a(), b: b() })],
    ([A, a], [B, b]) => [
      Schema.Struct({ a: Schema.optionalKey(A), b: Schema.optional(B) }),
      () => pick([{}, { a: a() }, { a: a(), b: b() }, { b: undefined }])
    ],
    ([A, a], [B, b]) => [
      Schema.Struct({ a: A.pipe(Schema.withDecodingDefaultKey(Effect.succeed(a()))), b: B }),
      () => pick([{ b: b() }, { a: a(), b: b() }])
    ],
    ([A, a]) => [Schema.Record(Schema.String, A), () => Object.fromEntries(some((i) => [`k${i}`, a()]))],
    ([A, a]) => [Schema.Record(Schema.Int, A), () => Object.fromEntries(some((i) => [i, a()]))],
    ([A, a], [B, b]) => [Schema.Union([A, B], { mode: pick(["anyOf", "oneOf"] as const) }), () => pick([a, b])()],
    ([A, a], [B, b]) => [
      Schema.Union([Schema.TaggedStruct("a", { a: A }), Schema.Tuple([Schema.Literal("b"), B])]),
      () => pick([{ _tag: "a", a: a() }, ["b", b()]])
    ],
    ([A, a]) => [Schema.NullOr(A), () => pick([null, a()])],
    ([A, a], [B, b]) => [
      Schema.Class<object>(`Class${names++}`)({ a: A, b: B }) as AnySchema,
      () => ({ a: a(), b: b() })
    ],
    ([A, a]) => [Schema.Option(A), () => pick([Option.none(), Option.some(a())])],
    ([A, a]) => [Schema.OptionFromNullOr(A), () => pick([null, a()])],
    ([A, a], [B, b]) => [Schema.ReadonlyMap(A, B), () => new Map(some(() => [a(), b()]))],
    ([A, a]) => [Schema.ReadonlySet(A), () => new Set(some(a))],
    ([A, a]) => [Schema.Chunk(A), () => Chunk.fromIterable(some(a))],
    ([A, a]) => [Schema.HashMap(Schema.String, A), () => HashMap.fromIterable(some((i) => [`k${i}`, a()]))],
    ([A, a]) => {
      const Tree: AnySchema = Schema.Struct({ a: A, next: Schema.NullOr(Schema.suspend(() => Tree)) })
      const tree = (): unknown => ({ a: a(), next: below(3) === 0 ? null : tree() })
      return [Tree, tree]
    },
    ([A, a]) => [Schema.Struct({ a: Schema.optionalKey(Schema.suspend(() => A)) }), () => pick([{}, { a: a() }])],
    ([A, a]) => [A.ast._tag === "Suspend" ? A : A.check(check()), a],
    ([A, a]) => [A.annotate(pick([{ identifier: "Named" }, { message: "custom" }, { expected: "it" }])), a],
    ([A, a]) => [
      A.pipe(Schema.decode({ decode: SchemaGetter.transform(logger()), encode: SchemaGetter.transform(logger()) })),
      a
    ],
    ([A, a]) => [A.pipe(Schema.decode({ decode: effectful(), encode: effectful() })), a],
    // A record leaves out a value that decodes to nothing.
    ([A, a]) => [
      Schema.Record(Schema.String, A.pipe(Schema.catchDecoding(() => Effect.succeedNone))),
      () => ({ k: a() })
    ]
  ]

  const sample = (depth: number): Sample =>
    depth === 0 || below(8) === 0 ? pick(leaves)() : pick(branches)(sample(depth - 1), sample(depth - 1))

  const mutate = (value: unknown): unknown => {
    const junk = () => pick([null, undefined, 7, 13, 0.5, "bad", "", [], {}, [13], true])
    const maybe = (inner: unknown, among: number) => (below(among) < 2 ? mutate(inner) : inner)
    if (typeof value !== "object" || value === null || below(12) === 0) return junk()
    if (Array.isArray(value)) return value.map((inner) => maybe(inner, value.length + 1))
    if (value instanceof Map) return new Map([...value].map(([k, v]) => [k, mutate(v)]))
    if (value instanceof Set) return new Set([...value].map(mutate))
    if (Option.isOption(value)) return Option.map(value, mutate)
    if (Chunk.isChunk(value)) return Chunk.map(value, mutate)
    if (HashMap.isHashMap(value)) return HashMap.map(value, mutate)
    if (value instanceof Date) return junk()
    const entries = Object.entries(value).flatMap(([key, inner]) => (below(10) === 0 ? [] : [[key, maybe(inner, 3)]]))
    const fields = Object.fromEntries(below(4) === 0 ? [...entries, ["extra", 1]] : entries)
    return Object.assign(Object.create(Object.getPrototypeOf(value)), fields)
  }

  const options = (): IdleSchema.ParseOptions => ({
    errors: pick([undefined, "all"] as const),
    onExcessProperty: pick([undefined, undefined, "error"] as const),
    disableChecks: below(8) === 0,
    reportInput: below(3) === 0,
    concurrency: pick([undefined, 1]),
    onProgress: pick([undefined, undefined, () => {}])
  })

  return { log, mutate, options, sample }
}

const describeFailure = (cause: Cause.Cause<unknown>) =>
  cause.reasons.map((reason) =>
    Cause.isFailReason(reason) && Schema.isSchemaError(reason.error) ? reason.error.message : reason._tag
  )

type Parse = (input: never, options: SchemaAST.ParseOptions) => Effect.Effect<unknown, unknown>

/** A few seconds. */
const seeds = 250

it("gives Schema's values and failures, and makes the same calls in the same order", { timeout: 60_000 }, async () => {
  const seen = { Success: 0, Failure: 0 }
  for (let seed = 0; seed < seeds; seed++) {
    const { log, mutate, options, sample } = world(seed)
    const [schema, make] = sample(3)
    const Text = Schema.fromJsonString(Schema.toCodecJson(schema))

    /** Gives the values that Schema gave: one, or none. */
    const compare = async (name: string, idle: Parse, plain: Parse, input: unknown) => {
      const given = options()
      const observe = async (parse: Parse, run: typeof runCut) => {
        log.length = 0
        const exit = await run(
          Effect.suspend(() => parse(input as never, given)),
          seed
        )
        if (typeof exit === "string") throw new Error(`seed ${seed}: ${name} ${exit}`)
        seen[exit._tag]++
        return Exit.isSuccess(exit)
          ? { values: [exit.value], calls: [...log] }
          : { values: [], failure: describeFailure(exit.cause), calls: [...log] }
      }
      const want = await observe(plain, runPlain)
      expect(await observe(idle, runCut), `seed ${seed}: ${name}`).toStrictEqual(want)
      return want.values
    }

    const input = make()
    for (const encoded of [input, mutate(input), mutate(input)]) {
      const decoders = [IdleSchema.decodeUnknownEffect(schema), Schema.decodeUnknownEffect(schema)] as const
      for (const decoded of await compare("decode", ...decoders, encoded)) {
        for (const value of [decoded, mutate(decoded)]) {
          await compare("encode", IdleSchema.encodeEffect(schema), Schema.encodeEffect(schema), value)
          for (const text of await compare(
            "encodeJson",
            IdleSchema.encodeJson(schema),
            Schema.encodeEffect(Text),
            value
          )) {
            for (const json of [text, JSON.stringify(mutate(JSON.parse(text as string)) ?? null)]) {
              await compare("decodeJson", IdleSchema.decodeJson(schema), Schema.decodeEffect(Text), json)
            }
          }
        }
      }
    }
  }
  expect(Math.min(seen.Success, seen.Failure), "both outcomes are common").toBeGreaterThan(seeds)
})

it("with concurrency, gives Schema's values, and fails when Schema does", { timeout: 60_000 }, async () => {
  for (let seed = 0; seed < seeds; seed++) {
    const { mutate, sample } = world(seed)
    const [schema, make] = sample(3)
    const options = { concurrency: seed % 4 === 0 ? "unbounded" : 3 } as const
    for (const input of [make(), mutate(make())]) {
      const outcome = (parse: Parse) => Effect.option(Effect.suspend(() => parse(input as never, options)))
      const want = await runPlain(outcome(Schema.decodeUnknownEffect(schema)))
      expect(await runCut(outcome(IdleSchema.decodeUnknownEffect(schema)), seed), `seed ${seed}`).toEqual(want)
    }
  }
})
