/**
 * What the library knows of Schema's private parts. A node that is no longer recognised only takes a slower path. The two
 * parts on which a result rests are checked on first use.
 */
import * as Effect from "effect/Effect"
import * as Exit from "effect/Exit"
import * as Schema from "effect/Schema"
import * as AST from "effect/SchemaAST"
import type { Issue } from "effect/SchemaIssue"
import { warnOfChange } from "./check.ts"

/** A `Schema.Class` only tests its instances. Other declarations also parse what is inside theirs. */
export const isClass = (ast: AST.Declaration): boolean => typeof ast.annotations?.["~constructor"] === "function"

const idOf = ({ annotations }: { readonly annotations?: Schema.Annotations.Annotations | undefined }): string =>
  (annotations?.["representation"] as { readonly id?: string } | undefined)?.id ?? ""

/** Effect's own checks of a number or of a length. A pattern, for one, can take any time. */
export const isQuick = (check: AST.Check<never>): boolean =>
  check._tag === "FilterGroup"
    ? check.checks.every(isQuick)
    : /^effect\/schema\/is(Int|Finite|Between|(Greater|Less)Than(OrEqualTo)?|\w+Length)$/.test(idOf(check))

/** Declarations that hold one value, and so grow only if it does. */
export const isBox = (ast: AST.Declaration): boolean => /^effect\/schema\/(Option|Result|Redacted)$/.test(idOf(ast))

/** `Schema.Json`, which `Schema.Unknown` also becomes on its way to JSON. */
export const isJson = (ast: AST.Declaration): boolean => ast.run === (Schema.Json.ast as AST.Declaration).run

/** A node with some fields changed. It keeps the others, whichever a version of Effect has. */
export const copy = <A extends AST.AST>(ast: A, changes: Partial<A>): A =>
  Object.assign(Object.create(Object.getPrototypeOf(ast)), ast, changes)

const probeCopy = (): boolean => {
  try {
    const strings = copy(Schema.Array(Schema.Boolean).ast, { rest: [AST.string] })
    return Exit.isSuccess(Schema.decodeUnknownExit(Schema.make<Schema.Codec<unknown>>(strings))([""]))
  } catch {
    return false
  }
}

let isCopyKnown: boolean | undefined

/** Whether a node is its own fields, so that Schema parses a copy as it was changed. If not, it warns once. */
export const canCopy = (): boolean => {
  isCopyKnown ??= probeCopy()
  if (!isCopyKnown) warnOfChange()
  return isCopyKnown
}

/** What a node gives for a key that its result leaves out. */
export const absent: symbol = /* @__PURE__ */ Symbol.for("effect/schema/parser/missing")

/** Schema's public parser fails with this kind of issue where a node gives `absent`. A union itself never does. */
export const meansAbsent = (issue: Issue): boolean => issue._tag === "InvalidValue"

let isAbsentKnown: boolean | undefined

/** Whether a declaration can leave a key out by giving `absent`, and can tell that another node did. */
export const canGiveAbsent = (): boolean => {
  if (isAbsentKnown === undefined) {
    const dropped = Schema.make<Schema.Codec<unknown>>(new AST.Declaration([], () => () => Effect.succeed(absent)))
    const exit = Schema.decodeUnknownExit(Schema.Struct({ key: Schema.optionalKey(dropped) }))({ key: 0 })
    const alone = Schema.decodeUnknownResult(dropped)(0)
    const isLeftOut = Exit.isSuccess(exit) && !("key" in exit.value)
    isAbsentKnown = isLeftOut && alone._tag === "Failure" && meansAbsent(alone.failure.issue)
  }
  return isAbsentKnown
}
