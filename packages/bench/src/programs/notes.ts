/** A table of notes, the job that rewrites it page by page, and the query that a request makes. */
import * as Arr from "effect/Array"
import * as Effect from "effect/Effect"
import type { SqlClient } from "effect/sql/SqlClient"
import type { SqlError } from "effect/sql/SqlError"

export type Note = { readonly id: number; readonly body: string }

/** With steps of 0.05 ms, one pass is a second of work. */
export const noteCount = 20_000

/** A usual batch: 10 ms of work between a read and a write. */
const pageSize = 200

const original = (id: number): Note => ({ id, body: `note ${id}, which has about as many words as a short comment` })

export const rewritten = ({ body, id }: Note): Note => ({ id, body: body.toUpperCase() })

export const createNotes = Effect.fnUntraced(function* (sql: SqlClient) {
  yield* sql`DROP TABLE IF EXISTS notes`
  yield* sql`DROP TABLE IF EXISTS progress`
  yield* sql`CREATE TABLE notes (id INTEGER PRIMARY KEY, body TEXT NOT NULL)`
  yield* sql`CREATE TABLE progress (next_id INTEGER NOT NULL)`
  yield* sql`INSERT INTO progress VALUES (0)`
  for (let first = 0; first < noteCount; first += pageSize) {
    yield* sql`INSERT INTO notes ${sql.insert(Arr.makeBy(pageSize, (index) => original(first + index)))}`
  }
  yield* sql`ANALYZE notes`
})

export const readNote = (sql: SqlClient, id: number): Effect.Effect<unknown, SqlError> =>
  sql`SELECT id, body FROM notes WHERE id = ${id}`

/** Reads a page, transforms each note, and writes the page and the job's place in one transaction. */
export const rewriteNotes = Effect.fnUntraced(function* (
  sql: SqlClient,
  transform: (note: Note) => Effect.Effect<Note>
) {
  for (let first = 0; first < noteCount; first += pageSize) {
    const page = yield* sql<Note>`SELECT id, body FROM notes WHERE id >= ${first} ORDER BY id LIMIT ${pageSize}`
    if (!Arr.isReadonlyArrayNonEmpty(page)) return
    const notes = yield* Effect.forEach(page, transform)
    yield* sql.withTransaction(
      Effect.andThen(
        sql`INSERT INTO notes ${sql.insert(notes)} ON CONFLICT (id) DO UPDATE SET body = excluded.body`,
        sql`UPDATE progress SET next_id = ${first + pageSize}`
      )
    )
  }
})

/** How many notes are not as a finished job leaves them. */
export const countWrongNotes = (sql: SqlClient): Effect.Effect<number, SqlError> =>
  Effect.map(
    sql<Note>`SELECT id, body FROM notes`,
    (notes) => noteCount - notes.filter(({ body, id }) => body === rewritten(original(id)).body).length
  )
