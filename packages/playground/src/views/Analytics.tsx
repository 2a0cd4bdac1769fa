import { useAtomMount, useAtomSet, useAtomValue } from "@effect/atom-react/Hooks"
import { type ReactNode, useState } from "react"
import { liveFibers, session, track } from "../state/analytics.ts"
import { delivery } from "../state/outbox.ts"
import { count, millis } from "../format.ts"

const Panel = (): ReactNode => {
  useAtomMount(session)
  const queue = useAtomSet(track)
  return (
    <>
      <button onClick={() => queue({ name: "click", count: 1 })}>Queue an event</button>
      <button onClick={() => queue({ name: "burst", count: 500 })}>Queue 500</button>
    </>
  )
}

export const Analytics = (): ReactNode => {
  const [mounted, setMounted] = useState(true)
  const { batches, leftOver, problem, sent, waiting } = useAtomValue(delivery)
  return (
    <section id="analytics" aria-labelledby="analytics-title">
      <div className="row">
        <h2 id="analytics-title">Analytics</h2>
        {mounted && <Panel />}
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
        Events wait behind the indexing, and go at once when you hide the tab or unmount the panel. They count as sent
        when the server has accepted them.
      </p>
      <p id="counts">
        Waiting: <b>{waiting}</b> · Sent: <b>{sent}</b> · Heartbeat fibers: <b>{useAtomValue(liveFibers)}</b>
      </p>
      {leftOver > 0 && (
        <p id="left-over" className="muted">
          Not sent, or not answered, before the page last closed: {count(leftOver, "event")}, queued again.
        </p>
      )}
      {problem && (
        <p role="alert" className="bad">
          {problem} The events stay queued, and are tried again.
        </p>
      )}
      {batches.length > 0 && (
        <table>
          <thead>
            <tr>
              <th>Request's last event</th>
              <th>Events</th>
              <th>Waited</th>
            </tr>
          </thead>
          <tbody>
            {batches.map(({ events, last, waitedMillis }) => (
              <tr key={last.id}>
                <td>{last.name}</td>
                <td>{events}</td>
                <td>{millis(waitedMillis)}</td>
              </tr>
            ))}
          </tbody>
        </table>
      )}
    </section>
  )
}
