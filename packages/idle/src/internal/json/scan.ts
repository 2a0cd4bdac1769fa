import { maxDepth } from "./limits.ts"

/** Where runs of whole members end, in the containers that were open when a scan stopped. */
export interface Scan {
  /** The depth of the container in which the scan began. */
  readonly depth: number
  /** One position for that container, and one for each that is open inside it. Zero where no member is whole. */
  readonly cuts: ReadonlyArray<number>
  readonly end: number
}

/** How many pieces long a member may be and still go to the engine whole. That is faster, and takes under 1 ms. */
const reach = 3

/** Most strings end within this many characters, and a loop gets there sooner than a call of `indexOf`. */
const shortString = 12

/** The first quote after an index that is not escaped, or the text's length. */
export const closingQuote = (text: string, index: number): number => {
  for (;;) {
    index = text.indexOf('"', index + 1)
    if (index < 0) return text.length
    let before = index - 1
    while (text.charCodeAt(before) === 0x5c) before--
    if ((index - before) % 2 === 1) return index
  }
}

/**
 * Follows brackets, commas and quotes from the start of a member for about one piece. It checks nothing: the engine
 * rejects a run that is cut in the wrong place. The codes are literals because this loop sees every character.
 */
export const scan = (text: string, start: number, depth: number, pieceLength: number): Scan => {
  const window = text.slice(start, start + reach * pieceLength)
  const length = window.length
  const cuts = [0]
  let level = 0
  let index = 0
  for (; index < length; index++) {
    const code = text.charCodeAt(start + index)
    if (code === 0x22 /* " */) {
      const stop = Math.min(length, index + shortString)
      let next = 0
      while (++index < stop) {
        next = text.charCodeAt(start + index)
        if (next === 0x22 || next === 0x5c /* \ */) break
      }
      if (next !== 0x22) index = closingQuote(window, index - 1)
    } else if (code === 0x2c /* , */) {
      cuts[level] = start + index
      if (level === 0 && index >= pieceLength) break
    } else if (code < 0x5b) {
      continue
    } else if (code === 0x5b /* [ */ || code === 0x7b /* { */) {
      if (depth + level >= maxDepth) break
      cuts[++level] = 0
    } else if (code === 0x5d /* ] */ || code === 0x7d /* } */) {
      if (level === 0) {
        cuts[0] = start + index
        break
      }
      cuts[--level] = start + index + 1
    }
  }
  cuts.length = level + 1
  return { depth, cuts, end: start + index }
}
