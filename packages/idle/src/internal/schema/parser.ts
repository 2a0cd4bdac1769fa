/** Runs a schema in slices. */
import * as Cause from "effect/Cause"
import * as Effect from "effect/Effect"
import * as Exit from "effect/Exit"
import { SchemaError } from "effect/Schema"
import type { AST, ParseOptions } from "effect/SchemaAST"
import type { Issue } from "effect/SchemaIssue"
import { memoize } from "../core/memoize.ts"
import type { AnyFiber } from "../effect/fiber.ts"
import { canCopy } from "../effect/schema.ts"
import type { Report } from "../work/progress.ts"
import { inSlices } from "../work/sliced.ts"
import { type Parsed, type Parser, parserOf } from "./checkpoints.ts"
import { flattenIfDeep } from "./deepIssue.ts"
import { stepsFor } from "./gate.ts"
import { atPlace, Pacer } from "./pacer.ts"
import { rewrite } from "./rewrite.ts"
import { smallMembers } from "./room.ts"
import { Stretch } from "./stretch.ts"
import { survey } from "./survey.ts"
import { fitsIn, type Weight, weightOf } from "./weight.ts"

/** A run that stays above this depth has an issue that Schema can format. */
const shallowDepth = 64

/** A small body has at most this many rows with a date, a class or a user's check. Even slow ones then take about a frame. */
const smallSteps = 128

/** Getting slices costs a turn of the event loop. A small value that cannot be weighed ends within this time, and needs none. */
const headStartMillis = 0.25

/** Changes each failure, and keeps an `Exit` an `Exit`. */
const mapFailures = <A, E, E2, R>(self: Effect.Effect<A, E, R>, f: (error: E) => E2): Effect.Effect<A, E2, R> => {
  const fail = (cause: Cause.Cause<E>): Effect.Effect<never, E2> => Effect.failCause(Cause.map(cause, f))
  if (!Exit.isExit(self)) return Effect.catchCause(self, fail)
  const exit = self as Exit.Exit<A, E>
  return Exit.isSuccess(exit) ? (exit as Exit.Exit<A>) : fail(exit.cause)
}

export const toSchemaErrors = <A>(self: Effect.Effect<A, Issue>): Effect.Effect<A, SchemaError> =>
  mapFailures(self, (issue) => new SchemaError(issue))

/** Like Schema's own parsers, it works when it is called, and gives an `Exit` unless it has to pause or wait. */
export class SlicedParser {
  readonly #whole: ReturnType<typeof parserOf>
  readonly #ast: AST
  readonly #weight: Weight
  #pausing: Parser | undefined

  constructor(ast: AST) {
    this.#whole = parserOf(ast)
    this.#ast = ast
    this.#weight = weightOf(ast)
  }

  /** Parses in the fiber's slices. */
  parse(input: unknown, options: ParseOptions | undefined, fiber: AnyFiber): Parsed {
    if (stepsFor(this.#weight, input) === 0) return this.#whole(input, options)
    return this.#run(input, options, new Pacer(fiber), undefined)
  }

  /** For a fiber that has no slices yet. A small value is parsed whole, and any other pauses soon. */
  begin(input: unknown, options: ParseOptions | undefined, fiber: AnyFiber): Parsed {
    if (fitsIn(this.#weight, input, { members: smallMembers, steps: smallSteps })) return this.#whole(input, options)
    return this.#run(input, options, new Pacer(fiber, headStartMillis), undefined)
  }

  /** Measures the input, and then parses it. Gives the value, and the input's size. */
  parseReporting(
    input: unknown,
    options: ParseOptions | undefined,
    report: Report
  ): Effect.Effect<readonly [value: unknown, size: number], Issue> {
    const measure = inSlices((pace) => survey(pace, input, () => true))
    // A getter may throw that Schema never reads.
    const measured = Effect.catchDefect(measure, () => Effect.undefined)
    return Effect.flatMap(measured, (sizes) =>
      Effect.withFiber((fiber) => {
        const size = sizes?.of(input) ?? Infinity
        const stretch = sizes && new Stretch(sizes, (position) => report(position / size), 0, size)
        return Effect.map(this.#run(input, options, new Pacer(fiber), stretch), (value) => [value, size])
      })
    )
  }

  #run(input: unknown, options: ParseOptions | undefined, pacer: Pacer, stretch: Stretch | undefined): Parsed {
    this.#pausing ??= canCopy() ? parserOf(rewrite(this.#ast)) : this.#whole
    const result = this.#pausing(input, atPlace(options, { pacer, trail: undefined, stretch }))
    return mapFailures(result, (issue) => (pacer.deepest < shallowDepth ? issue : flattenIfDeep(this.#ast, issue)))
  }
}

export const slicedParserOf: (ast: AST) => SlicedParser = /* @__PURE__ */ memoize((ast: AST) => new SlicedParser(ast))
