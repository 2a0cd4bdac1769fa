/** What the library knows of Schema's private parts. If one of them changes, a schema only takes a slower path. */
import * as Effect from "effect/Effect"
import * as Schema from "effect/Schema"
import * as AST from "effect/SchemaAST"

/** A `Schema.Class` only tests its instances. Other declarations also parse what is inside theirs. */
export const isClass = (ast: AST.Declaration): boolean => typeof ast.annotations?.["~constructor"] === "function"

/** What a node gives for a key that its result leaves out. */
export const absent: symbol = /* @__PURE__ */ Symbol.for("effect/schema/parser/missing")

let isAbsentKnown: boolean | undefined

/** Whether a declaration can leave a key out by giving `absent`. */
export const canGiveAbsent = (): boolean => {
  if (isAbsentKnown === undefined) {
    const dropped = Schema.make<Schema.Codec<unknown>>(new AST.Declaration([], () => () => Effect.succeed(absent)))
    const exit = Schema.decodeUnknownExit(Schema.Struct({ key: Schema.optionalKey(dropped) }))({ key: 0 })
    isAbsentKnown = exit._tag === "Success" && !("key" in exit.value)
  }
  return isAbsentKnown
}
