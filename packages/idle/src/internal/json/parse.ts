/**
 * JSON's grammar, token by token. At the start of each member it lets `Runs` hand the engine a piece, so it reads little
 * more than the way into members too large for one, and a piece that the engine rejected.
 */
import type { Progress } from "../work/progress.ts"
import type { Pace, Work } from "../work/sliced.ts"
import { closeArray, closeObject, colon, comma, isDigit, isSpace, openArray, openObject, quote } from "./chars.ts"
import { type Container, OpenArray, OpenObject } from "./containers.ts"
import { Cursor, Fault, tryParse } from "./cursor.ts"
import { maxDepth, trivialLength } from "./limits.ts"
import type { Origins } from "./origins.ts"
import { readNumber } from "./readNumber.ts"
import { readString } from "./readString.ts"
import { Runs } from "./runs.ts"

/** What may come next. A `first` member may also be the closing bracket. */
type Expecting = "value" | "first" | "member" | "colon" | "separator"

const spaces = /[ \n\r\t]*/y

function* readLiteral(cursor: Cursor): Work<boolean | null> {
  for (const value of [true, false, null]) {
    const word = String(value)
    if (cursor.peek() !== word.charCodeAt(0)) continue
    for (const letter of word) {
      if (!(yield* cursor.skipOneOf(letter))) throw cursor.expected(`'${letter}' of '${word}'`)
    }
    return value
  }
  throw cursor.expected("a value")
}

const readPrimitive = (cursor: Cursor): Work<unknown> => {
  const code = cursor.peek()
  if (code === quote) return readString(cursor)
  return isDigit(code) || code === 0x2d /* - */ ? readNumber(cursor) : readLiteral(cursor)
}

function* readDocument(cursor: Cursor, origins: Origins | undefined): Work<unknown> {
  const { pace } = cursor
  const runs = new Runs(cursor, origins)
  const stack: Array<Container> = []
  let expecting: Expecting = "value"
  for (let checkedAt = 0; ;) {
    // A token is a small step. A run, or a scan that found none, is a large one.
    const isLarge = runs.effort - checkedAt > cursor.pieceLength / 4
    if (isLarge) checkedAt = runs.effort
    if (isLarge ? pace.slice.check() === 0 : !pace.slice.step()) yield

    if (cursor.peek() < 0) yield* cursor.extend()
    if (isSpace(cursor.peek())) yield* cursor.skipAll(spaces)
    const code = cursor.peek()
    const top = stack[stack.length - 1]!
    let value: unknown
    if ((expecting === "first" || expecting === "separator") && code === (top.isArray ? closeArray : closeObject)) {
      cursor.position++
      stack.pop()
      value = top.isArray ? yield* top.close(pace) : top.value
      origins?.close(value)
    } else if (expecting === "separator") {
      if (code !== comma) throw cursor.expected(top.isArray ? "',' or ']'" : "',' or '}'")
      cursor.position++
      expecting = "member"
      continue
    } else if (expecting === "colon") {
      if (code !== colon) throw cursor.expected("':'")
      cursor.position++
      expecting = "value"
      continue
    } else if (expecting !== "value") {
      if (runs.take(top, stack.length)) {
        expecting = "separator"
      } else if (top.isArray) {
        expecting = "value"
      } else {
        if (code !== quote) throw cursor.expected("a key in double quotes")
        top.key = yield* readString(cursor)
        origins?.addKey(top.key)
        expecting = "colon"
      }
      continue
    } else if (code === openArray || code === openObject) {
      if (stack.length === maxDepth) throw new Fault(`Nested deeper than ${maxDepth} levels`, cursor.position)
      cursor.position++
      stack.push(code === openArray ? new OpenArray() : new OpenObject())
      origins?.open(code === openArray)
      expecting = "first"
      continue
    } else {
      if (origins) cursor.startToken()
      value = yield* readPrimitive(cursor)
      origins?.add(value, cursor.endToken())
    }
    if (stack.length === 0) return value
    stack[stack.length - 1]!.add(value)
    expecting = "separator"
  }
}

/** The value of a cursor's text, or a `JsonError`. */
export function* readAll(cursor: Cursor, origins?: Origins): Work<unknown> {
  try {
    yield* cursor.skipByteOrderMark()
    const value = yield* readDocument(cursor, origins)
    yield* cursor.skipAll(spaces)
    if (cursor.peek() >= 0) throw cursor.expected("the end of the text")
    return value
  } catch (thrown) {
    if (!(thrown instanceof Fault)) throw thrown
    return yield* cursor.explain(thrown)
  }
}

/** Calls `report` each time that the work stops. */
export function* reporting<A>(work: Work<A>, report: () => void): Work<A> {
  for (;;) {
    const step = work.next()
    if (step.done) return step.value
    report()
    yield step.value
  }
}

/** The value of a text, or a `JsonError`. It gives the engine about `pieceLength` characters at a time. */
export function* parseInPieces(
  pace: Pace,
  text: string,
  pieceLength: number,
  progress?: Progress,
  origins?: Origins
): Work<unknown> {
  const whole = text.length <= pieceLength ? tryParse(text) : undefined
  if (whole !== undefined) {
    origins?.addRun(text, [whole])
    // A loop over many short texts must not count each as one trivial step.
    if (text.length > trivialLength) pace.slice.doubt()
    return whole
  }
  const cursor = new Cursor(pace, text, pieceLength)
  const work = readAll(cursor, origins)
  return yield* progress ? reporting(work, () => progress.update(cursor.position, text.length)) : work
}
