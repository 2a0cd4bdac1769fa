/** `IdleJson`'s streams, on bytes that are already in memory. */
import * as IdleJson from "effect-idle/IdleJson"
import * as Effect from "effect/Effect"
import * as Stream from "effect/Stream"
import type { Task } from "./task.ts"

/** What Node reads from a file or a socket at a time. */
const chunkBytes = 64 * 1024

function* chunksOf(bytes: Uint8Array): Generator<Uint8Array> {
  for (let start = 0; start < bytes.length; start += chunkBytes) yield bytes.subarray(start, start + chunkBytes)
}

/** `text` is what `JSON.stringify` wrote. */
export const parseStream = (text: string): Task => {
  const bytes = Buffer.from(text)
  let result: unknown
  return {
    run: async () => {
      result = await Effect.runPromise(IdleJson.parseStream(Stream.fromIterable(chunksOf(bytes), { chunkSize: 1 })))
    },
    check: () => {
      if (JSON.stringify(result) !== text) throw new Error("parseStream gave another result than JSON.parse")
    }
  }
}

/** Each chunk is compared as it comes and then dropped, so the memory in use is the writer's own. */
export const stringifyStream = (text: string): Task => {
  const expected = Buffer.from(text)
  const chunks = IdleJson.stringifyStream(JSON.parse(text))
  let written = 0
  let isSame = true
  const compare = (chunk: Uint8Array): void => {
    isSame &&= expected.subarray(written, written + chunk.length).equals(chunk)
    written += chunk.length
  }
  return {
    run: () => Effect.runPromise(Stream.runForEach(chunks, (chunk) => Effect.sync(() => compare(chunk)))),
    check: () => {
      if (!isSame || written !== expected.length)
        throw new Error("stringifyStream gave other bytes than JSON.stringify")
    }
  }
}
