/**
 * A `toJSON`, a replacer or a reviver may lead a walk into the same object again and again, and may still stop one day.
 * A narrow cycle of that kind soon reaches the limit of depth. A wide one would take all memory first.
 */

/** Once a walk has seen this many members, a value that keeps repeating is taken to be endless. They take some tens of megabytes. */
const patience = 1_000_000

/** A few repeats are common, as with a replacer that writes an object in short when it comes again. */
const mostRepeats = 16

/** Finds such a cycle. It searches a walk's stack only at a new greatest depth, so that deep documents do not pay for it. */
export class RepeatWatch {
  #members = 0
  #deepest = 0

  count(members: number): void {
    this.#members += members
  }

  /** Call it before the walk goes down into a value. `valueOf` gives the value that a level stands for. */
  isEndless<Level>(stack: ReadonlyArray<Level>, valueOf: (level: Level) => unknown, value: unknown): boolean {
    if (stack.length <= this.#deepest || this.#members < patience) return false
    this.#deepest = stack.length
    return stack.filter((level) => valueOf(level) === value).length >= mostRepeats
  }
}
