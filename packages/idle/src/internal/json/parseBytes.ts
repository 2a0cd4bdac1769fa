import * as Channel from "effect/Channel"
import * as Effect from "effect/Effect"
import type { Exit } from "effect/Exit"
import * as Pull from "effect/Pull"
import * as Stream from "effect/Stream"
import { invalid } from "../core/options.ts"
import { startProgress } from "../work/progress.ts"
import { type Pace, sliced, type Work } from "../work/sliced.ts"
import { Cursor } from "./cursor.ts"
import { Decoder } from "./decoder.ts"
import type { JsonError } from "./error.ts"
import type { Reading } from "./options.ts"
import { originsFor } from "./origins.ts"
import { readAll, reporting } from "./parse.ts"
import { revived } from "./revive.ts"

/** The member at the end of a part is read slowly, so parts are long. This many pieces are decoded in well under a slice. */
const piecesPerPart = 4

function* read<E, R>(
  pace: Pace,
  pull: Pull.Pull<ReadonlyArray<Uint8Array>, E, void, R>,
  { onProgress, reviver }: Reading,
  pieceLength: number
): Work<Exit<unknown, JsonError>> {
  const fill = Pull.catchDone(
    Effect.map(pull, (chunks) => decoder.receive(chunks)),
    () => Effect.sync(() => decoder.end())
  )
  // The source's failure ends the work, and its services are the fiber's. The type of `parseBytes` has both.
  const decoder: Decoder = new Decoder(pace, piecesPerPart * pieceLength, () => fill as Effect.Effect<void>)
  const origins = originsFor(reviver)
  const work = readAll(new Cursor(pace, "", pieceLength, () => decoder.nextPart()), origins)
  const progress = onProgress && startProgress(onProgress, pace.now)
  const parsed = yield* progress ? reporting(work, () => progress.update(decoder.bytesRead, undefined)) : work
  const result = yield* revived(pace, parsed, reviver, origins)
  if (result._tag === "Success") progress?.end(decoder.bytesRead, undefined)
  return result
}

/** The value in a stream of UTF-8. All pulls are in one job. Opening and closing the source wait for no idle time. */
export const parseBytes = <E, R>(
  bytes: Stream.Stream<Uint8Array, E, R>,
  options: Reading,
  pieceLength: number
): Effect.Effect<unknown, JsonError | E, R> => {
  if (!Stream.isStream(bytes)) throw invalid("bytes", "a Stream", bytes)
  return Effect.scopedWith((scope) =>
    Effect.flatMap(Channel.toPullScoped(Stream.toChannel(bytes), scope), (pull) =>
      Effect.flatten(sliced((pace) => read(pace, pull, options, pieceLength)))
    )
  )
}
