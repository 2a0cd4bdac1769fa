import { withIdleScheduler } from "effect-idle"
import * as IdleHttp from "effect-idle/IdleHttp"
import * as Effect from "effect/Effect"
import * as FetchHttpClient from "effect/http/FetchHttpClient"
import * as HttpClient from "effect/http/HttpClient"
import * as HttpClientResponse from "effect/http/HttpClientResponse"
import * as Atom from "effect/reactivity/Atom"
import * as Schema from "effect/Schema"
import { type Given, readText } from "./files.ts"
import { indexingGroup } from "./groups.ts"
import { problems } from "./problems.ts"

const Document = Schema.Struct({ name: Schema.String, text: Schema.String })
export type Document = typeof Document.Type

/** A file's index must fit in memory. */
const maxMegabytes = 5

/** Effect's source is 30 MB, which is read, parsed and decoded in slices. Refresh the atom to try again. */
export const builtIn = Atom.make(
  HttpClient.get("/corpus.json").pipe(
    Effect.flatMap(HttpClientResponse.filterStatusOk),
    Effect.flatMap(IdleHttp.schemaBodyJson(Schema.Array(Document))),
    withIdleScheduler({ group: indexingGroup }),
    Effect.provide(FetchHttpClient.layer)
  )
).pipe(Atom.keepAlive)

/** The user's files. While there are none, Effect's source is indexed. */
export const ownFiles = Atom.make<ReadonlyArray<Document>>([]).pipe(Atom.keepAlive)

export const documentsOf = (get: Atom.AtomContext): Effect.Effect<ReadonlyArray<Document>, unknown> =>
  get(ownFiles).length > 0 ? Effect.succeed(get(ownFiles)) : get.result(builtIn, { suspendOnWaiting: true })

const read = (file: Given): Effect.Effect<Document, string> =>
  Effect.map(readText(file, maxMegabytes), (text) => ({ name: file.name, text }))

/** Indexes the files that are text, and says what is wrong with the others. */
export const openFiles = Atom.fn((files: ReadonlyArray<Given>, get) =>
  Effect.gen(function* () {
    get.set(problems, undefined)
    const [documents, messages] = yield* Effect.partition(files, read)
    if (documents.length > 0) get.set(ownFiles, documents)
    if (messages.length > 0) get.set(problems, { use: "text", messages })
  })
)

export const closeFiles = Atom.fnSync((_: void, get) => {
  get.set(problems, undefined)
  get.set(ownFiles, [])
})
