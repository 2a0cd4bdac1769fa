/** A checkpoint costs as much as a small element, or ten numbers. So Schema gets an array in runs of elements. */
import * as Cause from "effect/Cause"
import * as Effect from "effect/Effect"
import * as Exit from "effect/Exit"
import * as AST from "effect/SchemaAST"
import { Composite, type Issue, Pointer } from "effect/SchemaIssue"
import { copy } from "../effect/schema.ts"
import { beforeElement, type Parsed, parserOf } from "./checkpoints.ts"
import type { InParts } from "./gate.ts"
import { type Place, placeOf } from "./pacer.ts"
import { maxMembers } from "./room.ts"
import { fitsIn, takeElements, type Weight, weightOf } from "./weight.ts"

/** These give their input back. */
const isPrimitive = (ast: AST.AST): boolean =>
  !ast.encoding && (AST.isNumber(ast) || AST.isString(ast) || AST.isBoolean(ast) || AST.isBigInt(ast))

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

export const withElement = (ast: AST.AST, change: (element: AST.AST) => AST.AST): AST.AST => {
  const array = arrayOf(ast)!
  return replaceArray(ast, copy(array, { rest: array.rest.map(change) }))
}

/** How many elements from `start` on are light enough to go to Schema together. */
const countLight = (element: Weight, source: ReadonlyArray<unknown>, start: number, steps: number): number => {
  if (!element.fit)
    return Math.max(1, Math.min(element.isForeign ? steps : Infinity, Math.floor(maxMembers / element.members)))
  const room = { members: maxMembers, steps }
  let end = start
  while (end < source.length && takeElements(element, 1, room) && fitsIn(element, source[end], room)) end++
  return end - start
}

/** The array without what applies to it as a whole. It stays the same node if it can, which Effect may have compiled. */
const bare = (array: AST.Arrays): AST.AST =>
  array.checks || array.encodingChecks ? new AST.Arrays(false, [], array.rest) : array

/** Parses only arrays, and only with a pacer. */
const arrayInRuns = (array: AST.Arrays, pausing: AST.Arrays): AST.AST => {
  const element = weightOf(array.rest[0]!)
  const keepsInput = isPrimitive(array.rest[0]!)
  const parseLight = parserOf(bare(array))
  const parseHeavy = parserOf(bare(pausing))

  const parse = (input: ReadonlyArray<unknown>, place: Place, options: AST.ParseOptions): Parsed => {
    const { pacer, stretch } = place
    // One copy is quicker than growing an array, whose last growth would take as long.
    const output = keepsInput ? ([] as Array<unknown>).concat(input) : []
    const source = keepsInput ? output : input
    const { length } = input
    const issues: Array<Issue> = []

    const keep = (run: unknown, start: number): void => {
      if (keepsInput) return
      const values = run as Array<unknown>
      for (let index = 0; index < values.length; index++) {
        const value = values[index]
        // An optional element that decodes to nothing leaves a hole.
        if (value !== undefined || index in values) output[start + index] = value
      }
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
        const light = countLight(element, source, start, Math.max(steps, 1))
        const end = start + (light || Math.max(steps, 1))
        const elements = source.slice(start, end)
        stretch?.begin(elements)
        const run = light > 0 ? parseLight(elements, options) : parseHeavy(elements, options)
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
    return Effect.suspend(() => (runs++ === 0 ? result : parse(input, place, options)))
  }

  return new AST.Declaration(
    [],
    () => (input, _, options) => parse(input as ReadonlyArray<unknown>, placeOf(options)!, options),
    array.annotations,
    array.checks,
    undefined,
    undefined,
    array.encodingChecks
  )
}

/** For a node that `arrayOf` accepts. */
export const inRuns: InParts = (ast, pausing) => {
  const array = arrayOf(ast)!
  const mayWait = !isPrimitive(array.rest[0]!)
  const parseWhole = parserOf(ast)
  const parseInRuns = parserOf(replaceArray(ast, arrayInRuns(array, arrayOf(pausing)!)))
  const parseOneByOne = parserOf(withElement(pausing, beforeElement))
  return (input, options) => {
    if (!Array.isArray(input)) return parseWhole(input, options)
    // In runs, an element's effect would have to wait for all those of the run before.
    return mayWait && (options.concurrency ?? 1) !== 1 ? parseOneByOne(input, options) : parseInRuns(input, options)
  }
}
