import { passageLength, passagesOf } from "./passages.ts"

/** A member of an array or object, small enough to handle in one step. */
export interface Field {
  /** The array or object that it belongs to, as in `/data/3`. An array or object belongs to itself. */
  readonly path: string
  /** Empty for an array's element. */
  readonly key: string
  readonly value: unknown
}

/** Paths stop growing at this length, or deep nesting would make every passage's id long. */
const longestPath = 200

function* membersOf(container: object): Generator<readonly [key: string | number, value: unknown]> {
  if (Array.isArray(container)) yield* container.entries()
  else for (const key of Object.keys(container)) yield [key, (container as Record<string, unknown>)[key]]
}

/** The fields of a JSON value, in order. It does not recurse, because the value may be deeper than the call stack. */
export function* fieldsOf(root: unknown, rootPath: string): Generator<Field> {
  const stack = [{ path: rootPath, members: membersOf([root]) }]
  while (stack.length > 0) {
    const { members, path } = stack.at(-1)!
    const next = members.next()
    if (next.done) {
      stack.pop()
      continue
    }
    const [place, value] = next.value
    const key = typeof place === "string" ? place.slice(0, passageLength) : ""
    if (typeof value === "object" && value !== null) {
      const own = stack.length === 1 || path.length >= longestPath ? path : `${path}/${key || place}`
      stack.push({ path: own, members: membersOf(value) })
      yield { path: own, key, value: null }
    } else if (typeof value === "string" && value.length > passageLength) {
      yield { path, key, value: null }
      for (const { text } of passagesOf("", value)) yield { path, key: "", value: text }
    } else {
      yield { path, key, value }
    }
  }
}
