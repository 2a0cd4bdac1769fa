import type { AST } from "effect/SchemaAST"

/** A node with some fields changed. It keeps the others, whichever a version of Effect has. */
export const copy = <A extends AST>(ast: A, changes: Partial<A>): A =>
  Object.assign(Object.create(Object.getPrototypeOf(ast)), ast, changes)
