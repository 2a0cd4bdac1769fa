import { byPriority, comparePriority, type Due } from "./heap.ts"

export interface Entry<A> extends Due {
  value: A
  priority: number
  needs: number
  readonly addedAt: number
  older: Entry<A> | undefined
  newer: Entry<A> | undefined
  ahead: Entry<A> | undefined
  behind: Entry<A> | undefined
}

/**
 * A queue's entries, in two orders: by age, and by priority and position. One that belongs at either end of the second
 * order joins a linked list, in O(1); only the rest go in a heap. With a million entries, that halves the time.
 */
export class Entries<A> {
  size = 0
  oldest: Entry<A> | undefined
  #newest: Entry<A> | undefined
  #front: Entry<A> | undefined
  #back: Entry<A> | undefined
  readonly #between = byPriority<Entry<A>>()

  get first(): Entry<A> | undefined {
    const other = this.#between.first
    return other && (!this.#front || comparePriority(other, this.#front) < 0) ? other : this.#front
  }

  add(entry: Entry<A>): void {
    entry.older = this.#newest
    if (this.#newest) this.#newest.newer = entry
    else this.oldest = entry
    this.#newest = entry
    this.#rank(entry)
    this.size++
  }

  setPriority(entry: Entry<A>, priority: number): void {
    if (priority === entry.priority) return
    this.#unrank(entry)
    entry.priority = priority
    this.#rank(entry)
  }

  remove(entry: Entry<A>): void {
    const { newer, older } = entry
    if (older) older.newer = newer
    else this.oldest = newer
    if (newer) newer.older = older
    else this.#newest = older
    entry.older = undefined
    entry.newer = undefined
    this.#unrank(entry)
    this.size--
  }

  /** Oldest first. */
  toArray(): Array<Entry<A>> {
    const entries = []
    for (let entry = this.oldest; entry; entry = entry.newer) entries.push(entry)
    return entries
  }

  #rank(entry: Entry<A>): void {
    if (!this.#front || !this.#back) {
      this.#front = entry
      this.#back = entry
    } else if (comparePriority(entry, this.#back) > 0) {
      entry.ahead = this.#back
      this.#back.behind = entry
      this.#back = entry
    } else if (comparePriority(entry, this.#front) < 0) {
      entry.behind = this.#front
      this.#front.ahead = entry
      this.#front = entry
    } else this.#between.add(entry)
  }

  #unrank(entry: Entry<A>): void {
    if (entry.orderSlot >= 0) return this.#between.remove(entry)
    const { ahead, behind } = entry
    if (ahead) ahead.behind = behind
    else this.#front = behind
    if (behind) behind.ahead = ahead
    else this.#back = ahead
    entry.ahead = undefined
    entry.behind = undefined
  }
}
