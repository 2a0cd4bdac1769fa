import * as Cause from "effect/Cause"
import * as Effect from "effect/Effect"
import type { Pull } from "effect/Pull"
import { Scheduler } from "effect/Scheduler"
import * as Stream from "effect/Stream"
import { FiberPace, idleByItself, type Work } from "../work/sliced.ts"
import { JsonError } from "./error.ts"
import type { Writing } from "./options.ts"
import { Output } from "./output.ts"
import { Writer } from "./stringify.ts"

/** A chunk is then 32 to 64 kB of ASCII, which is what a socket or a file takes at a time. */
const piecesPerChunk = 2

type Next = Pull<readonly [Uint8Array], JsonError>

/**
 * `idleByItself` for an effect that is run again and again. Each run gets the scheduler of the first, and so shares its
 * timeout. Otherwise, on a busy thread, each would wait for a whole one.
 */
const idleWithOneTimeout = <A, E>(self: Effect.Effect<A, E>): Effect.Effect<A, E> => {
  let first: { readonly outer: Scheduler; readonly inner: Scheduler } | undefined
  return Effect.withFiber((fiber) => {
    const outer = fiber.getRef(Scheduler)
    if (first?.outer === outer && first.inner !== outer) return Effect.provideService(self, Scheduler, first.inner)
    return idleByItself(
      Effect.suspend(() => {
        first = { outer, inner: fiber.getRef(Scheduler) }
        return self
      })
    )
  })
}

/** One run of the stream. The writer goes on in each pull from where it stopped in the last. */
const open = (pace: FiberPace, value: unknown, { replacer, space }: Writing, pieceLength: number): Next => {
  const utf8 = new TextEncoder()
  const output = new Output(space, piecesPerChunk * pieceLength)
  const work = new Writer(pace, output, pieceLength, replacer).write(value)
  let end: Next | undefined
  /** A chunk waits here until the last step of a pull, so that one which is interrupted leaves it for the next. */
  let ready: Uint8Array | undefined

  function* writeChunk(): Work<void> {
    if (!pace.slice.step()) yield
    while (!end && !output.isFull) {
      const step = work.next()
      if (step.value instanceof JsonError) {
        output.text = ""
        end = Effect.fail(step.value)
      } else if (step.done) {
        end = Cause.done()
      } else if (!output.isFull) {
        yield
      }
    }
    // The encoding, and what the reader does with the chunk, are no trivial step.
    pace.slice.doubt()
    if (output.text !== "") ready ??= utf8.encode(output.take())
  }

  const write = idleWithOneTimeout(Effect.suspend(() => pace.run(writeChunk())))
  const next = (): Next => {
    const chunk = ready
    ready = undefined
    if (chunk) return Effect.succeed([chunk])
    return end && output.text === "" ? end : Effect.flatMap(write, next)
  }
  return Effect.suspend(next)
}

/** The text of a value as a stream of UTF-8. It writes nothing ahead. */
export const stringifyToBytes = (
  value: unknown,
  options: Writing,
  pieceLength: number
): Stream.Stream<Uint8Array, JsonError> =>
  Stream.fromPull(Effect.withFiber((fiber) => Effect.succeed(open(new FiberPace(fiber), value, options, pieceLength))))
