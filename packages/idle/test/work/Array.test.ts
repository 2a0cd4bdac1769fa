import { Option, pipe } from "effect"
import { arrIndexOf, arrLastIndexOf, indexOf, indicesOf, lastIndexOf, lastIndicesOf } from "effect-idle/Array"
import * as fc from "fast-check"
import { expect, it } from "vitest"

it("starts where it is told to", () => {
  expect([undefined, 3, 2, -2, -1, 0].map((from) => arrLastIndexOf([2, 5, 9, 2], 2, from))).toEqual([3, 3, 0, 0, 3, 0])
  expect([arrLastIndexOf([7, 8, 7], 7, -4), arrLastIndexOf([7, 8, 7], 7, 0), arrIndexOf([7], 7, -0)]).toEqual([
    -1, 0, 0
  ])
})

it("agrees with the native methods on arrays with holes, array-likes, typed arrays and strings", () => {
  const value = fc.constantFrom(0, -0, 1, 2, NaN, undefined, "1")
  const start = fc.option(fc.oneof(fc.integer({ min: -9, max: 9 }), fc.double()), { nil: undefined })
  fc.assert(
    fc.property(fc.sparseArray(value, { maxLength: 8 }), value, start, (array, sought, from) => {
      const typed = Float64Array.from(array, Number)
      const text = Array.from(array, (item) => String(item)[0]).join("")
      const rest = from === undefined ? [] : [from]
      const pairs: Array<[ArrayLike<unknown>, Pick<Array<unknown>, "indexOf" | "lastIndexOf">]> = [
        [array, array],
        [Object.assign({ length: array.length }, array), array],
        [typed, typed],
        [text, text.split("")]
      ]
      for (const [input, native] of pairs) {
        expect(arrIndexOf(input, sought, from)).toBe(native.indexOf(sought, ...rest))
        expect(arrLastIndexOf(input, sought, from)).toBe(native.lastIndexOf(sought, ...rest))
      }
      const all = array.flatMap((item, index) => (item === sought ? [index] : []))
      expect([indicesOf(array, sought), pipe(array, lastIndicesOf(sought))]).toEqual([all, all.toReversed()])
    }),
    { seed: 4, numRuns: 1000 }
  )
})

it("searches a typed array with its own method, not element by element through its length", () => {
  const data = Object.defineProperty(new Float64Array([1, 2, 1]), "length", { get: () => expect.unreachable() })
  expect([arrIndexOf(data, 1, 1), arrLastIndexOf(data, 1, -2)]).toEqual([2, 0])
})

it("tells the two call forms apart", () => {
  const [row, edge, mark] = [[1], { from: 1, to: 2 }, { from: 1 }]
  const some = Option.some
  expect([lastIndexOf([2, 5, 2], 2), lastIndexOf([2, 5, 2], 2, { from: 1 }), indexOf([2], 3)]).toEqual([
    some(2),
    some(0),
    Option.none()
  ])
  expect([pipe([2, 5, 2], lastIndexOf(2)), pipe([2, 5, 2], indexOf(2, { from: 1 }))]).toEqual([some(2), some(2)])
  expect([
    pipe(["a", "a"], indexOf("a", { from: 1 })),
    pipe(["a"], indexOf("a", undefined)),
    indexOf("abc", "b")
  ]).toEqual([some(1), some(0), some(1)])
  expect([pipe([row, row], indexOf(row, { from: 1 })), indexOf([1, undefined], undefined)]).toEqual([some(1), some(1)])
  expect([indexOf([edge], edge), indexOf([edge], { ...edge }), indexOf([mark], mark)]).toEqual([
    some(0),
    Option.none(),
    some(0)
  ])
})

it("names a bad argument", () => {
  expect(() => arrIndexOf(null as never, 1)).toThrow("arrayLike must be an array or array-like, got null")
  expect(() => lastIndexOf([1], 1, 0 as never)).toThrow("options must be an object, got 0")
})
