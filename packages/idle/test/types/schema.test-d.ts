import { type Effect, Schema, type SchemaAST } from "effect"
import type { JsonError } from "effect-idle/IdleJson"
import * as IdleSchema from "effect-idle/IdleSchema"
import { expectTypeOf as type, test } from "vitest"

declare const schema: Schema.Codec<"type", "encoded", "decoding", "encoding">

type Json<I, A, R> = (input: I, options?: SchemaAST.ParseOptions) => Effect.Effect<A, Schema.SchemaError | JsonError, R>

test("the types are those of Schema's namesakes", () => {
  type(IdleSchema.decodeUnknownEffect(schema)).toEqualTypeOf(Schema.decodeUnknownEffect(schema))
  type(IdleSchema.encodeEffect(schema)).toEqualTypeOf(Schema.encodeEffect(schema))
  class Line extends Schema.Class<Line>("Line")({ price: Schema.FiniteFromString }) {}
  type(IdleSchema.decodeUnknownEffect(Line)).toEqualTypeOf(Schema.decodeUnknownEffect(Line))
  type(IdleSchema.encodeEffect(Line)).toEqualTypeOf(Schema.encodeEffect(Line))
})

test("the JSON functions keep the services, and add JsonError", () => {
  type(IdleSchema.decodeJson(schema)).toEqualTypeOf<Json<string, "type", "decoding">>()
  type(IdleSchema.encodeJson(schema)).toEqualTypeOf<Json<"type", string, "encoding">>()
})
