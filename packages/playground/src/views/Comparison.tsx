import { useAtomSet, useAtomValue } from "@effect/atom-react/Hooks"
import type { ReactNode } from "react"
import { compare, comparison, type Comparison as Known } from "../state/comparison.ts"
import { sampleFile } from "../state/sample.ts"
import { FileButton } from "./FileButton.tsx"
import { millis, size } from "../format.ts"
import { Problems } from "./Problems.tsx"

/** Three frames: a freeze that is shorter is hard to see. */
const feltMillis = 50

const Results = ({ known: { blocking, file, idle, summary } }: { readonly known: Known }): ReactNode => {
  const longest = Math.max(feltMillis, idle?.freezeMillis ?? 0, blocking?.freezeMillis ?? 0)
  const rows = [
    ["In idle time", "IdleJson.parse", idle],
    ["Blocking", "JSON.parse", blocking]
  ] as const
  return (
    <>
      <p id="file" role="status">
        <b>{file.name}</b>, {size(file.size)}: {summary ?? "working…"}
        {blocking && blocking.totalMillis < feltMillis && ". It is too small to freeze the page, so try a larger one."}
      </p>
      <table className="comparison">
        <thead>
          <tr>
            <th>Parsed</th>
            <th colSpan={2}>Longest freeze (a frame is 17 ms)</th>
            <th>Total time</th>
          </tr>
        </thead>
        <tbody>
          {rows.map(([label, call, timing]) => (
            <tr key={call}>
              <td>
                {label} <code className="muted">{call}</code>
              </td>
              <td className={timing && timing.freezeMillis > feltMillis ? "bad" : "good"}>
                {millis(timing?.freezeMillis)}
              </td>
              <td className={timing && timing.freezeMillis > feltMillis ? "bad" : "good"}>
                <div className="bar" style={{ width: `${(100 * (timing?.freezeMillis ?? 0)) / longest}%` }} />
              </td>
              <td>{millis(timing?.totalMillis)}</td>
            </tr>
          ))}
        </tbody>
      </table>
      {idle && idle.freezeMillis > feltMillis && (
        <p className="muted">No scheduler can split garbage collection, or keep other programs off the processor.</p>
      )}
    </>
  )
}

export const Comparison = (): ReactNode => {
  const known = useAtomValue(comparison)
  const run = useAtomSet(compare)
  return (
    <section id="json" aria-labelledby="json-title">
      <div className="row">
        <h2 id="json-title">Parse JSON both ways</h2>
        {known?.blocking && <button onClick={() => run(known.file)}>Compare again</button>}
        <button onClick={() => run(sampleFile())}>Try a sample</button>
        <FileButton className="primary" onFiles={([file]) => run(file!)}>
          Your file…
        </FileButton>
      </div>
      {known === undefined ? (
        <p className="muted">
          Choose or drop a <code>.json</code> file; 10 MB or more shows the difference well. It stays in this page.
          Indexing pauses meanwhile.
        </p>
      ) : (
        <Results known={known} />
      )}
      <Problems use="json" />
    </section>
  )
}
