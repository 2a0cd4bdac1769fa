/**
 * A stable merge sort that uses the order which its input already has, as the engines' TimSort does. It finds the runs
 * that are sorted or reversed, and merges neighbours of about the same length. It may pause after any comparison.
 */
import { allocate, copiesPerStep } from "./collect.ts"
import type { Pace, Work } from "./sliced.ts"

/** A shorter run is lengthened by insertion, which beats merging on so few. */
const shortestRun = 32

/** When one run has given this many elements in a row, a search for the end of that streak pays. */
const longStreak = 7

/** How far a merge has come. The left run is in the spare array, and the right one in its place. */
interface Merge {
  left: number
  readonly leftEnd: number
  right: number
  readonly rightEnd: number
  /** Where the next element goes. */
  to: number
  /** How many elements in a row the right run has given, or if negative, the left one. */
  streak: number
}

class Sorter<A> {
  readonly #pace: Pace
  readonly #items: Array<A>
  readonly #order: (a: A, b: A) => number
  /** Holds the left run during a merge. */
  #spare: Array<A> = []

  constructor(pace: Pace, items: Array<A>, order: (a: A, b: A) => number) {
    this.#pace = pace
    this.#items = items
    this.#order = order
  }

  *sort(): Work<void> {
    const { length } = this.#items
    // Where each run starts that waits to be merged. Their levels fall, so there are few.
    const starts: Array<number> = []
    for (let start = 0, end = 0; start < length; start = end) {
      end = yield* this.#findRun(start)
      if (end - start < shortestRun) end = yield* this.#lengthen(start, end)
      // Shorter runs are merged with each other first, so that a long one is not moved again and again.
      yield* this.#mergeUpTo(starts, start, level(start, end))
      starts.push(start)
    }
    yield* this.#mergeUpTo(starts, length, Infinity)
  }

  /** Merges the last two runs for as long as the first of them is no higher than the other, or than `highest`. */
  *#mergeUpTo(starts: Array<number>, end: number, highest: number): Work<void> {
    while (starts.length > 1) {
      const start = starts.at(-2)!
      const middle = starts.at(-1)!
      if (level(start, middle) > Math.max(highest, level(middle, end))) return
      starts.pop()
      yield* this.#merge(start, middle, end)
    }
  }

  /** The end of the run that begins at `start`. One that falls is reversed. It holds no ties, so that is stable. */
  *#findRun(start: number): Work<number> {
    const pace = this.#pace
    const items = this.#items
    const order = this.#order
    let end = start + 1
    let falls: boolean | undefined
    for (; end < items.length; end++) {
      const isLess = order(items[end]!, items[end - 1]!) < 0
      if (!pace.slice.step()) yield
      falls ??= isLess
      if (isLess !== falls) break
    }
    if (!falls) return end
    for (let low = start, high = end - 1; low < high; low++) {
      const item = items[low]!
      items[low] = items[high]!
      items[high--] = item
      if (low % copiesPerStep === 0 && !pace.slice.step()) yield
    }
    return end
  }

  /** Inserts the next elements into a short run, and gives its new end. */
  *#lengthen(start: number, end: number): Work<number> {
    const pace = this.#pace
    const items = this.#items
    const order = this.#order
    for (const stop = Math.min(start + shortestRun, items.length); end < stop; end++) {
      const item = items[end]!
      let low = start
      for (let high = end; low < high;) {
        const middle = (low + high) >>> 1
        if (order(item, items[middle]!) < 0) high = middle
        else low = middle + 1
        if (!pace.slice.step()) yield
      }
      for (let index = end; index > low; index--) items[index] = items[index - 1]!
      items[low] = item
    }
    return end
  }

  *#merge(start: number, middle: number, end: number): Work<void> {
    const items = this.#items
    const order = this.#order
    // What comes before the right run's first element is in its place already.
    const to = yield* this.#skip(items, start, middle, (item) => !(order(items[middle]!, item) < 0))
    const count = middle - to
    if (this.#spare.length < count) this.#spare = allocate(items[to]!, Math.min(2 * count, middle))
    const spare = this.#spare
    yield* this.#copy(items, to, middle, spare, 0)

    const merge: Merge = { left: 0, leftEnd: count, right: middle, rightEnd: end, to, streak: 0 }
    while (merge.left < count && merge.right < end) {
      const { left, right, streak } = merge
      if (streak === -longStreak) {
        merge.left = yield* this.#skip(spare, left, count, (item) => !(order(items[right]!, item) < 0))
        merge.to = yield* this.#copy(spare, left, merge.left, items, merge.to)
        merge.streak = 0
      } else if (streak === longStreak) {
        merge.right = yield* this.#skip(items, right, end, (item) => order(item, spare[left]!) < 0)
        merge.to = yield* this.#copy(items, right, merge.right, items, merge.to)
        merge.streak = 0
      } else if (!this.#interleave(merge)) {
        yield
      }
    }
    yield* this.#copy(spare, merge.left, count, items, merge.to)
  }

  /**
   * Merges one element at a time, until a run is used up or a streak is long. Returns false if the slice ends first.
   * Most of the time goes here, and a plain function runs faster than a generator.
   */
  #interleave(merge: Merge): boolean {
    const { slice } = this.#pace
    const items = this.#items
    const spare = this.#spare
    const order = this.#order
    const { leftEnd, rightEnd } = merge
    let { left, right, streak, to } = merge
    let hasTime = true
    while (hasTime && left < leftEnd && right < rightEnd && Math.abs(streak) < longStreak) {
      if (order(items[right]!, spare[left]!) < 0) {
        items[to++] = items[right++]!
        streak = Math.max(streak, 0) + 1
      } else {
        items[to++] = spare[left++]!
        streak = Math.min(streak, 0) - 1
      }
      hasTime = slice.step()
    }
    merge.left = left
    merge.right = right
    merge.streak = streak
    merge.to = to
    return hasTime
  }

  /** The first index of a sorted range whose element fails a test. It looks in strides that double, and then halve. */
  *#skip(array: ReadonlyArray<A>, start: number, end: number, passes: (item: A) => boolean): Work<number> {
    let low = start
    for (let high = end; low < high;) {
      const isOpenEnded = high === end
      const index = isOpenEnded ? Math.min(low + (low - start), end - 1) : (low + high) >>> 1
      if (passes(array[index]!)) low = index + 1
      else high = index
      if (!this.#pace.slice.step()) yield
    }
    return low
  }

  /** Copies a range, and gives the index after the copy. */
  *#copy(source: ReadonlyArray<A>, start: number, end: number, target: Array<A>, to: number): Work<number> {
    for (let index = start; index < end; index++) {
      target[to++] = source[index]!
      if (index % copiesPerStep === 0 && !this.#pace.slice.step()) yield
    }
    return to
  }
}

/** Runs of one level differ in length by less than a factor of two. */
const level = (start: number, end: number): number => 32 - Math.clz32(end - start)

/** Sorts in place. */
export const mergeSort = <A>(pace: Pace, items: Array<A>, order: (a: A, b: A) => number): Work<void> =>
  new Sorter(pace, items, order).sort()
