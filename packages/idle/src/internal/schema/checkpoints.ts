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
import { pacerOf } from "./pacer.ts"

export type Parsed = Effect.Effect<unknown, Issue>

type Parser = (input: unknown, options: AST.ParseOptions) => Parsed

/** Schema's own parser for a node. */
export const parserOf = (ast: AST.AST): Parser =>
  SchemaParser.decodeUnknownEffect(Schema.make<Schema.Codec<unknown>>(ast))

const checkpoint = (pass: Parser): Transformation<unknown, unknown> =>
  new Transformation(SchemaGetter.transformEffect(pass), SchemaGetter.passthrough())

const elementCheckpoint = /* @__PURE__ */ checkpoint((value, options) => {
  const pacer = pacerOf(options)
  return !pacer || pacer.slice.step() ? Effect.succeed(value) : pacer.pause(value)
})

const recursionCheckpoint = /* @__PURE__ */ checkpoint((value, options) => {
  const pacer = pacerOf(options)
  return !pacer || (pacer.descend() && pacer.slice.step()) ? Effect.succeed(value) : pacer.pause(value)
})

/** A `Suspend` hands on all that its node gives, also an absent key, and adds nothing to an issue. */
const behind = (transformation: Transformation<unknown, unknown>, ast: AST.AST): AST.AST =>
  new AST.Suspend(() => ast, undefined, undefined, [new AST.Link(AST.unknown, transformation)], ast.context)

/** For an element of an array, or a value of a record. */
export const beforeElement = (ast: AST.AST): AST.AST => behind(elementCheckpoint, ast)

/** For what a `Suspend` stands for. */
export const beforeRecursion = (ast: AST.AST): AST.AST => behind(recursionCheckpoint, ast)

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
    [new AST.Link(ast, elementCheckpoint)],
    ast.context
  )
