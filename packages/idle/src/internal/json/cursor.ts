import type { Pace, Work } from "../work/sliced.ts"
import { headLength, mayBeWide, wideEncodingOf } from "./encoding.ts"
import { JsonError } from "./error.ts"
import { LongString } from "./longString.ts"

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

/** Waits for the next part of a text, which is never empty and never ends inside a surrogate pair. At the end, gives "". */
export type NextPart = () => Work<string>

/** A place in the text that is being parsed. If the text comes in parts, it holds one part, and positions count from there. */
export class Cursor {
  readonly pace: Pace
  readonly pieceLength: number
  text: string
  position = 0
  /** How many characters came before `text`. */
  offset = 0
  #nextPart: NextPart | undefined
  /** The last line that has been counted, and where it starts in the whole text. */
  #line = 1
  #lineStart = 0
  /** The first characters of the whole text. */
  #head: string
  /** While a token's source is being kept: where it starts in `text`, and what earlier parts held of it. */
  #tokenStart: number | undefined
  #tokenSoFar: LongString | undefined

  constructor(pace: Pace, text: string, pieceLength: number, nextPart?: NextPart) {
    this.pace = pace
    this.text = text
    this.pieceLength = pieceLength
    this.#nextPart = nextPart
    this.#head = text.slice(0, headLength)
  }

  /** Whether more may follow `text`. */
  get isPartial(): boolean {
    return this.#nextPart !== undefined
  }

  /** The code of the next character, or -1 at the end of `text`. */
  peek(): number {
    return this.position < this.text.length ? this.text.charCodeAt(this.position) : -1
  }

  /** Drops what has been read, and adds the next part. Says whether there was one. */
  *extend(): Work<boolean> {
    const part = this.#nextPart ? yield* this.#nextPart() : ""
    if (part === "") {
      this.#nextPart = undefined
      return false
    }
    if (this.#head.length < headLength) this.#head += part.slice(0, headLength)
    if (this.#tokenStart !== undefined) this.#keepToken()
    this.#countLines(0, this.position)
    this.text = this.text.slice(this.position) + part
    this.offset += this.position
    this.position = 0
    return true
  }

  /** Starts to keep the text that is read, across parts. */
  startToken(): void {
    this.#tokenStart = this.position
  }

  /** The text that has been read since `startToken`. */
  endToken(): string {
    const token = this.#keepToken().end()
    this.#tokenStart = undefined
    this.#tokenSoFar = undefined
    if (token === undefined) throw this.tooLong()
    return token
  }

  #keepToken(): LongString {
    this.#tokenSoFar ??= new LongString()
    if (!this.#tokenSoFar.add(this.text.slice(this.#tokenStart, this.position))) throw this.tooLong()
    this.#tokenStart = 0
    return this.#tokenSoFar
  }

  /** Moves past the next character if it is one of these, and gives it. Otherwise gives "". */
  *skipOneOf(characters: string): Work<string> {
    if (this.peek() < 0) yield* this.extend()
    const next = this.text[this.position]
    if (next === undefined || !characters.includes(next)) return ""
    this.position++
    return next
  }

  /** Moves past a run of characters, however long it is. `run` is a sticky pattern that also matches nothing. */
  *skipAll(run: RegExp, onPiece?: (piece: string) => void): Work<void> {
    while (this.peek() >= 0 || (yield* this.extend())) {
      const piece = this.text.slice(this.position, this.position + this.pieceLength)
      run.lastIndex = 0
      run.test(piece)
      const length = run.lastIndex
      this.position += length
      onPiece?.(piece.slice(0, length))
      if (length < piece.length) return
      if (this.pace.slice.check() === 0) yield
    }
  }

  *skipByteOrderMark(): Work<void> {
    if (yield* this.skipOneOf("\uFEFF")) this.#lineStart = 1
  }

  expected(what: string, position: number = this.position): Fault {
    return new Fault(`Expected ${what} but found ${describe(this.text.codePointAt(position))}`, position)
  }

  tooLong(): Fault {
    return new Fault("A value is longer than the engine's longest string", this.position)
  }

  /** Adds the line and the column, which count from 1 and leave out a byte-order mark, as an editor's do. */
  *explain(fault: Fault): Work<JsonError> {
    for (let from = 0; from < fault.position; from += this.pieceLength) {
      this.#countLines(from, Math.min(fault.position, from + this.pieceLength))
      if (this.pace.slice.check() === 0) yield
    }
    const position = this.offset + fault.position
    const column = position - this.#lineStart + 1
    const message = `${fault.problem} at line ${this.#line}, column ${column} (position ${position})`
    const encoding = mayBeWide(position, this.text.charAt(fault.position)) ? yield* this.#wideEncoding() : undefined
    const advice = encoding ? `. The text looks like ${encoding}: convert it to UTF-8` : ""
    return new JsonError({ message: message + advice, position })
  }

  *#wideEncoding(): Work<string | undefined> {
    let hasMore = true
    while (hasMore && this.#head.length < headLength) hasMore = yield* this.extend()
    return wideEncodingOf(this.#head)
  }

  #countLines(from: number, to: number): void {
    const piece = this.text.slice(from, to)
    for (let index = piece.indexOf("\n"); index >= 0; index = piece.indexOf("\n", index + 1)) {
      this.#line++
      this.#lineStart = this.offset + from + index + 1
    }
  }
}
