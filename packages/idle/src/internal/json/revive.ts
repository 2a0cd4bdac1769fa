/** `JSON.parse`'s walk for a reviver: members before their holder, in order, with a stack in place of recursion. */
import * as Exit from "effect/Exit"
import type { Pace, Work } from "../sliced.ts"
import { JsonError } from "./error.ts"
import { maxDepth } from "./limits.ts"
import { errorAt, thrownAt } from "./path.ts"

type Holder = Record<string, unknown>

export type Reviver = (this: Holder, key: string, value: unknown) => unknown

/** An array or object whose members are being revived. Its keys are fixed when it is entered. */
interface Level {
  readonly holder: Holder
  /** An array has none. */
  readonly keys: ReadonlyArray<string> | undefined
  readonly length: number
  index: number
}

const enter = (holder: Holder): Level => {
  if (Array.isArray(holder)) return { holder, keys: undefined, length: holder.length, index: 0 }
  const keys = Object.keys(holder)
  return { holder, keys, length: keys.length, index: 0 }
}

const keyOf = ({ index, keys }: Level): string | number => (keys ? keys[index]! : index)

/** Calls no setter, and does not throw if the reviver has frozen the holder. */
const store = (holder: Holder, key: string | number, value: unknown): void => {
  if (value === undefined) Reflect.deleteProperty(holder, key)
  else Reflect.defineProperty(holder, key, { value, writable: true, enumerable: true, configurable: true })
}

function* revive(pace: Pace, root: unknown, reviver: Reviver): Work<Exit.Exit<unknown, JsonError>> {
  const stack = [enter({ "": root })]
  const path = (): Array<string | number> => stack.slice(1).map(keyOf)
  try {
    for (;;) {
      let level = stack[stack.length - 1]!
      let value: unknown
      if (level.index < level.length) {
        value = level.holder[keyOf(level)]
        if ((typeof value === "object" && value !== null) || typeof value === "function") {
          // A reviver can put a cycle in a member that is still to come.
          if (stack.length > maxDepth) return Exit.fail(errorAt(path(), `Nested deeper than ${maxDepth} levels`))
          stack.push(enter(value as Holder))
          if (!pace.slice.step()) yield
          continue
        }
      } else {
        value = stack.pop()!.holder
        level = stack[stack.length - 1]!
      }
      const key = keyOf(level)
      const result = reviver.call(level.holder, `${key}`, value)
      if (stack.length === 1) return Exit.succeed(result)
      store(level.holder, key, result)
      level.index++
      if (!pace.slice.step()) yield
    }
  } catch (cause) {
    return Exit.fail(thrownAt(path(), "Could not revive the value", cause))
  }
}

/** The outcome for what the parser gave. It is an `Exit` because a reviver may give anything, even a `JsonError`. */
export function* revived(pace: Pace, parsed: unknown, reviver?: Reviver): Work<Exit.Exit<unknown, JsonError>> {
  if (parsed instanceof JsonError) return Exit.fail(parsed)
  return reviver ? yield* revive(pace, parsed, reviver) : Exit.succeed(parsed)
}
