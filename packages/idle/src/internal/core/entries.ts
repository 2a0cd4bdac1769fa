import { byPriority, comparePriority, type Waiting } from "./heap.ts"

export interface Entry<A> extends Waiting {
  value: A
  priority: number
  needs: number
  readonly addedAt: number
  readonly dueAt: number
  /** Counts from 1, in the order of adding. */
  readonly serial: number
  older: Entry<A> | undefined
  newer: Entry<A> | undefined
}

/**
 * A queue's entries, in a list by age. For most, that is also the order in which they start. Only the others go in a
 * heap, which halves the time for a million. The newest can be held back from starting.
 */
export class Entries<A> {
  size = 0
  oldest: Entry<A> | undefined
  #newest: Entry<A> | undefined
  /** This entry and all newer ones are held back. */
  #held: Entry<A> | undefined
  readonly #outOfTurn = byPriority<Entry<A>>()
  /** The oldest that is neither held back nor in the heap, and the priority of the newest such. */
  #inTurn: Entry<A> | undefined
  #lastPriority = 0

  /** The next to start. */
  get first(): Entry<A> | undefined {
    const other = this.#outOfTurn.first
    return other && (!this.#inTurn || comparePriority(other, this.#inTurn) < 0) ? other : this.#inTurn
  }

  /** Adds an entry, and holds it back. */
  add(entry: Entry<A>): void {
    entry.older = this.#newest
    if (this.#newest) this.#newest.newer = entry
    else this.oldest = entry
    this.#newest = entry
    this.#held ??= entry
    this.size++
  }

  /** Lets the held entries up to a serial number start. */
  release(upTo: number): void {
    for (let entry = this.#held; entry && entry.serial <= upTo; entry = this.#held) {
      this.#held = entry.newer
      if (this.#inTurn && (entry.arrival < 0 || entry.priority < this.#lastPriority)) this.#outOfTurn.add(entry)
      else {
        this.#inTurn ??= entry
        this.#lastPriority = entry.priority
      }
    }
  }

  setPriority(entry: Entry<A>, priority: number): void {
    if (priority === entry.priority) return
    this.#leaveOrder(entry)
    entry.priority = priority
    if (entry.serial < (this.#held?.serial ?? Infinity)) this.#outOfTurn.add(entry)
  }

  #leaveOrder(entry: Entry<A>): void {
    this.#outOfTurn.remove(entry)
    if (entry !== this.#inTurn) return
    let next = entry.newer
    while (next && next.orderSlot >= 0) next = next.newer
    this.#inTurn = next === this.#held ? undefined : next
  }

  remove(entry: Entry<A>): void {
    const { newer, older } = entry
    this.#leaveOrder(entry)
    if (older) older.newer = newer
    else this.oldest = newer
    if (newer) newer.older = older
    else this.#newest = older
    if (entry === this.#held) this.#held = newer
    entry.older = undefined
    entry.newer = undefined
    this.size--
  }

  /** Oldest first. */
  toArray(): Array<Entry<A>> {
    const entries = []
    for (let entry = this.oldest; entry; entry = entry.newer) entries.push(entry)
    return entries
  }
}
