import * as Data from "effect/Data"
import * as Effect from "effect/Effect"
import { readdir, readFile, stat } from "node:fs/promises"
import { join } from "node:path"
import { decode } from "./decode.ts"
import { type Passage, passagesOf } from "./passages.ts"

export class FolderError extends Data.TaggedError("FolderError")<{ readonly message: string }> {}

export interface Corpus {
  readonly passages: Array<Passage>
  files: number
  skipped: number
  /** Whether files were left out because the limit was reached. */
  capped: boolean
}

/** Reads the text files under a folder, until it has `maxCharacters`. Links to folders are not followed. */
const read = async (folder: string, maxCharacters: number): Promise<Corpus> => {
  const corpus: Corpus = { passages: [], files: 0, skipped: 0, capped: false }
  let characters = 0
  const visit = async (name: string): Promise<void> => {
    for (const entry of await readdir(join(folder, name), { withFileTypes: true })) {
      if ((corpus.capped = characters >= maxCharacters)) return
      const file = join(name, entry.name)
      await (entry.isDirectory() ? visit(file) : add(file)).catch(() => corpus.skipped++)
    }
  }
  const add = async (file: string): Promise<void> => {
    // Reading a pipe or a device might never end.
    const text = (await stat(join(folder, file))).isFile() ? decode(await readFile(join(folder, file))) : undefined
    if (text === undefined) return void corpus.skipped++
    for (const passage of passagesOf(file, text)) corpus.passages.push(passage)
    characters += text.length
    corpus.files++
  }
  await visit("")
  return corpus
}

const reasons: Record<string, string> = { ENOENT: "it does not exist", ENOTDIR: "it is not a folder" }

export const readCorpus = (folder: string, maxCharacters: number): Effect.Effect<Corpus, FolderError> => {
  const error = (reason: string): FolderError => new FolderError({ message: `Cannot index ${folder}: ${reason}.` })
  return Effect.tryPromise({
    try: () => read(folder, maxCharacters),
    catch: (cause) => error(reasons[(cause as NodeJS.ErrnoException).code ?? ""] ?? String(cause))
  }).pipe(
    Effect.filterOrFail(
      (corpus) => corpus.passages.length > 0,
      (corpus) => error(`it has no text (${corpus.skipped} binary or unreadable files skipped)`)
    )
  )
}
