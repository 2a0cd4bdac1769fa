import { format } from "effect/Formatter"
import { invalid, requireOptions } from "../internal/core/options.ts"
import { quote } from "../internal/core/quote.ts"
import { follow, parse, type Step } from "./path.ts"

export interface AssertScope {
  readonly context: {
    /** The subject: the first argument, or what `expr` leads to from it. */
    readonly value: unknown
    /** What each `{name}` in `expr` stands for. A check may add to them before it reads `value`. */
    readonly namedValues: Record<string, unknown>
  }
  /** Fails unless `passed`. The failure reads "expected (path) to (`relation`) (`expected`), got (subject)". */
  check(passed: boolean, relation: string, expected: unknown): AssertScope
}

export interface AssertClassDef {
  /** The check. It fails through `this.check`, or by throwing an `AssertionError`. Without one, the subject must be truthy. */
  readonly scopeFn?: (this: AssertScope, ...args: Array<never>) => AssertScope
  /** A path from the first argument to the subject. `{0}` is the first argument after that one. */
  readonly expr?: string | ReadonlyArray<string | number>
  /** Another function of the target, looked up at each call. It combines only with `not`. */
  readonly alias?: string
  readonly not?: boolean
  /** How many real arguments there are, the subject included: 1 by default, and 0 for no subject. */
  readonly nArgs?: number
  /** The message's position. By default it is last, if there are more than `nArgs` arguments. */
  readonly mIdx?: number
}

type Rest<D> = D extends { readonly scopeFn: (...args: infer Args) => unknown } ? Args : []

type AssertFunc<D, Defs, Target, Seen = never> = D extends { readonly alias: infer Name }
  ? Name extends Exclude<keyof Defs, Seen>
    ? AssertFunc<Defs[Name], Defs, Target, Seen | Name>
    : Name extends keyof Target
      ? Target[Name]
      : (...args: Array<unknown>) => void
  : D extends { readonly mIdx: number }
    ? (...args: Array<unknown>) => void
    : D extends { readonly nArgs: 0 }
      ? (message?: string) => void
      : D extends { readonly scopeFn: unknown }
        ? (subject: unknown, ...args: [...Rest<D>, message?: string]) => void
        : (subject: unknown, ...args: Array<unknown>) => void

class AssertionError extends Error {
  override readonly name = "AssertionError"
  actual: unknown
  expected: unknown
}

type Check = (args: ReadonlyArray<unknown>, not: boolean) => void

/** What each function made here does: run a check, or hand over to another name. */
const made = new WeakMap<object, { readonly not: boolean; readonly action: Check | string }>()

const isCount = (value: unknown, min: number): boolean => Number.isInteger(value) && (value as number) >= min

const fields: Record<string, readonly [string, (value: unknown) => boolean]> = {
  scopeFn: ["a function", (value) => typeof value === "function"],
  expr: ['a path such as "slices[0].duration", or an array of steps', (value) => parse(value) !== undefined],
  alias: ["a name", (value) => typeof value === "string"],
  not: ["true or false", (value) => typeof value === "boolean"],
  nArgs: ["an integer from 0", (value) => isCount(value, 0)],
  mIdx: ["an integer from -1", (value) => isCount(value, -1)]
}

const validate = (name: string, def: AssertClassDef): void => {
  if (typeof def !== "object" || def === null) throw invalid(name, "a definition", def)
  const given = Object.entries(def).filter(([, value]) => value !== undefined)
  for (const [field, value] of given) {
    if (!Object.hasOwn(fields, field))
      throw new TypeError(
        `effect-idle: a field of ${name} must be one of ${Object.keys(fields).join(", ")}, got ${quote(field)}`
      )
    if (!fields[field]![1](value)) throw invalid(`${name}.${field}`, fields[field]![0], value)
    if (def.alias !== undefined && field !== "alias" && field !== "not")
      throw invalid(`${name}.${field}`, "left out of an alias", value)
  }
  if ((def.alias ?? def.scopeFn ?? def.expr) === undefined)
    throw invalid(name, "given a scopeFn, an expr or an alias", def)
  if (def.nArgs === 0 && def.expr) throw invalid(`${name}.expr`, "left out when there is no subject", def.expr)
}

function isTruthy(this: AssertScope): AssertScope {
  return this.check(Boolean(this.context.value), "be loosely", true)
}

const makeCheck = (name: string, def: AssertClassDef, named: Readonly<Record<string, unknown>>): Check => {
  const { mIdx = -1, nArgs = 1, scopeFn = isTruthy } = def
  const steps: ReadonlyArray<Step> = parse(def.expr ?? [])!
  return (given, not) => {
    const args = [...given]
    const [message] = mIdx >= 0 ? args.splice(mIdx, 1) : args.length > nArgs ? args.splice(-1) : []
    const root = nArgs > 0 ? args.shift() : undefined
    const label = message === undefined ? name : `${typeof message === "string" ? message : format(message)}: ${name}`
    const namedValues = { ...named }
    const locate = (): ReturnType<typeof follow> =>
      follow(root, steps, args, namedValues, (reason) => {
        throw new TypeError(`${label}: ${reason}`)
      })
    let claim: { readonly text: string; readonly expected?: unknown } = { text: "pass" }
    const scope: AssertScope = {
      context: {
        get value() {
          return locate().value
        },
        namedValues
      },
      check: (passed, relation, expected) => {
        claim = { text: `${relation} ${format(expected)}`, expected }
        if (!passed) throw new AssertionError()
        return scope
      }
    }
    let failure: Error | undefined
    try {
      if (scopeFn.apply(scope, args as Array<never>) !== scope)
        throw new TypeError(`effect-idle: ${name}.scopeFn must return its scope`)
    } catch (error) {
      if (!(error instanceof Error && error.name === "AssertionError")) throw error
      failure = error
    }
    if ((failure === undefined) !== not) return
    const { path, value } = locate()
    const text = `${label}: expected ${path || "the subject"} ${not ? "not to" : "to"} ${claim.text}, got ${format(value)}`
    throw Object.assign(new AssertionError(failure?.message ? `${text}: ${failure.message}` : text), {
      actual: value,
      expected: claim.expected
    })
  }
}

/** Follows aliases through the target as it is now, and runs what they lead to. */
const dispatch = (
  target: object,
  names: ReadonlyArray<string>,
  func: unknown,
  args: ReadonlyArray<unknown>,
  not: boolean
): void => {
  if (typeof func !== "function") throw new TypeError(`effect-idle: unknown alias ${names.join(" -> ")}`)
  const entry = made.get(func)
  if (entry === undefined) {
    if (!not) return void func.apply(target, args)
    const scopeFn = function (this: AssertScope): AssertScope {
      func.apply(target, args)
      return this
    }
    return makeCheck(names[0]!, { scopeFn }, {})(args.slice(0, 1), true)
  }
  const { action } = entry
  if (typeof action !== "string") return action(args, not !== entry.not)
  if (names.includes(action)) throw new TypeError(`effect-idle: alias cycle ${[...names, action].join(" -> ")}`)
  dispatch(target, [...names, action], Reflect.get(target, action), args, not !== entry.not)
}

/**
 * Adds a function to the target for each definition, and returns the target. If a definition is bad, it adds none.
 *
 * ```ts
 * const check = addAssertFuncs(assertIdle, {
 *   firstSliceOverdue: { expr: "slices[0].overdue" },
 *   firstSliceOnTime: { alias: "firstSliceOverdue", not: true }
 * })
 * ```
 */
export const addAssertFuncs = <Target extends object, const Defs extends Readonly<Record<string, AssertClassDef>>>(
  target: Target,
  definitions: Defs,
  options?: { readonly namedValues?: Readonly<Record<string, unknown>> }
): Omit<Target, keyof Defs> & { -readonly [Name in keyof Defs]: AssertFunc<Defs[Name], Defs, Target> } => {
  if (Object(target) !== target) throw invalid("target", "an object", target)
  if (Object(definitions) !== definitions) throw invalid("definitions", "an object", definitions)
  requireOptions(options)
  const namedValues = options?.namedValues ?? {}
  if (Object(namedValues) !== namedValues) throw invalid("namedValues", "an object", namedValues)
  for (const [name, def] of Object.entries(definitions)) validate(name, def)
  for (const [name, def] of Object.entries(definitions)) {
    const func = (...args: Array<unknown>): void => dispatch(target, [name], func, args, false)
    made.set(func, { not: def.not ?? false, action: def.alias ?? makeCheck(name, def, namedValues) })
    Object.defineProperty(target, name, { value: func, enumerable: true, writable: true, configurable: true })
  }
  return target as never
}
