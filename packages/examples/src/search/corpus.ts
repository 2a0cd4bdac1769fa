import * as Data from "effect/Data"
import * as Effect from "effect/Effect"
import { createReadStream } from "node:fs"
import { readdir, stat } from "node:fs/promises"
import { basename, extname, join } from "node:path"
import { buffer } from "node:stream/consumers"
import { decode } from "./decode.ts"

export class CorpusError extends Data.TaggedError("CorpusError")<{ readonly message: string }> {}

export interface Document {
  readonly file: string
  readonly format: "text" | "json" | "lines"
  readonly text: string
}

export interface Corpus {
  readonly documents: Array<Document>
  /** One line for each JSON file that is left out, with the reason. */
  readonly problems: Array<string>
  /** How many other files are binary or unreadable. */
  skipped: number
  /** Whether the limit cut a file short, or left later ones out. */
  capped: boolean
}

const formats: Record<string, Document["format"]> = { ".json": "json", ".jsonl": "lines", ".ndjson": "lines" }

const readStart = async (path: string, length: number): Promise<Uint8Array> =>
  length === 0 ? new Uint8Array() : buffer(createReadStream(path, { end: length - 1 }))

const wholeLines = (text: string): string => text.slice(0, Math.max(text.lastIndexOf("\n"), text.lastIndexOf("\r")) + 1)

class Reader {
  readonly corpus: Corpus = { documents: [], problems: [], skipped: 0, capped: false }
  readonly #maxBytes: number
  #room: number

  constructor(maxBytes: number) {
    this.#room = this.#maxBytes = maxBytes
  }

  async addFolder(path: string, name: string): Promise<void> {
    for (const entry of await readdir(path, { withFileTypes: true })) {
      if (this.corpus.capped) return
      const [inner, file] = [join(path, entry.name), join(name, entry.name)]
      if (entry.isDirectory()) await this.addFolder(inner, file).catch(() => this.corpus.skipped++)
      else await this.addFile(inner, file)
    }
  }

  async addFile(path: string, file: string): Promise<void> {
    const format = formats[extname(file).toLowerCase()] ?? "text"
    const reason = await this.#read(path, file, format).catch(() => "it cannot be read")
    if (reason === undefined) return
    if (format === "text") this.corpus.skipped++
    else this.corpus.problems.push(`Skipped ${file}: ${reason}`)
  }

  /** Adds a document, or gives the reason why not. */
  async #read(path: string, file: string, format: Document["format"]): Promise<string | undefined> {
    const stats = await stat(path)
    // Reading a pipe or a device might never end.
    if (!stats.isFile()) return "it is not a regular file"
    const isCut = stats.size > this.#room
    // The start of a JSON document is not JSON.
    if (isCut && format === "json") return `it does not fit in the limit of ${this.#maxBytes / 1e6} MB for all files`
    const bytes = await readStart(path, Math.min(stats.size, this.#room))
    const text = decode(bytes)
    if (text === undefined) return "it is not text"
    this.#room -= bytes.length
    this.corpus.capped = isCut
    this.corpus.documents.push({ file, format, text: isCut && format === "lines" ? wholeLines(text) : text })
    return undefined
  }
}

/** Reads files, and the files under folders, up to `maxBytes` in all. Links to folders inside them are not followed. */
export const readCorpus = Effect.fnUntraced(function* (paths: ReadonlyArray<string>, maxBytes: number) {
  const reader = new Reader(maxBytes)
  for (const path of paths) {
    if (reader.corpus.capped) break
    yield* Effect.tryPromise({
      try: async () =>
        (await stat(path)).isDirectory() ? reader.addFolder(path, "") : reader.addFile(path, basename(path)),
      catch: (cause) => {
        const reason = (cause as NodeJS.ErrnoException).code === "ENOENT" ? "it does not exist" : String(cause)
        return new CorpusError({ message: `Cannot index ${path}: ${reason}.` })
      }
    })
  }
  return reader.corpus
})
