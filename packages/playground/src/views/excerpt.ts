import { placesOf } from "@effect-idle/examples/words"

export interface Piece {
  readonly text: string
  readonly isMatch: boolean
}

/** The most characters before the first match, which must be in view on a phone. */
const leadLength = 30

/** A tag, or anything else up to a space. */
const unit = /<[^<>]*>?|[^<>\s]+>*/g

/** The end of a tag whose start is in the passage before. */
const restOfTag = /^[^<]*[^<=-]>/

/** Where to begin so that `first` is in view: on its line, and not inside a word or a tag. */
const startOf = (text: string, first: number): number => {
  const before = text.slice(0, first)
  const earliest = Math.max(first - leadLength, before.lastIndexOf("\n"), restOfTag.exec(before)?.[0].length ?? 0)
  const units = [...before.matchAll(unit)]
  const openTag = units.slice(-1).find(([last]) => /^<[^>]{0,80}$/.test(last))
  return (units.find(({ index }) => index >= earliest) ?? openTag)?.index ?? first
}

/** A passage from shortly before its first match, in pieces. */
export const excerptOf = (terms: ReadonlyArray<string>, text: string): Array<Piece> => {
  const places = placesOf(terms, text)
  let from = startOf(text, places[0]?.start ?? 0)
  const pieces: Array<Piece> = from > 0 ? [{ text: "… ", isMatch: false }] : []
  for (const { end, start } of places) {
    pieces.push({ text: text.slice(from, start), isMatch: false }, { text: text.slice(start, end), isMatch: true })
    from = end
  }
  return [...pieces, { text: text.slice(from), isMatch: false }]
}
