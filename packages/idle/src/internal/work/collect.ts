/** Building large arrays. An engine allocates one in a single block, so each result is allocated once, at its size. */
import { type Pace, walk, type Work } from "./sliced.ts"

/** Growing an array by `push` copies all of it. Up to this length, that is over in well under a slice. */
export const chunkLength = 8192

/** Copying calls no user code, so many copies count as one step. */
export const copiesPerStep = 64

/** An array in the representation that its first element needs. Changing that later would copy it all. */
export const allocate = <A>(first: A, length: number): Array<A> => {
  const array = [first]
  array.length = length
  return array
}

/** Joins chunks into one array. All but the last must be full. */
export function* join<A>(pace: Pace, chunks: ReadonlyArray<Array<A>>): Work<Array<A>> {
  if (chunks.length === 1) return chunks[0]!
  const out = allocate(chunks[0]![0]!, (chunks.length - 1) * chunkLength + chunks.at(-1)!.length)
  let length = 0
  for (const chunk of chunks) {
    for (let index = 0; index < chunk.length; index++) {
      out[length++] = chunk[index]!
      if (index % copiesPerStep === 0 && !pace.slice.step()) yield
    }
  }
  return out
}

/** The elements that pass a test, when their number is not known beforehand. */
export function* collect<A>(pace: Pace, self: Iterable<A>, keeps: (a: A, index: number) => boolean): Work<Array<A>> {
  let chunk: Array<A> = []
  const chunks = [chunk]
  yield* walk(pace, self, (a, index) => {
    if (!keeps(a, index) || chunk.push(a) < chunkLength) return
    chunk = []
    chunks.push(chunk)
  })
  return yield* join(pace, chunks)
}

export function* copy<A>(pace: Pace, self: Iterable<A>): Work<Array<A>> {
  if (!Array.isArray(self)) return yield* collect(pace, self, () => true)
  const out = allocate(self[0] as A, self.length)
  let length = 0
  yield* walk<A>(pace, self, (a) => {
    out[length++] = a
  })
  out.length = length
  return out
}
