/** The events' table. */
import { forEach, withoutIdleScheduler } from "effect-idle"
import type { NonEmptyArray } from "effect/Array"
import * as Effect from "effect/Effect"
import * as Metric from "effect/Metric"
import * as Schedule from "effect/Schedule"
import * as Schema from "effect/Schema"
import { SqlClient } from "effect/sql/SqlClient"
import { createHash } from "node:crypto"

export const Event = Schema.Struct({ id: Schema.NonEmptyString, user: Schema.String, name: Schema.NonEmptyString })
export type Event = typeof Event.Type

const written = Metric.counter("events_written", { description: "Events in batches that were written" })
const failedWrites = Metric.counter("events_failed_writes", { description: "Attempts to write a batch that failed" })

export const createTable = Effect.gen(function* () {
  const sql = yield* SqlClient
  yield* sql`CREATE TABLE IF NOT EXISTS events (id TEXT PRIMARY KEY, user TEXT NOT NULL, name TEXT NOT NULL)`
})

/** Users are stored under a pseudonym. */
const toRow = (event: Event): Event => ({
  ...event,
  user: createHash("sha256").update(event.user).digest("hex")
})

/** From 10 ms, doubling up to a second. */
const backoff = Schedule.min([Schedule.exponential("10 millis"), Schedule.spaced("1 second")])

/**
 * Writes a batch, and tries again for as long as the database is only busy. Meanwhile the queue fills, and holds the
 * clients back. An event that is sent or written twice is stored once.
 */
export const writeBatch = Effect.fn("writeBatch")(function* (events: NonEmptyArray<Event>) {
  const sql = yield* SqlClient
  const rows = yield* forEach(events, (event) => Effect.sync(() => toRow(event)))
  // The statement takes the only connection, which must not be held while the job waits for idle time.
  yield* withoutIdleScheduler(sql`INSERT OR IGNORE INTO events ${sql.insert(rows)}`).pipe(
    Effect.tapError(() => Metric.update(failedWrites, 1)),
    Effect.retry({ schedule: backoff, while: (error) => error.isRetryable })
  )
  yield* Metric.update(written, events.length)
})
