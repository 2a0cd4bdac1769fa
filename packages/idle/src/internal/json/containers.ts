/** The arrays and objects that the parser has opened and not yet closed. */
import { allocate } from "../work/collect.ts"
import type { Pace, Work } from "../work/sliced.ts"
import { isDigit } from "./chars.ts"
import { IndexKeys } from "./indexKeys.ts"

export type Container = OpenArray | OpenObject

/** Up to this length, the engine joins arrays in well under a slice, even if it must box their numbers. */
const concatLength = 16_384

/** Chunks are passed as arguments, of which every engine takes this many. */
const concatChunks = 1024

/** An element that makes the engine choose a representation fit for all: small integers, doubles, or anything. */
const widest = (sofar: unknown, chunk: ReadonlyArray<unknown>): unknown => {
  for (let index = 0; index < chunk.length && sofar !== null; index++) {
    const element = chunk[index]
    if (typeof element !== "number") sofar = null
    else if (!Object.is((element << 1) >> 1, element)) sofar = element
  }
  return sofar
}

export class OpenArray {
  readonly isArray = true
  /** What the text looked like around the last cut. */
  separator = ""
  /** One growing array would be copied whole, again and again. */
  readonly #chunks: Array<Array<unknown>> = []
  #length = 0

  add(value: unknown): void {
    this.addAll([value])
  }

  addAll(members: unknown): void {
    this.#chunks.push(members as Array<unknown>)
    this.#length += (members as Array<unknown>).length
  }

  *close(pace: Pace): Work<Array<unknown>> {
    const chunks = this.#chunks
    if (chunks.length === 1) return chunks[0]!
    if (this.#length <= concatLength && chunks.length <= concatChunks) return ([] as Array<unknown>).concat(...chunks)
    let sample: unknown = 0
    for (let index = 0; index < chunks.length && sample !== null; index++) {
      sample = widest(sample, chunks[index]!)
      if (pace.slice.check() === 0) yield
    }
    const array = allocate(sample, this.#length)
    let length = 0
    for (const chunk of chunks) {
      length = copyInto(array, length, chunk)
      if (pace.slice.check() === 0) yield
    }
    return array
  }
}

const copyInto = (array: Array<unknown>, length: number, chunk: ReadonlyArray<unknown>): number => {
  for (let index = 0; index < chunk.length; index++) array[length++] = chunk[index]
  return length
}

export class OpenObject {
  readonly isArray = false
  /** What the text looked like around the last cut. */
  separator = ""
  /** How the value after the last cut began, if it was an object. */
  opening = ""
  /** The key of the value that is being read. */
  key = ""
  value: Record<string, unknown> = {}
  #isEmpty = true
  #indexKeys: IndexKeys | undefined

  add(value: unknown): void {
    this.#set(this.key, value)
  }

  addAll(members: unknown): void {
    const record = members as Record<string, unknown>
    const isFirst = this.#isEmpty
    if (isFirst) this.value = record
    for (const key of Object.keys(record)) {
      if (isFirst) this.#note(key)
      else this.#set(key, record[key])
    }
  }

  #note(key: string): void {
    this.#isEmpty = false
    if (!isDigit(key.charCodeAt(0))) return
    this.#indexKeys ??= new IndexKeys()
    this.#indexKeys.add(this.value, key)
  }

  #set(key: string, value: unknown): void {
    this.#note(key)
    // Assigning to an inherited key may call a setter, as for `__proto__`, or throw if the prototype is frozen.
    if (key in Object.prototype) {
      Object.defineProperty(this.value, key, { value, enumerable: true, writable: true, configurable: true })
    } else {
      this.value[key] = value
    }
  }
}
