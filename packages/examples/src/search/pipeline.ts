// From a document to its passages: parse, decode each field with Schema, and gather neighbours.
import * as IdleJson from "effect-idle/IdleJson"
import { paced } from "effect-idle/IdleStream"
import * as Effect from "effect/Effect"
import { identity } from "effect/Function"
import * as Option from "effect/Option"
import * as Schema from "effect/Schema"
import * as Stream from "effect/Stream"
import type { Document } from "./corpus.ts"
import { type Field, fieldsOf } from "./fields.ts"
import { type Passage, passageLength, passagesOf } from "./passages.ts"

/** The two steps that no scheduler can split. */
export interface Steps {
  readonly parse: (text: string) => Effect.Effect<unknown, IdleJson.JsonError>
  readonly pace: <A, E>(stream: Stream.Stream<A, E>) => Stream.Stream<A, E>
}

export const sliced: Steps = { parse: IdleJson.parse, pace: paced }

/** The pipeline as it would be with no effect-idle, for documents that are known to be valid. */
export const blocking: Steps = { parse: (text) => Effect.sync(() => JSON.parse(text) as unknown), pace: identity }

/** A stream takes a whole chunk from an iterator in one step. This many take well under a slice to make. */
const chunkSize = 128

/** What can be searched for: a string, or a number as it is written. */
const decodeWords = Schema.decodeUnknownOption(Schema.Union([Schema.Trim, Schema.flip(Schema.FiniteFromString)]))

const textOf = ({ key, value }: Field): string => `${key} ${Option.getOrElse(decodeWords(value), () => "")}`.trim()

function* linesOf(text: string): Generator<{ readonly line: number; readonly text: string }> {
  let line = 0
  for (const match of text.matchAll(/([^\r\n]*)(?:\r\n?|\n|$)/g)) yield { line: ++line, text: match[1]! }
}

/** The parser saw one line alone, so its own idea of the place is replaced. */
const onLine = (line: number, { message, position = 0 }: IdleJson.JsonError): IdleJson.JsonError =>
  new IdleJson.JsonError({ message: message.replace(/ at line .*/, ` at line ${line}, column ${position + 1}`) })

const fields = ({ format, text }: Document, { parse }: Steps): Stream.Stream<Field, IdleJson.JsonError> => {
  const read = (json: string, path: string): Stream.Stream<Field, IdleJson.JsonError> =>
    Stream.unwrap(Effect.map(parse(json), (value) => Stream.fromIterable(fieldsOf(value, path), { chunkSize })))
  if (format === "json") return read(text, "")
  return Stream.suspend(() => Stream.fromIterable(linesOf(text), { chunkSize })).pipe(
    Stream.filter((row) => row.text.trim() !== ""),
    Stream.flatMap((row) => Stream.mapError(read(row.text, `/${row.line}`), (error) => onLine(row.line, error)))
  )
}

/** The passage that is being gathered. `count` makes its id unique. */
interface Draft {
  readonly count: number
  readonly path: string
  readonly text: string
}

/** Joins the neighbouring fields of one array or object, while they fit in a passage. */
const gather = <E>(file: string, stream: Stream.Stream<Field, E>): Stream.Stream<Passage, E> => {
  const finish = ({ count, path, text }: Draft): Array<Passage> =>
    text === "" ? [] : [{ id: `${file}#${count}${path}`, file, text }]
  const add = (draft: Draft, field: Field): readonly [Draft, Array<Passage>] => {
    const text = textOf(field)
    if (text === "") return [draft, []]
    return draft.text !== "" && field.path === draft.path && draft.text.length + text.length < passageLength
      ? [{ ...draft, text: `${draft.text}\n${text}` }, []]
      : [{ count: draft.count + 1, path: field.path, text }, finish(draft)]
  }
  return Stream.mapAccum(stream, (): Draft => ({ count: 0, path: "", text: "" }), add, { onHalt: finish })
}

export const passages = (document: Document, steps: Steps): Stream.Stream<Passage, IdleJson.JsonError> =>
  document.format === "text"
    ? steps.pace(Stream.suspend(() => Stream.fromIterable(passagesOf(document.file, document.text), { chunkSize })))
    : gather(document.file, steps.pace(fields(document, steps)))

/** A run with no index. It sets the broken documents aside, so that none is half indexed, and counts the passages. */
export const survey = Effect.fnUntraced(function* (all: ReadonlyArray<Document>) {
  const documents: Array<Document> = []
  const problems: Array<string> = []
  let total = 0
  for (const document of all) {
    yield* Effect.match(Stream.runCount(passages(document, sliced)), {
      onFailure: (error) => problems.push(`Skipped ${document.file}: ${error.message}`),
      onSuccess: (count) => {
        documents.push(document)
        total += count
      }
    })
  }
  return { documents, problems, total }
})
