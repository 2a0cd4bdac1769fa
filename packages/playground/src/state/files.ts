import { decode } from "@effect-idle/examples/decode"
import * as Effect from "effect/Effect"

/** A visitor's file as text, in whichever common encoding it has, or a sentence that says what is wrong with it. */
export const readText = (file: File, maxMegabytes: number): Effect.Effect<string, string> =>
  Effect.gen(function* () {
    if (file.size > maxMegabytes * 1e6) return yield* Effect.fail(`is too large: the limit is ${maxMegabytes} MB`)
    const bytes = yield* Effect.tryPromise({
      try: () => file.arrayBuffer(),
      catch: () => "is a folder, or cannot be read"
    })
    const text = decode(new Uint8Array(bytes))
    if (text === undefined) return yield* Effect.fail("is a binary file, not text")
    return text.trim() === "" ? yield* Effect.fail("is empty") : text
  }).pipe(Effect.mapError((reason) => `${file.name} ${reason}.`))
