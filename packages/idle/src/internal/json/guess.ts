/** Quick ways to find a comma between two members of a container. Each may be wrong. */
import { comma } from "./chars.ts"
import type { Container } from "./containers.ts"

/** Gives the index of a late comma in a piece that starts with a member, or 0. */
type Guess = (container: Container, piece: string) => number

/** A comma with what tells it from deeper ones: the indent, and the brackets and first key of the next member. */
const separator = /^,\s*(?:[[{]\s*)*(?:"(?:[^"]*":)?)?/

/** What follows a comma in a map of records: a key that never comes back, then a first field that does. */
const opening = /^,\s*"[^"]*"(:\s*\{\s*"[^"]*":)/

/** Room for two indents and two keys. */
export const separatorLength = 128

/** Notes what the text looks like around a comma that is known to be between two members. */
export const learnSeparator = (container: Container, text: string, cut: number): void => {
  const before = '"]}'.includes(text[cut - 1]!) ? text[cut - 1]! : ""
  const next = text.slice(cut, cut + separatorLength)
  const after = separator.exec(next)![0]
  if (!container.isArray) container.opening = opening.exec(next)?.[1] ?? ""
  // An object's own keys never come back.
  container.separator = before + (container.isArray ? after : after.replace(/".*/, '"'))
}

/** Members mostly look alike, so a comma that looks like the last cut is likely to be one. */
export const bySeparator: Guess = (container, piece) => {
  const record = container.isArray ? -1 : piece.lastIndexOf(container.opening)
  const index = piece.lastIndexOf(container.separator, record < 0 ? piece.length : record)
  return index > 0 ? index + container.separator.indexOf(",") : 0
}

/** In a tree every level looks alike. This counts braces, also those in strings, in a quarter of a scan's time. */
export const byBraces: Guess = (container, piece) => {
  if (!container.separator.startsWith("}")) return 0
  let cut = 0
  let level = 0
  let open = piece.indexOf("{")
  for (let close = piece.indexOf("}"); close >= 0 && level >= 0; close = piece.indexOf("}", close + 1)) {
    for (; open >= 0 && open < close; open = piece.indexOf("{", open + 1)) level++
    level--
    if (level === 0 && piece.charCodeAt(close + 1) === comma) cut = close + 1
  }
  return cut
}

/** A wrong guess wastes a parse. Each doubles the turns that its guesser misses, up to this many, which bounds the waste. */
const longestPause = 64

/** Guesses less often, the more often it is wrong. */
export class Guesser {
  readonly #guess: Guess
  #pause = 0
  #nextPause = 1

  constructor(guess: Guess) {
    this.#guess = guess
  }

  /** Offers a guess to `accept` if it is its turn, and says whether that took it. */
  attempt(container: Container, piece: string, accept: (index: number) => boolean): boolean {
    if (this.#pause > 0) {
      this.#pause--
      return false
    }
    const index = this.#guess(container, piece)
    if (index === 0) return false
    if (accept(index)) {
      this.#nextPause = Math.max(1, this.#nextPause - 1)
      return true
    }
    this.#pause = this.#nextPause
    this.#nextPause = Math.min(longestPause, 2 * this.#nextPause)
    return false
  }
}
