/** Arrays of primitives. A gate costs several times as much as such an element, so Schema gets a run of them at a time. */
import * as Cause from "effect/Cause"
import * as Effect from "effect/Effect"
import * as Exit from "effect/Exit"
import * as AST from "effect/SchemaAST"
import { Composite, type Issue, Pointer } from "effect/SchemaIssue"
import { parserOf } from "./gates.ts"
import { type Pacer, pacerOf } from "./pacer.ts"

/** With no checks, a run takes about 10 µs. Shorter ones cost more to set up than to parse. */
const plainRunLength = 1024

/** A check may be slow, so the clock is read about as often as it is between Effect's steps. */
const checkedRunLength = 16

/** These give their input back, and never an effect. */
const isPrimitive = (ast: AST.AST): boolean =>
  !ast.encoding && (AST.isNumber(ast) || AST.isString(ast) || AST.isBoolean(ast) || AST.isBigInt(ast))

const isArrayOfPrimitives = (ast: AST.AST): ast is AST.Arrays =>
  AST.isArrays(ast) && ast.elements.length === 0 && ast.rest.length === 1 && isPrimitive(ast.rest[0]!)

/** `null` or `undefined`, also where JSON writes one for the other. */
const isNullish = (ast: AST.AST): boolean =>
  (AST.isNull(ast) || AST.isUndefined(ast)) &&
  (ast.encoding ?? []).every(
    ({ to, transformation }) =>
      isNullish(to) && transformation._tag === "Transformation" && transformation.decode._tag === "Transform"
  )

const runLengthOf = (array: AST.Arrays): number => (array.rest[0]!.checks ? checkedRunLength : plainRunLength)

/** Parses only arrays, and only with a pacer. */
const inRuns = (array: AST.Arrays): AST.AST => {
  const runLength = runLengthOf(array)
  const parseRun = parserOf(new AST.Arrays(false, [], array.rest))
  const parse = (input: ReadonlyArray<unknown>, pacer: Pacer, options: AST.ParseOptions) => {
    // One copy is several times quicker than growing an array, whose last growth would take as long.
    const output = ([] as Array<unknown>).concat(input)
    const issues: Array<Issue> = []
    const parseFrom = (first: number): Effect.Effect<unknown, Issue> => {
      for (let start = first; start < output.length; start += runLength) {
        if (start > first && pacer.slice.check() === 0) return Effect.flatMap(pacer.pause(start), parseFrom)
        const exit = parseRun(output.slice(start, start + runLength), options) as Exit.Exit<unknown, Issue>
        if (Exit.isSuccess(exit)) continue
        if (Cause.hasDies(exit.cause)) return exit
        for (const { issue, path } of (Cause.squash(exit.cause) as Composite).issues as ReadonlyArray<Pointer>) {
          issues.push(new Pointer([start + (path[0] as number)], issue))
        }
        if (options.errors !== "all") break
      }
      if (issues.length === 0) return Effect.succeed(output)
      return Effect.fail(new Composite(array, issues as [Issue, ...Array<Issue>], input, options))
    }
    return parseFrom(0)
  }
  return new AST.Declaration(
    [],
    () => (input, _, options) => parse(input as ReadonlyArray<unknown>, pacerOf(options)!, options),
    array.annotations,
    array.checks,
    undefined,
    undefined,
    array.encodingChecks
  )
}

/**
 * A stand-in for an array of primitives, which may be optional or nullable. `undefined` for any other node. The node has
 * no encoding of its own.
 */
export const primitivesInRuns = (ast: AST.AST): AST.AST | undefined => {
  const [array, ...others] = AST.isUnion(ast) ? ast.types.filter((type) => !isNullish(type)) : [ast]
  if (!array || others.length > 0 || array.encoding || !isArrayOfPrimitives(array)) return undefined
  const runLength = runLengthOf(array)
  const parseShort = parserOf(ast)
  const parseLong = parserOf(
    AST.isUnion(ast)
      ? new AST.Union(
          [inRuns(array)],
          ast.options,
          ast.annotations,
          ast.checks,
          undefined,
          undefined,
          ast.encodingChecks
        )
      : inRuns(array)
  )
  return new AST.Declaration(
    [],
    () => (input, _, options) => {
      const pacer = pacerOf(options)
      if (!pacer || !Array.isArray(input)) return parseShort(input, options)
      // The array was more than one step's work.
      if (input.length > runLength / 4) pacer.slice.doubt()
      return input.length > runLength ? parseLong(input, options) : parseShort(input, options)
    },
    undefined,
    undefined,
    undefined,
    ast.context
  )
}
