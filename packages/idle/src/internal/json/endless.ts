/**
 * A `toJSON`, a replacer or a reviver may lead a walk into the same object again and again, and may still stop one day.
 * A narrow cycle of that kind soon reaches the limit of depth. A wide one would take all memory first.
 */

/** Once a walk has seen this many members, a repeat is taken to be endless. They take some tens of megabytes. */
const patience = 1_000_000

/** A few repeats are common enough, as with a `toJSON` that writes itself in short the second time. */
const leastDepth = 16

/** Says when to search a walk's stack for a repeat: seldom enough that deep documents do not pay for it. */
export class RepeatWatch {
  #members = 0
  #deepest = leastDepth

  count(members: number): void {
    this.#members += members
  }

  /** Call it when the walk goes down to this depth. */
  isDue(depth: number): boolean {
    if (depth <= this.#deepest || this.#members < patience) return false
    this.#deepest = depth
    return true
  }
}
