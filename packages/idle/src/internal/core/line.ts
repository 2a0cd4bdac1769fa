/** The order in which a queue's entries start. */
import { byPriority, comparePriority, type Waiting } from "./heap.ts"

export interface Place<A> extends Waiting {
  priority: number
  ahead: A | undefined
  behind: A | undefined
}

/** A linked list, for entries that each belong at one end of it. */
export class Line<A extends Place<A>> {
  protected front: A | undefined
  protected back: A | undefined

  get first(): A | undefined {
    return this.front
  }

  add(entry: A): void {
    if (this.back && comparePriority(entry, this.back) > 0) {
      entry.ahead = this.back
      this.back.behind = entry
      this.back = entry
    } else {
      entry.behind = this.front
      if (this.front) this.front.ahead = entry
      this.front = entry
      this.back ??= entry
    }
  }

  /** Returns whether the entry was in the line. */
  remove(entry: A): boolean {
    const { ahead, behind } = entry
    if (ahead) ahead.behind = behind
    else if (entry === this.front) this.front = behind
    else return false
    if (behind) behind.ahead = ahead
    else this.back = ahead
    entry.ahead = undefined
    entry.behind = undefined
    return true
  }
}

/** With priorities, an entry may belong in the middle. Only those go in a heap, which halves the time for a million. */
export class PriorityLine<A extends Place<A>> extends Line<A> {
  readonly #between = byPriority<A>()

  override get first(): A | undefined {
    const other = this.#between.first
    return other && (!this.front || comparePriority(other, this.front) < 0) ? other : this.front
  }

  override add(entry: A): void {
    const { back, front } = this
    const isBetween = front && back && comparePriority(entry, front) > 0 && comparePriority(entry, back) < 0
    if (isBetween) this.#between.add(entry)
    else super.add(entry)
  }

  override remove(entry: A): boolean {
    if (entry.orderSlot < 0) return super.remove(entry)
    this.#between.remove(entry)
    return true
  }

  setPriority(entry: A, priority: number): void {
    if (priority === entry.priority) return
    const wasInLine = this.remove(entry)
    entry.priority = priority
    if (wasInLine) this.add(entry)
  }
}
