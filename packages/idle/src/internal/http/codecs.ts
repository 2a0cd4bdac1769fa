/** Schemas that give the values and failures of others, and do their work in slices. */
import * as Effect from "effect/Effect"
import * as Schema from "effect/Schema"
import * as AST from "effect/SchemaAST"
import { InvalidValue, type Issue } from "effect/SchemaIssue"
import { fromBytes, textOf, toBytes } from "./json.ts"
import { parseForCaller, parseOneOfMany } from "./priority.ts"

const run: AST.Declaration["run"] =
  ([ast]) =>
  (input, _, options) =>
    parseOneOfMany(ast!, input, options)

/** The schema is a type parameter, so encoding flips it too. */
export const inSlices = <S extends Schema.Top>(schema: Schema.Top): S =>
  Schema.make<S>(new AST.Declaration([schema.ast], run))

/** How `HttpApi` treats one kind of JSON body. */
export interface Dialect {
  /** The value of a body with no text. */
  readonly empty: null | undefined
  readonly notJson: (bytes: Uint8Array, options: AST.ParseOptions) => Issue
  /** What it expected of a value that JSON cannot hold. */
  readonly writable: string
}

export const payloadDialect = (empty: null | undefined): Dialect => ({
  empty,
  notJson: () => new InvalidValue({ message: "Expected a valid JSON body" }),
  writable: "a JSON-serializable request body"
})

export const successDialect = (empty: null | undefined): Dialect => ({
  empty,
  notJson: (bytes, options) =>
    new InvalidValue({ expected: "a valid JSON string" }, options.reportInput ? textOf(bytes) : undefined, options),
  writable: "a JSON-serializable response body"
})

/** A codec from the bytes of a JSON body. It decodes with one schema's JSON codec, and encodes with another's. */
export const fromJsonBytes = (
  decoder: Schema.Top,
  encoder: Schema.Top,
  dialect: Dialect
): Schema.Codec<unknown, Uint8Array> => {
  const decode = (bytes: Uint8Array, options: AST.ParseOptions): Effect.Effect<unknown, Issue> => {
    const parsed = Effect.mapErrorEager(fromBytes(bytes, dialect.empty), () => dialect.notJson(bytes, options))
    return Effect.flatMapEager(parsed, (json) => parseForCaller(decoder.ast, json, options))
  }
  const encode = (value: unknown, options: AST.ParseOptions): Effect.Effect<Uint8Array, Issue> =>
    Effect.flatMapEager(parseForCaller(AST.flip(encoder.ast), value, options), (json) =>
      Effect.mapErrorEager(toBytes(json), () => new InvalidValue({ expected: dialect.writable }, json, options))
    )
  const decoding: AST.Declaration["run"] = () => (bytes, _, options) => decode(bytes as Uint8Array, options)
  const encoding: AST.Declaration["run"] = () => (value, _, options) => encode(value, options)
  return Schema.make(new AST.Declaration([], decoding, undefined, undefined, undefined, undefined, undefined, encoding))
}
