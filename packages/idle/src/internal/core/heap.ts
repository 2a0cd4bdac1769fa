/** Where an item keeps its place in a heap, or -1. Two slots let it sit in two heaps at once. */
export interface Slots {
  orderSlot: number
  dueSlot?: number
}

/** Lower priority numbers go first. */
export interface Waiting extends Slots {
  readonly priority: number
  readonly arrival: number
}

export interface Due extends Waiting {
  readonly dueAt: number
  dueSlot: number
}

/** A binary min-heap. Items carry their own index, so removing any of them is O(log n). */
export class Heap<A extends Slots> {
  /** In no useful order. Only the heap changes it. */
  readonly items: Array<A> = []
  readonly #slot: keyof Slots
  readonly #compare: (a: A, b: A) => number

  constructor(slot: keyof Slots, compare: (a: A, b: A) => number) {
    this.#slot = slot
    this.#compare = compare
  }

  get first(): A | undefined {
    return this.items[0]
  }

  add(item: A): void {
    this.#place(item, this.items.length)
  }

  /** Does nothing if the item is not in this heap. */
  remove(item: A): void {
    const { items } = this
    const index = item[this.#slot]!
    if (index < 0 || items[index] !== item) return
    item[this.#slot] = -1
    const last = items.pop()!
    if (last !== item) this.#place(last, index)
    // Optimised `pop` in V8 never shrinks an array's storage; assigning the length does.
    else if (index === 0) items.length = 0
  }

  /** Moves the hole at `index` up or down to where the item belongs, and fills it. */
  #place(item: A, index: number): void {
    const { items } = this
    while (index > 0) {
      const parent = (index - 1) >> 1
      if (this.#compare(item, items[parent]!) >= 0) break
      this.#set(items[parent]!, index)
      index = parent
    }
    while (2 * index + 1 < items.length) {
      let child = 2 * index + 1
      if (child + 1 < items.length && this.#compare(items[child + 1]!, items[child]!) < 0) child++
      if (this.#compare(item, items[child]!) <= 0) break
      this.#set(items[child]!, index)
      index = child
    }
    this.#set(item, index)
  }

  #set(item: A, index: number): void {
    this.items[index] = item
    item[this.#slot] = index
  }
}

// Subtracting equal infinities gives NaN, which falls through to the tie-break as 0 does.

/** Lower priority numbers first, ties in arrival order. */
export const comparePriority = (a: Waiting, b: Waiting): number => a.priority - b.priority || a.arrival - b.arrival

export const byPriority = <A extends Waiting>(): Heap<A> => new Heap<A>("orderSlot", comparePriority)

/** The earliest timeout first, ties in arrival order. */
export const byDueTime = <A extends Due>(): Heap<A> =>
  new Heap("dueSlot", (a, b) => a.dueAt - b.dueAt || a.arrival - b.arrival)
