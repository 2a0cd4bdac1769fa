import { useAtom, useAtomValue } from "@effect/atom-react/Hooks"
import * as AsyncResult from "effect/reactivity/AsyncResult"
import type { ReactNode } from "react"
import { currentRun } from "../state/indexing.ts"
import { answer, query } from "../state/search.ts"
import { excerptOf } from "./excerpt.ts"
import { count } from "../format.ts"

const Results = ({ asked }: { readonly asked: string }): ReactNode => {
  const found = AsyncResult.getOrElse(useAtomValue(answer), () => undefined)
  const hasIndex = useAtomValue(currentRun) !== undefined
  // The last answer stays in view until the next one is there.
  const isCurrent = found?.query === asked
  return (
    <>
      <p id="matches" className="muted" role="status">
        {asked.trim() === "" || !hasIndex
          ? "Results come from what is indexed so far, and follow the index as it grows."
          : isCurrent
            ? count(found.count, "matching passage")
            : "Searching…"}
      </p>
      <ol className="results" aria-busy={!isCurrent}>
        {found?.best.map(({ file, text }, rank) => (
          <li key={rank}>
            <b>{file}</b>
            <p>
              {excerptOf(found.terms, text).map((piece, index) =>
                piece.isMatch ? <mark key={index}>{piece.text}</mark> : piece.text
              )}
            </p>
          </li>
        ))}
      </ol>
    </>
  )
}

export const Search = (): ReactNode => {
  const [asked, ask] = useAtom(query)
  return (
    <section className="search">
      <div className="row">
        <h2>
          <label htmlFor="query">Search</label>
        </h2>
        <input
          id="query"
          type="search"
          placeholder="Try: interrupt fiber"
          autoComplete="off"
          spellCheck={false}
          maxLength={100}
          value={asked}
          onChange={({ target }) => ask(target.value)}
        />
      </div>
      <Results asked={asked} />
    </section>
  )
}
