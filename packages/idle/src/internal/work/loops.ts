/** The loops of `IdleArray`. They are declared once, because making a generator function costs more than a short loop. */
import * as Option from "effect/Option"
import { allocate, chunkLength, copy, join } from "./collect.ts"
import { mergeSort } from "./mergeSort.ts"
import { type Pace, walk, type Work } from "./sliced.ts"

type Test<A> = (a: A, index: number) => boolean

const isHole = (self: Iterable<unknown>, a: unknown, index: number): boolean =>
  a === undefined && Array.isArray(self) && !(index in self)

const toOption = (index: number): Option.Option<number> => (index < 0 ? Option.none() : Option.some(index))

export function* map<A, B>(pace: Pace, self: ReadonlyArray<A>, f: (a: A, index: number) => B): Work<Array<B>> {
  const length = self.length
  let out: Array<B> = []
  yield* walk(pace, self, (a, index) => {
    if (isHole(self, a, index)) return
    if (index === 0) out = allocate(f(a, 0), length)
    else out[index] = f(a, index)
  })
  if (out.length < length) out.length = length
  return out
}

export function* reduce<A, B>(pace: Pace, self: Iterable<A>, b: B, f: (b: B, a: A, index: number) => B): Work<B> {
  let total = b
  yield* walk(pace, self, (a, index) => {
    if (!isHole(self, a, index)) total = f(total, a, index)
  })
  return total
}

export function* forEach<A>(pace: Pace, self: Iterable<A>, f: (a: A, index: number) => void): Work<void> {
  yield* walk(pace, self, (a, index) => {
    if (!isHole(self, a, index)) f(a, index)
  })
}

export function* findFirstIndex<A>(pace: Pace, self: Iterable<A>, predicate: Test<A>): Work<Option.Option<number>> {
  return toOption(yield* walk(pace, self, predicate))
}

export function* findLastIndex<A>(pace: Pace, self: Iterable<A>, predicate: Test<A>): Work<Option.Option<number>> {
  const items = Array.isArray(self) ? (self as Array<A>) : yield* copy(pace, self)
  let index = items.length - 1
  while (index >= 0 && !predicate(items[index]!, index)) {
    if (!pace.slice.step()) yield
    index = Math.min(index, items.length) - 1
  }
  return toOption(index)
}

type Key = string | symbol

export function* groupBy<A>(pace: Pace, self: Iterable<A>, f: (a: A) => Key): Work<Record<Key, Array<A>>> {
  const groups: Record<Key, Array<A>> = {}
  let fullChunks: Map<Key, Array<Array<A>>> | undefined
  yield* walk(pace, self, (a) => {
    const key = f(a)
    if (!Object.hasOwn(groups, key)) {
      // Assigning to `__proto__` would change the prototype.
      if (key in groups)
        Object.defineProperty(groups, key, { value: [a], enumerable: true, writable: true, configurable: true })
      else groups[key] = [a]
    } else if (groups[key]!.push(a) === chunkLength) {
      const name = typeof key === "symbol" ? key : String(key)
      fullChunks ??= new Map()
      fullChunks.set(name, [...(fullChunks.get(name) ?? []), groups[key]!])
      groups[key] = []
    }
  })
  for (const [key, chunks] of fullChunks ?? []) groups[key] = yield* join(pace, [...chunks, groups[key]!])
  return groups
}

export function* sort<A>(pace: Pace, self: Iterable<A>, order: (a: A, b: A) => number): Work<Array<A>> {
  const items = yield* copy(pace, self)
  yield* mergeSort(pace, items, order)
  return items
}
