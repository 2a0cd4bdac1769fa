import { allocate, copiesPerStep } from "./collect.ts"
import type { Pace, Work } from "../sliced.ts"

/** Runs up to this long are sorted by insertion, which beats merging on so few. */
const runLength = 8

/** A stable sort, in place. It takes linear time on input that is already sorted. */
export function* mergeSort<A>(pace: Pace, items: Array<A>, order: (a: A, b: A) => number): Work<void> {
  const length = items.length
  if (length < 2) return
  const spare = allocate(items[0]!, 2 ** Math.floor(Math.log2(length - 1)))
  for (let end = 0; end < length;) {
    const run = end
    for (const stop = Math.min(run + runLength, length); ++end < stop;) {
      const item = items[end]!
      let index = end
      for (; index > run && order(item, items[index - 1]!) < 0; index--) {
        items[index] = items[index - 1]!
        if (!pace.slice.step()) yield
      }
      items[index] = item
      if (!pace.slice.step()) yield
    }
    // Neighbours are merged as soon as both are sorted, while they are still in the cache.
    for (let width = runLength; width < length && (end === length || end % (2 * width) === 0); width *= 2) {
      const start = end - 1 - ((end - 1) % (2 * width))
      const middle = start + width
      if (middle >= end || !(order(items[middle]!, items[middle - 1]!) < 0)) continue
      for (let index = 0; index < width; index++) {
        spare[index] = items[start + index]!
        if (index % copiesPerStep === 0 && !pace.slice.step()) yield
      }
      for (let left = 0, right = middle, to = start; left < width; to++) {
        items[to] = right < end && order(items[right]!, spare[left]!) < 0 ? items[right++]! : spare[left++]!
        if (!pace.slice.step()) yield
      }
    }
  }
}
