import { comma } from "./chars.ts"
import type { Container } from "./containers.ts"
import { type Cursor, tryParse } from "./cursor.ts"
import { byBraces, bySeparator, Guesser, learnSeparator, separatorLength } from "./guess.ts"
import { maxDepth } from "./limits.ts"
import type { Origins } from "./origins.ts"
import { type Scan, scan } from "./scan.ts"

/** A network may bring a text in parts of 1.4 kB. A run of most of one is long enough to learn from. */
const partsPerPiece = 16

const noScan: Scan = { depth: 0, cuts: [], end: 0 }

/**
 * Hands the engine runs of whole members. A scan takes about half as long as the engine, so it first guesses where a run
 * ends. A guess needs no other check, because a run that ends inside a member is not valid JSON.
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
  readonly #guessers = [new Guesser(bySeparator), new Guesser(byBraces)]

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
    if (!isPartial || cut + separatorLength <= text.length) learnSeparator(container, text, cut)
  }

  #guess(container: Container, depth: number): boolean {
    const { pieceLength, position, text } = this.#cursor
    if (container.separator === "" || depth + pieceLength / 2 > maxDepth) return false
    const piece = text.slice(position, position + pieceLength)
    const accept = (index: number): boolean => this.#parse(container, position + index)
    return this.#guessers.some((guesser) => guesser.attempt(container, piece, accept))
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
