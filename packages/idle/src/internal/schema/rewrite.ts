/**
 * Copies a schema's AST so that it can pause wherever the work can grow with the input. A node that can grow gets a gate,
 * which sends light values to the original. Inside, arrays go in runs, and checkpoints come before the values of records
 * and after type parameters. Schema's own parser then runs the copy.
 */
import * as AST from "effect/SchemaAST"
import { memoize } from "../core/memoize.ts"
import { canGiveAbsent, copy, isJson } from "../effect/schema.ts"
import { afterParameter, beforeElement } from "./checkpoints.ts"
import { gate } from "./gate.ts"
import { jsonInSlices } from "./json.ts"
import { arrayOf, inRuns, withElement } from "./runs.ts"
import { opaque, weightOf } from "./weight.ts"

type Rewrite = (ast: AST.AST) => AST.AST

const isContainer = (ast: AST.AST): boolean =>
  AST.isObjects(ast) || AST.isArrays(ast) || AST.isDeclaration(ast) || AST.isSuspend(ast)

const rewriteDeclaration = (ast: AST.Declaration): AST.AST => {
  const plain = ast.typeParameters.map(keepingShape)
  // A primitive that comes before another parameter is taken for a key. Its value's checkpoint is enough.
  const pausing = plain.map((type, index) =>
    index === plain.length - 1 || isContainer(type) ? afterParameter(type) : type
  )
  const run: AST.Declaration["run"] = (typeParameters) => {
    try {
      return ast.run(typeParameters)
    } catch {
      // Schema refuses a checkpoint as a record's key or as a part of a template literal.
      return ast.run(typeParameters.map((type, index) => (type === pausing[index] ? plain[index]! : type)))
    }
  }
  return copy(ast, { typeParameters: pausing, run })
}

const rewriteChildren: Rewrite = (ast) => {
  switch (ast._tag) {
    case "Arrays":
      return copy(ast, {
        elements: ast.elements.map(rewrite),
        rest: ast.rest.map((type, index) => (index === 0 ? beforeElement(rewrite(type)) : rewrite(type)))
      })
    case "Objects":
      return copy(ast, {
        propertySignatures: ast.propertySignatures.map(
          ({ name, type }) => new AST.PropertySignature(name, rewrite(type))
        ),
        indexSignatures: ast.indexSignatures.map(
          ({ parameter, type }) => new AST.IndexSignature(parameter, beforeElement(rewrite(type)))
        )
      })
    case "Union":
      return copy(ast, { types: ast.types.map(keepingShape) })
    case "Suspend":
      return new AST.Suspend(() => rewrite(ast.thunk()), ast.annotations, undefined, undefined, ast.context)
    case "Declaration":
      return isJson(ast) ? jsonInSlices(ast) : rewriteDeclaration(ast)
    default:
      return ast
  }
}

/** Rewrites what a node is decoded from, and then the node without its encoding. */
const rewriteEncoded = (ast: AST.AST, encoding: AST.Encoding, recur: Rewrite): AST.AST => {
  const links = encoding.map(({ to, transformation }) => new AST.Link(recur(to), transformation))
  return copy(recur(copy(ast, { encoding: undefined })), { encoding: links as [AST.Link, ...Array<AST.Link>] })
}

/** For a union's member, or what may become one. A union picks members, and words its failure, by their kind of node. */
const keepingShape: Rewrite = /* @__PURE__ */ memoize((ast) => {
  if (!weightOf(ast).fit) return ast
  return ast.encoding ? rewriteEncoded(ast, ast.encoding, keepingShape) : rewriteChildren(ast)
})

/** A gate is of use where a value can be light, where it can contain itself, and where a record's values count as progress. */
const needsGate = (ast: AST.AST): boolean => {
  if (AST.isSuspend(ast) || (AST.isUnion(ast) && !canGiveAbsent())) return false
  const { fit, recurs } = weightOf(ast)
  return fit !== opaque || recurs === true || (AST.isObjects(ast) && ast.indexSignatures.length > 0)
}

/** An AST that decodes as this one does, and pauses if its options have a pacer. */
export const rewrite: Rewrite = /* @__PURE__ */ memoize((ast) => {
  if (!weightOf(ast).fit) return ast
  if (ast.encoding) return rewriteEncoded(ast, ast.encoding, rewrite)
  if (arrayOf(ast)) return gate(ast, withElement(ast, rewrite), inRuns)
  return needsGate(ast) ? gate(ast, keepingShape(ast)) : keepingShape(ast)
})
