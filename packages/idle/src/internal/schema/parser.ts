/** Runs a schema in slices. */
import * as Cause from "effect/Cause"
import * as Effect from "effect/Effect"
import * as Exit from "effect/Exit"
import type { AST, ParseOptions } from "effect/SchemaAST"
import type { Issue } from "effect/SchemaIssue"
import { memoize } from "../core/memoize.ts"
import type { AnyFiber } from "../fiber/member.ts"
import type { Report } from "../progress.ts"
import { inSlices } from "../sliced.ts"
import { type Parsed, type Parser, parserOf } from "./checkpoints.ts"
import { flattenIfDeep } from "./deepIssue.ts"
import { stepsFor } from "./gate.ts"
import { atPlace, Pacer } from "./pacer.ts"
import { rewrite } from "./rewrite.ts"
import { Stretch } from "./stretch.ts"
import { survey } from "./survey.ts"
import { type Weight, weightOf } from "./weight.ts"

/** A run that stays above this depth has an issue that Schema can format. */
const shallowDepth = 64

/** Changes each failure, and keeps an `Exit` an `Exit`. */
export const mapFailures = <A, E, E2, R>(
  self: Effect.Effect<A, E, R>,
  f: (error: E) => E2
): Effect.Effect<A, E2, R> => {
  const fail = (cause: Cause.Cause<E>): Effect.Effect<never, E2> => Effect.failCause(Cause.map(cause, f))
  if (!Exit.isExit(self)) return Effect.catchCause(self, fail)
  const exit = self as Exit.Exit<A, E>
  return Exit.isSuccess(exit) ? (exit as Exit.Exit<A>) : fail(exit.cause)
}

/** Like Schema's own parsers, it works when it is called, and gives an `Exit` unless it has to pause or wait. */
export class SlicedParser {
  /** Schema's own parser. */
  readonly whole: ReturnType<typeof parserOf>
  readonly #ast: AST
  readonly #weight: Weight
  #pausing: Parser | undefined

  constructor(ast: AST) {
    this.whole = parserOf(ast)
    this.#ast = ast
    this.#weight = weightOf(ast)
  }

  /** Whether a value is no more than one step's work. */
  isTrivial(input: unknown): boolean {
    return stepsFor(this.#weight, input) === 0
  }

  /** Parses in the fiber's slices. `firstMillis` is the `Pacer`'s. */
  parse(input: unknown, options: ParseOptions | undefined, fiber: AnyFiber, firstMillis?: number): Parsed {
    if (this.isTrivial(input)) return this.whole(input, options)
    return this.#run(input, options, new Pacer(fiber, firstMillis), undefined)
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
    this.#pausing ??= parserOf(rewrite(this.#ast))
    const result = this.#pausing(input, atPlace(options, { pacer, trail: undefined, stretch }))
    return mapFailures(result, (issue) => (pacer.deepest < shallowDepth ? issue : flattenIfDeep(this.#ast, issue)))
  }
}

export const slicedParserOf: (ast: AST) => SlicedParser = /* @__PURE__ */ memoize((ast: AST) => new SlicedParser(ast))
