/** `JSON.parse`'s walk for a reviver: members before their holder, in order, with a stack in place of recursion. */
import * as Exit from "effect/Exit"
import type { Pace, Work } from "../work/sliced.ts"
import { RepeatWatch } from "./endless.ts"
import { JsonError } from "./error.ts"
import { maxDepth } from "./limits.ts"
import { byKeyIfNeeded, type Origin, type Origins } from "./origins.ts"
import { errorAt, thrownAt } from "./path.ts"

type Holder = Record<string, unknown>

export type Reviver = (this: Holder, key: string, value: unknown, context: { readonly source?: string }) => unknown

/** An array or object whose members are being revived. Its keys are fixed when it is entered. */
interface Level {
  readonly holder: Holder
  /** An array has none. */
  readonly keys: ReadonlyArray<string> | undefined
  readonly length: number
  index: number
  /** The origin of the member at `index`, unless they have to be found by key. */
  origin: Origin | undefined
  readonly byKey: Map<string | undefined, Origin> | undefined
}

const enter = (holder: Holder, origin: Origin | undefined): Level => {
  const keys = Array.isArray(holder) ? undefined : Object.keys(holder)
  const { length } = keys ?? (holder as unknown as Array<unknown>)
  return {
    holder,
    keys,
    length,
    index: 0,
    origin: origin?.first,
    byKey: origin && keys && byKeyIfNeeded(origin.first, keys)
  }
}

/** The origin of a level's current member, if that is still the value that was parsed. */
const originOf = (level: Level, value: unknown): Origin | undefined => {
  const origin = level.byKey ? level.byKey.get(level.keys![level.index]) : level.origin
  return Object.is(origin?.value, value) ? origin : undefined
}

const holderOf = (level: Level): Holder => level.holder

const keyOf = ({ index, keys }: Level): string | number => (keys ? keys[index]! : index)

/** Calls no setter, and does not throw if the reviver has frozen the holder. */
const store = (holder: Holder, key: string | number, value: unknown): void => {
  if (value === undefined) Reflect.deleteProperty(holder, key)
  else Reflect.defineProperty(holder, key, { value, writable: true, enumerable: true, configurable: true })
}

function* revive(
  pace: Pace,
  root: unknown,
  reviver: Reviver,
  origins: Origins | undefined
): Work<Exit.Exit<unknown, JsonError>> {
  const stack: Array<Level> = [{ ...enter({ "": root }, undefined), origin: origins?.root.first }]
  const repeats = new RepeatWatch()
  const path = (): Array<string | number> => stack.slice(1).map(keyOf)
  try {
    for (;;) {
      let level = stack[stack.length - 1]!
      let value: unknown
      let origin: Origin | undefined
      if (level.index < level.length) {
        value = level.holder[keyOf(level)]
        origin = origins && originOf(level, value)
        if ((typeof value === "object" && value !== null) || typeof value === "function") {
          // A reviver can put a cycle in a member that is still to come.
          if (stack.length > maxDepth) return Exit.fail(errorAt(path(), `Nested deeper than ${maxDepth} levels`))
          if (repeats.isEndless(stack, holderOf, value)) {
            return Exit.fail(errorAt(path(), "A value contains itself"))
          }
          const inner = enter(value as Holder, origin)
          repeats.count(inner.length)
          stack.push(inner)
          if (!pace.slice.step()) yield
          continue
        }
      } else {
        value = stack.pop()!.holder
        level = stack[stack.length - 1]!
      }
      const key = keyOf(level)
      const result = origins
        ? reviver.call(level.holder, `${key}`, value, origin ? { source: origin.source! } : {})
        : (Reflect.apply(reviver, level.holder, [`${key}`, value]) as unknown)
      if (stack.length === 1) return Exit.succeed(result)
      store(level.holder, key, result)
      level.index++
      level.origin = level.origin?.next
      if (!pace.slice.step()) yield
    }
  } catch (cause) {
    return Exit.fail(thrownAt(path(), "Could not revive the value", cause))
  }
}

/** The outcome for what the parser gave. It is an `Exit` because a reviver may give anything, even a `JsonError`. */
export function* revived(
  pace: Pace,
  parsed: unknown,
  reviver?: Reviver,
  origins?: Origins
): Work<Exit.Exit<unknown, JsonError>> {
  if (parsed instanceof JsonError) return Exit.fail(parsed)
  return reviver ? yield* revive(pace, parsed, reviver, origins) : Exit.succeed(parsed)
}
