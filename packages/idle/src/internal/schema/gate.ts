/** A gate stands in for a node. It gives a light value to the node as it was, and a heavy one to a copy that can pause. */
import * as Effect from "effect/Effect"
import * as AST from "effect/SchemaAST"
import { absent, meansAbsent } from "../effect/schema.ts"
import { type Parser, parserOf } from "./checkpoints.ts"
import { atPlace, type Place, placeOf } from "./pacer.ts"
import { maxMembers } from "./room.ts"
import { descend } from "./trail.ts"
import { fitsIn, type Weight, weightOf } from "./weight.ts"

/** A slice never allows more steps than this between two readings of the clock. */
const maxSteps = 14

/** Schema takes about as long for this many members as a step of a job may, with no reading of the clock. */
const membersPerStep = 128

/** A gate adds to the call stack, and a pause empties it. This many levels fit in it easily. */
const levelsPerPause = 64

/** The steps that a value takes whole. That is 0 if it is too quick to be worth reading the clock, and `Infinity` if it is heavy. */
export const stepsFor = (weight: Weight, input: unknown): number => {
  const room = { members: maxMembers, steps: maxSteps }
  if (!fitsIn(weight, input, room)) return Infinity
  return Math.max(maxSteps - room.steps, maxMembers - room.members > membersPerStep ? 1 : 0)
}

/** A union's member may decode to nothing, and its key is then left out. */
const keepingAbsence =
  (parse: Parser): Parser =>
  (input, options) =>
    Effect.catchEager(parse(input, options), (issue) =>
      meansAbsent(issue) ? Effect.succeed(absent) : Effect.fail(issue)
    )

/** Makes the parser of heavy values from the node and its copy. */
export type InParts = (ast: AST.AST, pausing: AST.AST) => Parser

const open = (ast: AST.AST, parseInParts: Parser): Parser => {
  const weight = weightOf(ast)
  const parseWhole = parserOf(ast)

  const parseHeavy = (input: unknown, options: AST.ParseOptions, place: Place): ReturnType<Parser> => {
    if (!weight.recurs && !place.stretch) return parseInParts(input, options)
    const { pacer } = place
    const trail = weight.recurs ? descend(place.trail, ast, input) : place.trail
    const inside = atPlace(options, { pacer, trail, stretch: place.stretch?.take(input) })
    pacer.deepest = Math.max(pacer.deepest, trail?.depth ?? 0)
    if (!weight.recurs || trail!.depth % levelsPerPause !== 0) return parseInParts(input, inside)
    return Effect.flatMap(pacer.pause(input), () => parseInParts(input, inside))
  }

  const parse = (input: unknown, options: AST.ParseOptions, place: Place, isLight: boolean): ReturnType<Parser> => {
    if (!isLight) return parseHeavy(input, options, place)
    place.stretch?.take(input)
    return parseWhole(input, options)
  }

  return (input, options) => {
    const place = placeOf(options)
    if (!place) return parseWhole(input, options)
    const { pacer } = place
    const steps = stepsFor(weight, input)
    const allowed = steps === 0 ? Number(pacer.slice.step()) : pacer.slice.check()
    if (allowed > 0) return parse(input, options, place, steps <= allowed)
    // After a pause at least one step is taken, however short the slices are.
    return Effect.flatMap(pacer.pause(input), () => parse(input, options, place, steps <= 1))
  }
}

/** For a node with no encoding. Both forms are type parameters, so that `Schema.toType` and `Schema.flip` reach them. */
export const gate = (ast: AST.AST, pausing: AST.AST, inParts: InParts = (_, copy) => parserOf(copy)): AST.AST => {
  const run: AST.Declaration["run"] = ([whole, copy]) => {
    const parse = open(whole!, inParts(whole!, copy!))
    const parseMember = AST.isUnion(whole!) ? keepingAbsence(parse) : parse
    return (input, _, options) => parseMember(input, options)
  }
  return new AST.Declaration([ast, pausing], run, undefined, undefined, undefined, ast.context)
}
