import type { Work } from "../sliced.ts"
import type { Cursor } from "./cursor.ts"

/** The point halfway between two doubles has at most 768 digits. Of later ones, it only matters if all are zero. */
const significantDigits = 800

/** An exponent with this many digits is larger than any string is long, so further digits change nothing. */
const exponentDigits = 12

const digits = /\d*/y
const zeros = /0*/y
const zerosAroundPoint = /[0.]*/y

function* skipDigits(cursor: Cursor): Work<void> {
  const end = yield* cursor.endOf(digits, cursor.position)
  if (end === cursor.position) throw cursor.expected("a digit")
  cursor.position = end
}

const skipOneOf = (cursor: Cursor, characters: string): string => {
  const next = cursor.text[cursor.position]
  if (next === undefined || !characters.includes(next)) return ""
  cursor.position++
  return next
}

/** Reads a number of any length. */
export function* readNumber(cursor: Cursor): Work<number> {
  const { text } = cursor
  const sign = skipOneOf(cursor, "-")
  const start = cursor.position
  if (!skipOneOf(cursor, "0")) yield* skipDigits(cursor)
  const point = cursor.position
  if (skipOneOf(cursor, ".")) yield* skipDigits(cursor)
  const end = cursor.position
  let exponent = 0
  if (skipOneOf(cursor, "eE")) {
    const exponentSign = skipOneOf(cursor, "+-")
    const from = yield* cursor.endOf(zeros, cursor.position)
    yield* skipDigits(cursor)
    exponent = Number(`${exponentSign}0${text.slice(from, Math.min(cursor.position, from + exponentDigits))}`)
  }
  if (end - start <= significantDigits) return Number(`${sign}${text.slice(start, end)}e${exponent}`)

  // The engine would read all the digits in one block, so it gets a short number that rounds the same way.
  const first = Math.min(end, yield* cursor.endOf(zerosAroundPoint, start))
  const cut = Math.min(end, first + significantDigits)
  const rest = (yield* cursor.endOf(zerosAroundPoint, cut)) < end ? "1" : ""
  const shift = first < point ? point - first : point + 1 - first
  return Number(`${sign}0.${text.slice(first, cut).replace(".", "")}${rest}e${exponent + shift}`)
}
