import type { Pace, Work } from "../sliced.ts"
import { JsonError } from "./error.ts"

/** Thrown at the first fault in a text. Its line takes time to find, so it becomes a `JsonError` later. */
export class Fault {
  readonly problem: string
  readonly position: number

  constructor(problem: string, position: number) {
    this.problem = problem
    this.position = position
  }
}

/** The engine's value for a text, or `undefined` if it rejects it. Its message is no use: each engine has its own. */
export const tryParse = (text: string): unknown => {
  try {
    return JSON.parse(text)
  } catch {
    return undefined
  }
}

const describe = (code: number | undefined): string => {
  if (code === undefined) return "the end of the text"
  const isVisible = code > 0x20 && code < 0x7f
  return isVisible ? `'${String.fromCharCode(code)}'` : `U+${code.toString(16).toUpperCase().padStart(4, "0")}`
}

/** A place in the text that is being parsed. */
export class Cursor {
  readonly pace: Pace
  readonly text: string
  readonly pieceLength: number
  position: number
  readonly #start: number

  constructor(pace: Pace, text: string, pieceLength: number) {
    this.pace = pace
    this.text = text
    this.pieceLength = pieceLength
    this.#start = text.startsWith("\uFEFF") ? 1 : 0
    this.position = this.#start
  }

  /** The code of the next character, or -1 at the end. */
  peek(): number {
    return this.position < this.text.length ? this.text.charCodeAt(this.position) : -1
  }

  /** Where a run of characters ends, however long it is. `run` is a sticky pattern that also matches nothing. */
  *endOf(run: RegExp, from: number): Work<number> {
    for (;;) {
      run.lastIndex = 0
      run.test(this.text.slice(from, from + this.pieceLength))
      from += run.lastIndex
      if (run.lastIndex < this.pieceLength) return from
      if (this.pace.slice.check() === 0) yield
    }
  }

  expected(what: string, position: number = this.position): Fault {
    return new Fault(`Expected ${what} but found ${describe(this.text.codePointAt(position))}`, position)
  }

  /** Adds the line and the column, which count from 1 and leave out a byte-order mark, as an editor's do. */
  *explain({ position, problem }: Fault): Work<JsonError> {
    let line = 1
    let lineStart = this.#start
    for (let from = 0; from < position; from += this.pieceLength) {
      const piece = this.text.slice(from, Math.min(position, from + this.pieceLength))
      for (let index = piece.indexOf("\n"); index >= 0; index = piece.indexOf("\n", index + 1)) {
        line++
        lineStart = from + index + 1
      }
      if (this.pace.slice.check() === 0) yield
    }
    const message = `${problem} at line ${line}, column ${position - lineStart + 1} (position ${position})`
    return new JsonError({ message, position })
  }
}
