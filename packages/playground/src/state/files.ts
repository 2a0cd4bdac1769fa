import { decode } from "@effect-idle/examples/decode"
import * as Effect from "effect/Effect"

/** A file, or a folder that was dropped. */
export type Given = File | { readonly name: string }

/** A dropped folder comes as a `File` that cannot be read, and only its entry tells it from a file that has gone. */
export const givenIn = ({ items }: DataTransfer): Array<Given> =>
  [...items].flatMap((item): Array<Given> => {
    const entry = item.webkitGetAsEntry()
    const file = item.getAsFile()
    return entry?.isDirectory ? [{ name: entry.name }] : file ? [file] : []
  })

const whyUnreadable = (error: unknown): string =>
  error instanceof DOMException && error.name === "NotFoundError"
    ? "has been moved or deleted"
    : "has changed since you chose it, or may not be read. Choose it again"

/** Decoding is one step that no scheduler can split. Up to this size it fits in a frame. */
const maxBytesInPage = 1e6

const decodeInWorker = (bytes: ArrayBuffer): Effect.Effect<string | undefined, string> =>
  Effect.acquireUseRelease(
    Effect.sync(() => new Worker(new URL("decodeWorker.ts", import.meta.url), { type: "module" })),
    (worker) =>
      Effect.callback<string | undefined, string>((resume) => {
        worker.addEventListener("message", ({ data }) => resume(Effect.succeed(data as string | undefined)))
        worker.addEventListener("error", () => resume(Effect.fail("cannot be read: the page's worker failed")))
        worker.postMessage(bytes, [bytes])
      }),
    (worker) => Effect.sync(() => worker.terminate())
  )

/** A visitor's file as text, in whichever common encoding it has, or a sentence that says what is wrong with it. */
export const readText = (file: Given, maxMegabytes: number): Effect.Effect<string, string> =>
  Effect.gen(function* () {
    if (!(file instanceof File)) return yield* Effect.fail("is a folder: drop the files that are in it")
    if (file.size > maxMegabytes * 1e6) return yield* Effect.fail(`is too large: the limit is ${maxMegabytes} MB`)
    const bytes = yield* Effect.tryPromise({ try: () => file.arrayBuffer(), catch: whyUnreadable })
    const text = file.size > maxBytesInPage ? yield* decodeInWorker(bytes) : decode(new Uint8Array(bytes))
    if (text === undefined) return yield* Effect.fail("is a binary file, not text")
    return text.trim() === "" ? yield* Effect.fail("is empty") : text
  }).pipe(Effect.mapError((reason) => `${file.name} ${reason}.`))
