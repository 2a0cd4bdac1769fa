import { comma } from "./chars.ts"
import type { Container } from "./containers.ts"
import { type Cursor, tryParse } from "./cursor.ts"
import { maxDepth } from "./limits.ts"
import type { Origins } from "./origins.ts"
import { type Scan, scan } from "./scan.ts"

/** A comma with what tells it from deeper ones: the indent, and the brackets and first key of the next member. */
const separator = /^,\s*(?:[[{]\s*)*(?:"(?:[^"]*":)?)?/

/** What follows a comma in a map of records: a key that never comes back, then a first field that does. */
const opening = /^,\s*"[^"]*"(:\s*\{\s*"[^"]*":)/

/** Room for two indents and two keys. */
const separatorLength = 128

/** A wrong guess wastes a parse. Each doubles the scans before the next guess, up to this many, which bounds the waste. */
const longestPause = 64

/** A network may bring a text in parts of 1.4 kB. A run of most of one is long enough to learn from. */
const partsPerPiece = 16

const noScan: Scan = { depth: 0, cuts: [], end: 0 }

/**
 * Hands the engine runs of whole members. Members mostly look alike, so it first guesses that a run ends at a comma that
 * looks like the last cut. The guess needs no other check, because a run that ends inside a member is not valid JSON.
 */
export class Runs {
  readonly #cursor: Cursor
  readonly #origins: Origins | undefined
  /** Kept while the parser goes down into a large member, so that no level scans the same text again. */
  #scan = noScan
  /** The parser reads a rejected run token by token, to find the fault. */
  #rejectedUntil = 0
  /** The cursor's offset, from which those two count. */
  #offset = 0
  #scanned = 0
  #pause = 0
  #nextPause = 1

  constructor(cursor: Cursor, origins: Origins | undefined) {
    this.#origins = origins
    this.#cursor = cursor
  }

  /** A number that grows with the characters parsed and scanned. */
  get effort(): number {
    return this.#cursor.offset + this.#cursor.position + this.#scanned
  }

  /** Adds the next members to a container and moves past them, if it can. The cursor is at a member's first character. */
  take(container: Container, depth: number): boolean {
    const { isPartial, offset, pieceLength, position, text } = this.#cursor
    if (offset !== this.#offset) {
      this.#offset = offset
      this.#scan = noScan
      this.#rejectedUntil = 0
    }
    if (position < this.#rejectedUntil) return false
    if (position >= this.#scan.end) {
      if (this.#guess(container, depth)) return true
      this.#scan = scan(text, position, depth, pieceLength)
      this.#scanned += this.#scan.end - position
    }
    const cut = this.#scan.cuts[depth - this.#scan.depth] ?? 0
    if (cut <= position) return false
    if (!this.#parse(container, cut)) {
      this.#rejectedUntil = cut
      return false
    }
    const isLong = cut - position >= (isPartial ? pieceLength / partsPerPiece : pieceLength)
    if (isLong && text.charCodeAt(cut) === comma) this.#learn(container, cut)
    return true
  }

  #learn(container: Container, cut: number): void {
    const { isPartial, text } = this.#cursor
    // At the end of a part, too little of the separator may have come.
    if (isPartial && cut + separatorLength > text.length) return
    const before = '"]}'.includes(text[cut - 1]!) ? text[cut - 1]! : ""
    const next = text.slice(cut, cut + separatorLength)
    const after = separator.exec(next)![0]
    if (!container.isArray) container.opening = opening.exec(next)?.[1] ?? ""
    // An object's own keys never come back.
    container.separator = before + (container.isArray ? after : after.replace(/".*/, '"'))
  }

  #guess(container: Container, depth: number): boolean {
    const { isPartial, pieceLength, position, text } = this.#cursor
    const { separator } = container
    if (separator === "" || depth + pieceLength / 2 > maxDepth || this.#pause-- > 0) return false
    const piece = text.slice(position, position + pieceLength)
    const record = container.isArray ? -1 : piece.lastIndexOf(container.opening)
    const index = piece.lastIndexOf(separator, record < 0 ? piece.length : record)
    // The last member of a part is nearly always cut short, which says nothing against the separator.
    if (index <= 0 && isPartial && piece.length < pieceLength) return false
    if (index > 0 && this.#parse(container, position + index + separator.indexOf(","))) {
      this.#nextPause = Math.max(1, this.#nextPause - 1)
      return true
    }
    this.#pause = this.#nextPause
    this.#nextPause = Math.min(longestPause, 2 * this.#nextPause)
    return false
  }

  #parse(container: Container, cut: number): boolean {
    const run = this.#cursor.text.slice(this.#cursor.position, cut)
    const members = tryParse(container.isArray ? `[${run}]` : `{${run}}`)
    if (members === undefined) return false
    this.#origins?.addRun(run, members)
    container.addAll(members)
    this.#cursor.position = cut
    return true
  }
}
