import { type ReactNode, useDeferredValue, useMemo, useState } from "react"
import { useIndexing, useTime } from "./hooks.ts"

const shown = 5

/** The text around the first match, with the matching words marked. */
const Excerpt = ({ terms, text }: { readonly text: string; readonly terms: ReadonlyArray<string> }): ReactNode => {
  const words = text.split(/([\p{L}\p{N}]+)/u)
  const matches = (word: string): boolean => terms.includes(word.toLowerCase())
  return words
    .slice(Math.max(0, words.findIndex(matches) - 10))
    .map((word, index) => (matches(word) ? <mark key={index}>{word}</mark> : word))
}

const Results = ({ query }: { readonly query: string }): ReactNode => {
  useTime(1000)
  const state = useIndexing()
  // Searching is foreground work, so a growing index is searched again only a few times.
  const stage = Math.floor(4 * (state?.progress ?? 0))
  const hits = useMemo(
    () => state?.index.search(query, { combineWith: "AND", prefix: (term) => term.length > 3 }) ?? [],
    [state, query, stage]
  )
  return (
    <>
      <p className="muted" role="status">
        {query.trim() === ""
          ? "Results come from what is indexed so far."
          : `Matching passages: ${hits.length.toLocaleString("en")}`}
      </p>
      <ol className="results">
        {hits.slice(0, shown).map((hit) => (
          <li key={hit.id as string}>
            <b>{hit["file"]}</b>
            <p>
              <Excerpt text={hit["text"] as string} terms={hit.terms} />
            </p>
          </li>
        ))}
      </ol>
    </>
  )
}

export const Search = (): ReactNode => {
  const [query, setQuery] = useState("")
  return (
    <section>
      <h2>
        <label htmlFor="query">Search</label>
      </h2>
      <input
        id="query"
        type="search"
        placeholder="Try: interrupt fiber"
        autoComplete="off"
        value={query}
        onChange={({ target }) => setQuery(target.value)}
      />
      <Results query={useDeferredValue(query)} />
    </section>
  )
}
