// A call to MiniSearch is one step, which no scheduler can split, and it takes longer the more passages match. So the
// index is kept in small parts, and a search takes one step for each.
import * as Effect from "effect/Effect"
import MiniSearch from "minisearch"
import type { Passage } from "./passages.ts"
import { termsOf, wordsOf } from "./words.ts"

/** Searching this many passages for one letter takes a few milliseconds. Smaller parts need more memory. */
const partSize = 500

/** How many of the matching passages a search gives. */
const shown = 5

export interface Hit extends Passage {
  readonly score: number
}

export interface Found {
  readonly terms: ReadonlyArray<string>
  /** How many passages have, for each term, a word that begins with it. */
  readonly count: number
  readonly best: ReadonlyArray<Hit>
}

type Part = MiniSearch<{ readonly id: number; readonly text: string }>

const keysOf = (text: string): Array<string> => wordsOf(text).map(({ key }) => key)

/** MiniSearch's scores cannot be compared between parts. Here a whole word counts most, and each repeat counts less. */
const scoreOf = (terms: ReadonlyArray<string>, text: string): number => {
  const keys = keysOf(text)
  const weightOf = (term: string): number =>
    keys.reduce((sum, key) => (key.startsWith(term) ? sum + (term.length / key.length) ** 2 : sum), 0)
  return terms.reduce((score, term) => score + Math.log1p(weightOf(term)), 0)
}

const join = (a: Found, b: Found): Found => ({
  terms: a.terms,
  count: a.count + b.count,
  best: [...a.best, ...b.best].sort((x, y) => y.score - x.score).slice(0, shown)
})

export class SearchIndex {
  readonly #passages: Array<Passage> = []
  readonly #parts: Array<Part> = []

  get size(): number {
    return this.#passages.length
  }

  add(passage: Passage): void {
    if (this.size % partSize === 0)
      this.#parts.push(new MiniSearch({ fields: ["text"], tokenize: keysOf, processTerm: (key) => key }))
    this.#parts.at(-1)!.add({ id: this.size, text: passage.text })
    this.#passages.push(passage)
  }

  /** Searches what is indexed so far. Run the same effect again, and it skips the full parts that it has seen. */
  search(query: string): Effect.Effect<Found> {
    const terms = termsOf(query)
    const inFullParts = new Map<Part, Found>()
    const searchPart = (part: Part): Found => {
      const found = inFullParts.get(part) ?? this.#searchPart(part, terms)
      if (part.documentCount === partSize) inFullParts.set(part, found)
      return found
    }
    const nothing: Found = { terms, count: 0, best: [] }
    return Effect.suspend(() =>
      Effect.reduce(
        this.#parts,
        () => nothing,
        (found, part) => Effect.sync(() => join(found, searchPart(part)))
      )
    )
  }

  #searchPart(part: Part, terms: Array<string>): Found {
    const results = part.search({ queries: terms, combineWith: "AND" }, { prefix: true, tokenize: (term) => [term] })
    const best = results.slice(0, shown).map(({ id }) => {
      const passage = this.#passages[id as number]!
      return { ...passage, score: scoreOf(terms, passage.text) }
    })
    return { terms, count: results.length, best }
  }
}
