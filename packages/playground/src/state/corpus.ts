import * as IdleJson from "effect-idle/IdleJson"
import * as Effect from "effect/Effect"
import * as Atom from "effect/reactivity/Atom"
import { readText } from "./files.ts"

export interface Document {
  readonly name: string
  readonly text: string
}

/** A file's index must fit in memory. */
const maxMegabytes = 5

const builtIn = Atom.make(
  Effect.promise(async (signal) => (await fetch("/corpus.json", { signal })).text()).pipe(
    Effect.flatMap(IdleJson.parse),
    Effect.map((documents) => documents as ReadonlyArray<Document>),
    Effect.orDie
  )
).pipe(Atom.keepAlive)

/** The user's files. While there are none, Effect's source is indexed. */
export const ownFiles = Atom.make<ReadonlyArray<Document>>([]).pipe(Atom.keepAlive)

export const documentsOf = (get: Atom.AtomContext): Effect.Effect<ReadonlyArray<Document>> =>
  get(ownFiles).length > 0 ? Effect.succeed(get(ownFiles)) : get.result(builtIn)

const read = (file: File): Effect.Effect<Document, string> =>
  Effect.map(readText(file, maxMegabytes), (text) => ({ name: file.name, text }))

/** Indexes the files that are text, and gives a message for each of the others. */
export const openFiles = Atom.fn((files: ReadonlyArray<File>, get) =>
  Effect.gen(function* () {
    const [documents, problems] = yield* Effect.partition(files, read)
    if (documents.length > 0) get.set(ownFiles, documents)
    return problems
  })
)
