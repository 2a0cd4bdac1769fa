// The one way to split text into words. It serves the index, the query and the highlighting.

/** Where something is in a text. */
export interface Place {
  readonly start: number
  readonly end: number
}

export interface Word extends Place {
  /** Its letters, with no case and no accents, so that "cafe" finds "Café". */
  readonly key: string
}

/** A letter of a script that has no spaces between its words. */
const unspaced = String.raw`[[\p{scx=Han}\p{scx=Hira}\p{scx=Kana}\p{sc=Thai}\p{sc=Lao}\p{sc=Khmer}\p{sc=Myanmar}]&&\p{L}]`
const character = String.raw`${unspaced}\p{M}*`

/**
 * A word is a run of letters and digits. In Chinese, Japanese or Thai, it is each character with the next one, which
 * finds any part of a sentence. `Intl.Segmenter` would keep "Effect.gen" whole, and cut a query unlike the text around it.
 */
const word = new RegExp(String.raw`${character}(?=(${character})?)|[[\p{L}\p{N}\p{M}]--${unspaced}]+`, "gv")
const firstCharacter = new RegExp(`^${character}`, "v")

const accents = /[\u0300-\u036f]/g

/** Upper case also makes "ß" equal to "ss", and "ς" to "σ". */
const keyOf = (letters: string): string => letters.normalize("NFKD").replace(accents, "").normalize().toUpperCase()

export const wordsOf = (text: string): Array<Word> =>
  Array.from(text.matchAll(word), (match) => {
    const letters = match[0] + (match[1] ?? "")
    return { key: keyOf(letters), start: match.index, end: match.index + letters.length }
  }).filter(({ key }) => key !== "")

/** The keys that a query asks for, each once. A last character adds nothing to the pair that it is in. */
export const termsOf = (query: string): Array<string> => {
  const words = wordsOf(query).filter(({ end }, index, all) => end !== all[index - 1]?.end)
  return [...new Set(words.map(({ key }) => key))]
}

/** The places of the words that begin with a term, in order. Those that overlap are joined. */
export const placesOf = (terms: ReadonlyArray<string>, text: string): Array<Place> => {
  const places: Array<Place> = []
  for (const { end, key, start } of wordsOf(text)) {
    if (!terms.some((term) => key.startsWith(term))) continue
    // A term of one character has matched only the first of a pair.
    const half = terms.includes(key) ? undefined : firstCharacter.exec(text.slice(start, end))?.[0]
    const overlapped = start < (places.at(-1)?.end ?? 0) ? places.pop() : undefined
    places.push({ start: overlapped?.start ?? start, end: half ? start + half.length : end })
  }
  return places
}
