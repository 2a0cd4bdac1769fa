import { useAtomMount, useAtomSet, useAtomValue } from "@effect/atom-react/Hooks"
import { type ReactNode, useState } from "react"
import { liveFibers, queued, sent, track, tracker } from "../state/analytics.ts"

const Panel = (): ReactNode => {
  useAtomMount(tracker)
  const queue = useAtomSet(track)
  return (
    <div className="row">
      <button onClick={() => queue({ name: "click", count: 1 })}>Queue an event</button>
      <button onClick={() => queue({ name: "burst", count: 500 })}>Queue 500</button>
    </div>
  )
}

export const Analytics = (): ReactNode => {
  const [mounted, setMounted] = useState(true)
  const { batches, total } = useAtomValue(sent)
  return (
    <section aria-labelledby="analytics">
      <div className="row">
        <h2 id="analytics">Analytics</h2>
        <label className="check">
          <input
            type="checkbox"
            name="mounted"
            checked={mounted}
            onChange={({ target }) => setMounted(target.checked)}
          />{" "}
          Mounted
        </label>
      </div>
      <p className="muted">
        Events wait for idle time, behind the indexing. With <code>ensureTasksRun</code>, they are sent at once when you
        hide the tab or unmount the panel.
      </p>
      {mounted && <Panel />}
      <p id="counts">
        Waiting: <b>{Math.max(0, useAtomValue(queued) - total)}</b> · Sent: <b>{total}</b> · Heartbeat fibers:{" "}
        <b>{useAtomValue(liveFibers)}</b>
      </p>
      {batches.length > 0 && (
        <table>
          <thead>
            <tr>
              <th>Beacon's last event</th>
              <th>Events</th>
              <th>Waited</th>
            </tr>
          </thead>
          <tbody>
            {batches.map(({ accepted, events, id, last, waitedMillis }) => (
              <tr key={id}>
                <td>
                  {last}
                  {accepted || " (refused by the browser)"}
                </td>
                <td>{events}</td>
                <td>{waitedMillis.toLocaleString("en")} ms</td>
              </tr>
            ))}
          </tbody>
        </table>
      )}
    </section>
  )
}
