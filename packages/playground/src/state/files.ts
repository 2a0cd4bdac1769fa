import { decode } from "@effect-idle/examples/decode"
import * as Effect from "effect/Effect"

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
export const readText = (file: File, maxMegabytes: number): Effect.Effect<string, string> =>
  Effect.gen(function* () {
    if (file.size > maxMegabytes * 1e6) return yield* Effect.fail(`is too large: the limit is ${maxMegabytes} MB`)
    const bytes = yield* Effect.tryPromise({
      try: () => file.arrayBuffer(),
      catch: () => "is a folder, or cannot be read"
    })
    const text = file.size > maxBytesInPage ? yield* decodeInWorker(bytes) : decode(new Uint8Array(bytes))
    if (text === undefined) return yield* Effect.fail("is a binary file, not text")
    return text.trim() === "" ? yield* Effect.fail("is empty") : text
  }).pipe(Effect.mapError((reason) => `${file.name} ${reason}.`))
