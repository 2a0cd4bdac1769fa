/** JSON from bytes and to bytes, with the caller's priority. What is small goes to the engine at once. */
import * as Channel from "effect/Channel"
import * as Effect from "effect/Effect"
import * as HttpBody from "effect/http/HttpBody"
import * as Pull from "effect/Pull"
import * as Scope from "effect/Scope"
import * as Stream from "effect/Stream"
import type { JsonError } from "../json/error.ts"
import { pieceLength } from "../json/limits.ts"
import type { Reading } from "../json/options.ts"
import { parseBytes } from "../json/parseBytes.ts"
import { stringifyToBytes } from "../json/stringifyToBytes.ts"
import { isSmallJson, smallMembers } from "../schema/room.ts"
import { inSlices, type Pace, type Work } from "../work/sliced.ts"
import { withCallersPriority } from "./priority.ts"

/** The engine parses this many bytes in about 0.2 ms, which fits in the shortest slice. */
const smallBytes = 32_768

let decoder: TextDecoder | undefined

export const textOf = (bytes: Uint8Array | ArrayBuffer): string => {
  decoder ??= new TextDecoder()
  return decoder.decode(bytes)
}

/** The value in some bytes, or `empty` if they hold no text. A reviver may be slow, so it always runs in slices. */
export const fromBytes = (
  bytes: Uint8Array,
  empty: unknown,
  options: Reading = {}
): Effect.Effect<unknown, JsonError> => {
  if (bytes.length <= smallBytes) {
    const text = textOf(bytes)
    if (text === "") return Effect.succeed(empty)
    try {
      if (!options.reviver) return Effect.succeed(JSON.parse(text))
    } catch {
      // The parser below says where the fault is, in the same words on every engine.
    }
  }
  return withCallersPriority(parseBytes(Stream.succeed(bytes), options, pieceLength))
}

/** The bytes of a value, if it is small and JSON can hold it. */
export const toBytesIfSmall = (json: unknown): Uint8Array | undefined => {
  if (!isSmallJson(json, smallMembers)) return undefined
  try {
    // Effect encodes text with the quickest means that the runtime has.
    return HttpBody.text(JSON.stringify(json)).body
  } catch {
    // The writer that runs in slices gives the path to the fault.
    return undefined
  }
}

export const toStream = (json: unknown): Stream.Stream<Uint8Array, JsonError> => stringifyToBytes(json, {}, pieceLength)

export interface Written {
  readonly chunks: Array<Uint8Array>
  readonly length: number
  /** Writes the next chunks, if there are more. */
  readonly more?: Pull.Pull<readonly [Uint8Array, ...Array<Uint8Array>], JsonError> | undefined
}

/** Writes a value to its end, or until there are over `limit` bytes. */
export const writeAhead = (
  json: unknown,
  limit: number,
  onLength?: (length: number) => void
): Effect.Effect<Written, JsonError> =>
  Effect.gen(function* () {
    // The writer holds nothing that has to be closed.
    const more = yield* Channel.toPullScoped(Stream.toChannel(toStream(json)), Scope.makeUnsafe())
    const next = Pull.catchDone(more, () => Effect.undefined)
    const chunks: Array<Uint8Array> = []
    let length = 0
    while (length <= limit) {
      const some = yield* next
      if (!some) return { chunks, length }
      chunks.push(...some)
      length += some.reduce((sum, chunk) => sum + chunk.length, 0)
      onLength?.(length)
    }
    return { chunks, length, more }
  }).pipe(withCallersPriority)

function* join(pace: Pace, { chunks, length }: Written): Work<Uint8Array<ArrayBuffer>> {
  const bytes = new Uint8Array(length)
  let offset = 0
  for (const chunk of chunks) {
    bytes.set(chunk, offset)
    offset += chunk.length
    if (pace.slice.check() === 0) yield
  }
  return bytes
}

export const joined = (written: Written): Effect.Effect<Uint8Array<ArrayBuffer>> =>
  written.length <= smallBytes
    ? inSlices((pace) => join(pace, written))
    : withCallersPriority(inSlices((pace) => join(pace, written)))

/** All the bytes of a value, in one array. */
export const toBytes = (json: unknown): Effect.Effect<Uint8Array, JsonError> => {
  const bytes = toBytesIfSmall(json)
  return bytes ? Effect.succeed(bytes) : Effect.flatMap(writeAhead(json, Infinity), joined)
}
