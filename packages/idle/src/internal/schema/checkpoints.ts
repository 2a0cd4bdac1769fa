/**
 * A checkpoint is a transformation that changes nothing. While the slice lasts it gives an `Exit`, and Schema goes
 * straight on. Then it gives a real effect, and Schema returns an effect that goes on from there.
 */
import * as Effect from "effect/Effect"
import * as Schema from "effect/Schema"
import * as AST from "effect/SchemaAST"
import * as SchemaGetter from "effect/SchemaGetter"
import type { Issue } from "effect/SchemaIssue"
import * as SchemaParser from "effect/SchemaParser"
import { Transformation } from "effect/SchemaTransformation"
import { type Place, placeOf } from "./pacer.ts"
import { weightOf } from "./weight.ts"

export type Parsed = Effect.Effect<unknown, Issue>

export type Parser = (input: unknown, options: AST.ParseOptions) => Parsed

/** Schema's own parser for a node. */
export const parserOf = (ast: AST.AST): ((input: unknown, options?: AST.ParseOptions) => Parsed) =>
  SchemaParser.decodeUnknownEffect(Schema.make<Schema.Codec<unknown>>(ast))

const checkpoint = (count: (place: Place, value: unknown) => void): Transformation<unknown, unknown> => {
  const pass: Parser = (value, options) => {
    const place = placeOf(options)
    if (!place) return Effect.succeed(value)
    count(place, value)
    return place.pacer.slice.step() ? Effect.succeed(value) : place.pacer.pause(value)
  }
  return new Transformation(SchemaGetter.transformEffect(pass), SchemaGetter.passthrough())
}

const elementCheckpoint = /* @__PURE__ */ checkpoint(({ stretch }, value) => stretch?.begin([value]))

const countingCheckpoint = /* @__PURE__ */ checkpoint(({ stretch }, value) => stretch?.take(value))

const plainCheckpoint = /* @__PURE__ */ checkpoint(() => {})

/** For an element of an array, or a value of a record. A `Suspend` hands on all that its node gives, also an absent key. */
export const beforeElement = (ast: AST.AST): AST.AST =>
  new AST.Suspend(() => ast, undefined, undefined, [new AST.Link(AST.unknown, elementCheckpoint)], ast.context)

/**
 * For a type parameter, of which a declaration may build any schema. A union picks its members by their encoded side, so
 * this checkpoint comes after the node. `Schema.is` and `Schema.toType` drop the encoding, and then the type is checked here.
 */
export const afterParameter = (ast: AST.AST): AST.AST =>
  new AST.Declaration(
    [AST.toType(ast)],
    ([type]) => {
      const parse = parserOf(type!)
      return (input, self, options) => (self.encoding ? Effect.succeed(input) : parse(input, options))
    },
    undefined,
    undefined,
    // A parameter that grows reports its own progress.
    [new AST.Link(ast, weightOf(ast).fit ? plainCheckpoint : countingCheckpoint)],
    ast.context
  )
