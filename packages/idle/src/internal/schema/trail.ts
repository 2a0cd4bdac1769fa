/**
 * The values that a recursive schema is inside. Under Schema, a value that contains itself overflows the call stack. A
 * parser that pauses has no such end, so it looks for the cycle.
 */
import type { AST } from "effect/SchemaAST"

export interface Trail {
  readonly node: AST
  readonly value: unknown
  readonly depth: number
  readonly parent: Trail | undefined
  /** The ancestor at the last depth that is a power of two. A long cycle comes back to it, as in Brent's algorithm. */
  readonly mark: Trail | undefined
}

/** Nearly all cycles are shorter than this, and so are found in their first lap, however wide that is. */
const nearAncestors = 16

/** This ends a value whose getters make new levels for ever, at about 400 MB. Schema itself stops after a few thousand. */
const maxDepth = 100_000

const isAt = (trail: Trail | undefined, node: AST, value: unknown): boolean =>
  trail !== undefined && trail.value === value && trail.node === node

/** Goes into a value. It throws a `RangeError`, as an overflow of the stack does, if there would be no end. */
export const descend = (parent: Trail | undefined, node: AST, value: unknown): Trail => {
  const depth = (parent?.depth ?? 0) + 1
  if (depth > maxDepth) throw new RangeError(`effect-idle: the value is nested more than ${maxDepth} deep`)
  let isCycle = isAt(parent?.mark, node, value)
  for (let near = parent; near && depth - near.depth <= nearAncestors; near = near.parent) {
    isCycle ||= isAt(near, node, value)
  }
  if (isCycle) throw new RangeError("effect-idle: the value contains itself, so its schema would never end")
  const isMarked = parent && Number.isInteger(Math.log2(parent.depth))
  return { node, value, depth, parent, mark: isMarked ? parent : parent?.mark }
}
