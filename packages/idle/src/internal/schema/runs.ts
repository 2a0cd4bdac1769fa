/** A checkpoint costs as much as a small element, or ten numbers. So Schema gets an array in runs of elements. */
import * as Cause from "effect/Cause"
import * as Effect from "effect/Effect"
import * as Exit from "effect/Exit"
import * as AST from "effect/SchemaAST"
import { Composite, type Issue, Pointer } from "effect/SchemaIssue"
import { copy } from "./copy.ts"
import { beforeElement, type Parsed, parserOf } from "./checkpoints.ts"
import { type Pacer, pacerOf } from "./pacer.ts"

/** This many primitives with no checks take about 1 µs, and count as one step. */
const primitivesPerStep = 128

/** These give their input back. */
const isPrimitive = (ast: AST.AST): boolean =>
  !ast.encoding && (AST.isNumber(ast) || AST.isString(ast) || AST.isBoolean(ast) || AST.isBigInt(ast))

const elementsPerStep = ({ rest: [element] }: AST.Arrays): number =>
  isPrimitive(element!) && !element!.checks ? primitivesPerStep : 1

/** `null` or `undefined`, also where JSON writes one for the other. */
const isNullish = (ast: AST.AST): boolean =>
  (AST.isNull(ast) || AST.isUndefined(ast)) &&
  (ast.encoding ?? []).every(
    ({ to, transformation }) =>
      isNullish(to) && transformation._tag === "Transformation" && transformation.decode._tag === "Transform"
  )

/** The array, not a tuple, that a node is. The node may also allow `null` or `undefined`. */
export const arrayOf = (ast: AST.AST): AST.Arrays | undefined => {
  const [only, ...others] = AST.isUnion(ast) ? ast.types.filter((type) => !isNullish(type)) : [ast]
  if (!only || others.length > 0 || only.encoding || !AST.isArrays(only)) return undefined
  return only.elements.length === 0 && only.rest.length === 1 ? only : undefined
}

const replaceArray = (ast: AST.AST, array: AST.AST): AST.AST =>
  AST.isUnion(ast) ? copy(ast, { types: ast.types.map((type) => (isNullish(type) ? type : array)) }) : array

const withElement = (ast: AST.AST, change: (element: AST.AST) => AST.AST): AST.AST => {
  const array = arrayOf(ast)!
  return replaceArray(ast, copy(array, { rest: array.rest.map(change) }))
}

/** Parses only arrays, and only with a pacer. */
const inRuns = (array: AST.Arrays): AST.AST => {
  const perStep = elementsPerStep(array)
  const keepsInput = isPrimitive(array.rest[0]!)
  const parseRun = parserOf(new AST.Arrays(false, [], array.rest))

  const parse = (input: ReadonlyArray<unknown>, pacer: Pacer, options: AST.ParseOptions): Parsed => {
    // One copy is quicker than growing an array, whose last growth would take as long.
    const output = keepsInput ? ([] as Array<unknown>).concat(input) : []
    const source = keepsInput ? output : input
    const { length } = input
    const issues: Array<Issue> = []

    const keep = (run: unknown, start: number): void => {
      if (keepsInput) return
      const values = run as Array<unknown>
      // An optional element that decodes to nothing leaves a hole.
      values.forEach((value, index) => {
        output[start + index] = value
      })
    }
    const finish = (): Parsed =>
      issues.length === 0
        ? Effect.succeed(output)
        : Effect.fail(new Composite(array, issues as [Issue, ...Array<Issue>], input, options))
    const afterRun = (exit: Exit.Exit<unknown, Issue>, start: number): Parsed | undefined => {
      if (Exit.isSuccess(exit)) return void keep(exit.value, start)
      if (!exit.cause.reasons.every(Cause.isFailReason)) return exit
      const failure = Cause.squash(exit.cause)
      if (!(failure instanceof Composite)) return exit
      for (const { issue, path } of failure.issues as ReadonlyArray<Pointer>) {
        issues.push(new Pointer([start + (path[0] as number)], issue))
      }
      return options.errors === "all" ? undefined : finish()
    }
    const parseFrom = (first: number, hasPaused = false): Parsed => {
      let next = first
      while (next < length) {
        const steps = pacer.slice.check()
        // After a pause at least one run is parsed, however short the slices are.
        const mustGoOn = hasPaused && next === first
        if (steps === 0 && !mustGoOn) return Effect.flatMap(pacer.pause(next), (index) => parseFrom(index, true))
        const start = next
        const end = start + Math.max(steps, 1) * perStep
        const run = parseRun(source.slice(start, end), options)
        if (!Exit.isExit(run)) {
          return Effect.flatMap(Effect.exit(run), (exit) => afterRun(exit, start) ?? parseFrom(end))
        }
        const result = afterRun(run as Exit.Exit<unknown, Issue>, start)
        if (result) return result
        next = end
      }
      return finish()
    }

    const result = parseFrom(0)
    if (Exit.isExit(result)) return result
    // A middleware may run the effect again. It then starts afresh, as Schema's own does.
    let runs = 0
    return Effect.suspend(() => (runs++ === 0 ? result : parse(input, pacer, options)))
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

const run: AST.Declaration["run"] = ([parameter]) => {
  const ast = parameter!
  const array = arrayOf(ast)!
  const perStep = elementsPerStep(array)
  const mayWait = !isPrimitive(array.rest[0]!)
  const parseWhole = parserOf(ast)
  const parseInRuns = parserOf(replaceArray(ast, inRuns(array)))
  const parseOneByOne = parserOf(withElement(ast, beforeElement))
  return (input, _, options) => {
    const pacer = pacerOf(options)
    if (!pacer || !Array.isArray(input) || input.length <= perStep) return parseWhole(input, options)
    // In runs, an element's effect would have to wait for all those of the run before.
    if (mayWait && (options.concurrency ?? 1) !== 1) return parseOneByOne(input, options)
    return input.length <= pacer.slice.check() * perStep ? parseWhole(input, options) : parseInRuns(input, options)
  }
}

/** A stand-in for a node that `arrayOf` accepts. The node is its type parameter, so that `Schema.toType` reaches it. */
export const arrayInRuns = (ast: AST.AST, rewrite: (element: AST.AST) => AST.AST): AST.AST =>
  new AST.Declaration([withElement(ast, rewrite)], run, undefined, undefined, undefined, ast.context)
