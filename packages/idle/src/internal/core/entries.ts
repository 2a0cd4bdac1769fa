import type { Line, Place } from "./line.ts"

export interface Entry<A> extends Place<Entry<A>> {
  value: A
  needs: number
  readonly addedAt: number
  readonly dueAt: number
  /** Counts from 1, in the order of adding. */
  readonly serial: number
  older: Entry<A> | undefined
  newer: Entry<A> | undefined
}

/** A queue's entries, by age. Each is also in the line, but for the newest, which can be held back from it. */
export class Entries<A> {
  size = 0
  oldest: Entry<A> | undefined
  #newest: Entry<A> | undefined
  /** This entry and all newer ones are held back. */
  #held: Entry<A> | undefined
  readonly #line: Line<Entry<A>>

  constructor(line: Line<Entry<A>>) {
    this.#line = line
  }

  get first(): Entry<A> | undefined {
    return this.#line.first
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

  /** Puts the held entries up to a serial number in the line. */
  release(upTo: number): void {
    while (this.#held && this.#held.serial <= upTo) {
      this.#line.add(this.#held)
      this.#held = this.#held.newer
    }
  }

  remove(entry: Entry<A>): void {
    const { newer, older } = entry
    if (older) older.newer = newer
    else this.oldest = newer
    if (newer) newer.older = older
    else this.#newest = older
    if (entry === this.#held) this.#held = newer
    entry.older = undefined
    entry.newer = undefined
    this.#line.remove(entry)
    this.size--
  }

  /** Oldest first. */
  toArray(): Array<Entry<A>> {
    const entries = []
    for (let entry = this.oldest; entry; entry = entry.newer) entries.push(entry)
    return entries
  }
}
