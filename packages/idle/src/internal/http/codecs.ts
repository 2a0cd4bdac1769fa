/** Schemas that give the values and failures of others, and do their work in slices. */
import * as Effect from "effect/Effect"
import * as HttpBody from "effect/http/HttpBody"
import { isUint8Array } from "effect/Predicate"
import * as Schema from "effect/Schema"
import * as AST from "effect/SchemaAST"
import { InvalidValue, type Issue } from "effect/SchemaIssue"
import * as Transformation from "effect/SchemaTransformation"
import { fromBytes, textOf, toBytes } from "./json.ts"
import { parseForCaller, parseOneOfMany } from "./priority.ts"

const run: AST.Declaration["run"] =
  ([ast]) =>
  (input, _, options) =>
    parseOneOfMany(ast!, input, options)

/** Tells `Schema.toCodecJson` and its like to treat a declaration as they treat its one type parameter. */
const likeParameter = {
  toCodec: ([parameter]: ReadonlyArray<Schema.Top>) => new AST.Link(parameter!.ast, Transformation.passthrough())
}

/** The schema is a type parameter, so encoding flips it too. */
export const slicedSchema = <S extends Schema.Top>(schema: Schema.Top): S =>
  Schema.make<S>(new AST.Declaration([schema.ast], run, likeParameter))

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

/** `AtomHttpApi` stores a body through `Schema.toCodecJson`, and gets the JSON that is in the bytes. */
const JsonBytes = /* @__PURE__ */ Schema.declare(isUint8Array, {
  toCodecJson: () =>
    new AST.Link(
      AST.any,
      Transformation.transform({
        decode: (json: unknown) => HttpBody.text(JSON.stringify(json)).body,
        encode: (bytes): unknown => (bytes.length === 0 ? undefined : JSON.parse(textOf(bytes)))
      })
    )
})

/** A schema's type side with no check, which would be a second pass over the value. `UiHttpApi` derives codecs from it. */
const uncheckedType = (schema: Schema.Top): Schema.Codec<unknown> =>
  Schema.make(new AST.Declaration([AST.toType(schema.ast)], () => Effect.succeed, likeParameter))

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
  return JsonBytes.pipe(Schema.decodeTo(uncheckedType(encoder), Transformation.transformEffect({ decode, encode })))
}
