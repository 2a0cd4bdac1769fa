/** Writes a response's body before the response exists, so that a failure can be caught and the length is known. */
import * as Effect from "effect/Effect"
import * as Stream from "effect/Stream"
import type { JsonError } from "../json/error.ts"
import { toBytesIfSmall, toStream, writeAhead, type Written } from "./json.ts"
import { priorityOf } from "./priority.ts"

/** Above nearly any JSON response, and little enough for a server to hold several. The rest is written as it is read. */
const aheadBytes = 64 * 2 ** 20

export interface Body {
  readonly stream: Stream.Stream<Uint8Array, JsonError>
  readonly length: number | undefined
}

/** One chunk at a time, or a server would copy them all into one. Each is let go once it is sent. */
const handingOver = (chunks: Array<Uint8Array>): Stream.Stream<Uint8Array> =>
  Stream.unfold(undefined, () => Effect.succeed(chunks.length > 0 ? [chunks.shift()!, undefined] : undefined))

/** The first reader gets what was written ahead, and then the rest. For any other, the value is written again. */
const withRest = (json: unknown, chunks: Array<Uint8Array>, more: NonNullable<Written["more"]>): Effect.Effect<Body> =>
  Effect.withFiber((fiber) => {
    const priority = priorityOf(fiber)
    let reads = 0
    const stream = Stream.suspend(() => {
      reads++
      if (reads > 1) return Stream.transformPull(toStream(json), (pull) => Effect.succeed(priority(pull)))
      return Stream.concat(handingOver(chunks), Stream.fromPull(Effect.succeed(priority(more))))
    })
    return Effect.succeed({ stream, length: undefined })
  })

export const writeBody = (json: unknown, onLength?: (length: number) => void): Effect.Effect<Body, JsonError> => {
  const bytes = toBytesIfSmall(json)
  if (bytes) return Effect.succeed({ stream: Stream.succeed(bytes), length: bytes.length })
  return Effect.flatMap(writeAhead(json, aheadBytes, onLength), ({ chunks, length, more }) =>
    more
      ? withRest(json, chunks, more)
      : Effect.succeed({ stream: Stream.suspend(() => handingOver([...chunks])), length })
  )
}
