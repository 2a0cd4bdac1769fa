import { type Effect, Schema, type SchemaAST } from "effect"
import type { JsonError } from "effect-idle/IdleJson"
import * as IdleSchema from "effect-idle/IdleSchema"
import { expectTypeOf as type, test } from "vitest"

declare const schema: Schema.Codec<"type", "encoded", "decoding", "encoding">

type Json<I, A, R> = (
  input: I,
  options?: IdleSchema.ParseOptions
) => Effect.Effect<A, Schema.SchemaError | JsonError, R>

/** The type of one of Schema's functions, if its options were IdleSchema's. */
declare const withProgress: <I, R>(
  namesake: (input: I, options?: SchemaAST.ParseOptions) => R
) => (input: I, options?: IdleSchema.ParseOptions) => R

test("the types are those of Schema's namesakes, with one more option", () => {
  type<Omit<IdleSchema.ParseOptions, "onProgress">>().toEqualTypeOf<SchemaAST.ParseOptions>()
  type(IdleSchema.decodeUnknownEffect(schema)).toEqualTypeOf(withProgress(Schema.decodeUnknownEffect(schema)))
  type(IdleSchema.encodeEffect(schema)).toEqualTypeOf(withProgress(Schema.encodeEffect(schema)))
  class Line extends Schema.Class<Line>("Line")({ price: Schema.FiniteFromString }) {}
  type(IdleSchema.decodeUnknownEffect(Line)).toEqualTypeOf(withProgress(Schema.decodeUnknownEffect(Line)))
  type(IdleSchema.encodeEffect(Line)).toEqualTypeOf(withProgress(Schema.encodeEffect(Line)))
})

test("each can stand where its namesake does", () => {
  const namesake = Schema.decodeUnknownEffect(schema)
  type(IdleSchema.decodeUnknownEffect(schema)).toExtend<typeof namesake>()
})

test("the JSON functions keep the services, and add JsonError", () => {
  type(IdleSchema.decodeJson(schema)).toEqualTypeOf<Json<string, "type", "decoding">>()
  type(IdleSchema.encodeJson(schema)).toEqualTypeOf<Json<"type", string, "encoding">>()
})
