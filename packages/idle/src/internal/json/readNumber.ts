import type { Work } from "../work/sliced.ts"
import type { Cursor } from "./cursor.ts"

/** The point halfway between two doubles has at most 768 digits. Of later ones, it only matters if all are zero. */
const significantDigits = 800

/** An exponent with this many digits is larger than any string is long, so further digits change nothing. */
const exponentDigits = 12

const digitRun = /\d*/y

/** A row of digits of any length, as a short one that rounds the same way. The engine would read them in one block. */
class Digits {
  /** From the first that is not zero. */
  kept = ""
  /** How many came after those. */
  dropped = 0
  isExact = true

  add(piece: string): void {
    const digits = this.kept === "" ? piece.replace(/^0+/, "") : piece
    const room = significantDigits - this.kept.length
    const rest = digits.slice(room)
    this.kept += digits.slice(0, room)
    this.dropped += rest.length
    this.isExact &&= !/[1-9]/.test(rest)
  }
}

/** Reads one digit or more, and says how many. */
function* readDigits(cursor: Cursor, digits: Digits): Work<number> {
  const start = cursor.offset + cursor.position
  yield* cursor.skipAll(digitRun, (piece) => digits.add(piece))
  const count = cursor.offset + cursor.position - start
  if (count === 0) throw cursor.expected("a digit")
  return count
}

function* readExponent(cursor: Cursor): Work<number> {
  const sign = yield* cursor.skipOneOf("+-")
  const digits = new Digits()
  yield* readDigits(cursor, digits)
  return Number(`${sign}0${digits.kept.slice(0, exponentDigits)}`)
}

/** Reads a number of any length. */
export function* readNumber(cursor: Cursor): Work<number> {
  const sign = yield* cursor.skipOneOf("-")
  const digits = new Digits()
  if (!(yield* cursor.skipOneOf("0"))) yield* readDigits(cursor, digits)
  const decimals = (yield* cursor.skipOneOf(".")) ? yield* readDigits(cursor, digits) : 0
  const exponent = (yield* cursor.skipOneOf("eE")) ? yield* readExponent(cursor) : 0
  return Number(`${sign}0${digits.kept}${digits.isExact ? "" : ".1"}e${exponent + digits.dropped - decimals}`)
}
