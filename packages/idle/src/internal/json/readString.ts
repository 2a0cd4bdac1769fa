import type { Work } from "../work/sliced.ts"
import { backslash, isEscaped, quote } from "./chars.ts"
import { type Cursor, type Fault, tryParse } from "./cursor.ts"
import { LongString } from "./longString.ts"

/** The length of `\uXXXX`. A piece must have room for one. */
const longestEscape = 6

/** Most strings end within this many characters. The pattern finds their end faster than the engine can throw. */
const firstPieceLength = 128

// oxlint-disable-next-line no-control-regex
const validContent = /(?:[^"\\\x00-\x1f]+|\\["\\/bfnrt]|\\u[\da-fA-F]{4})*/y

const validPart = (piece: string): string => {
  validContent.lastIndex = 0
  validContent.test(piece)
  return piece.slice(0, validContent.lastIndex)
}

/** The part of a piece that is probably inside the string, with no escape cut in two. */
const likelyPart = (piece: string): string => {
  const end = piece.indexOf('"')
  if (end >= 0 && !isEscaped(piece, end)) return piece.slice(0, end)
  for (let index = piece.length - 1; index > 0 && index > piece.length - longestEscape; index--) {
    if (piece.charCodeAt(index) === backslash) return isEscaped(piece, index) ? piece : piece.slice(0, index)
  }
  return piece
}

const faultAt = (cursor: Cursor): Fault => {
  const { position, text } = cursor
  if (position === text.length) return cursor.expected("a closing quote")
  if (cursor.peek() !== backslash) return cursor.expected("an escape for a control character")
  if (text[position + 1] !== "u") return cursor.expected("an escape character", position + 1)
  const digits = text.slice(position + 2, position + longestEscape).search(/[^\da-fA-F]|$/)
  return cursor.expected("a hexadecimal digit", position + 2 + digits)
}

/** Reads a string of any length from its opening quote. The halves of a surrogate pair meet again in the result. */
export function* readString(cursor: Cursor): Work<string> {
  const length = Math.max(cursor.pieceLength, longestEscape)
  const start = ++cursor.position
  let part = validPart(cursor.text.slice(start, start + Math.min(length, firstPieceLength)))
  const value = new LongString()
  value.add(JSON.parse(`"${part}"`) as string)
  for (cursor.position += part.length; cursor.peek() !== quote; cursor.position += part.length) {
    if (cursor.pace.slice.check() === 0) yield
    const piece = cursor.text.slice(cursor.position, cursor.position + length)
    part = likelyPart(piece)
    const decoded = tryParse(`"${part}"`)
    if (decoded === undefined) part = validPart(piece)
    if (!value.add((decoded ?? JSON.parse(`"${part}"`)) as string)) throw cursor.tooLong()
    if (part !== "") continue
    const mayBeCut = piece === "" || (cursor.peek() === backslash && piece.length < longestEscape)
    if (!mayBeCut || !(yield* cursor.extend())) throw faultAt(cursor)
  }
  const whole = value.end()
  if (whole === undefined) throw cursor.tooLong()
  cursor.position++
  return whole
}
