/** V8 moves an object's numeric keys into a dictionary when a new one lies this far beyond the others. */
const widestGap = 1024

/** It does the same when fewer than about one in this many are in use. */
const widestStride = 8

/** Once an object has had this key, V8 keeps its numeric keys in a dictionary for good. */
const largestIndex = 2 ** 32 - 2

/**
 * V8 keeps an object's numeric keys in an array or in a dictionary. While they are sparse, it may move all of them from
 * one to the other at each new key, which takes quadratic time. This watches the keys, and then fixes the dictionary.
 */
export class IndexKeys {
  #count = 0
  #largest = 0
  #isFixed = false

  /** Call it for each key that the object gets. */
  add(object: Record<string, unknown>, key: string): void {
    if (this.#isFixed) return
    const index = Number(key)
    if (index >>> 0 !== index) return
    this.#count++
    const isDense = index < this.#largest + widestGap && index < widestStride * this.#count + widestGap
    this.#largest = Math.max(this.#largest, index)
    if (isDense) return
    this.#isFixed = true
    if (Object.hasOwn(object, largestIndex)) return
    object[largestIndex] = undefined
    delete object[largestIndex]
  }
}
