/** Setting a loop up so that it can pause takes longer than a small input does. Inside a job, that can wait until it must. */
import * as Effect from "effect/Effect"
import { type Pace, sliced, slicingLoop, type Work } from "./sliced.ts"

type ChangingPace = { -readonly [K in keyof Pace]: Pace[K] }

/** Goes on with a loop that has begun, in the slices of another pace. */
function* goOn<A>(work: Work<A>, first: ChangingPace, pace: Pace): Work<A> {
  for (;;) {
    first.slice = pace.slice
    const step = work.next()
    if (step.done) return step.value
    yield step.value
  }
}

/**
 * `sliced`, but a fiber that is in a slice runs the start of the loop in its present step. The loop must wait for no
 * effect, and have nothing to close if it is interrupted.
 */
export const slicedInPlace = <A, B, E>(
  start: (pace: Pace) => Work<A>,
  finish: (result: A) => Effect.Effect<B, E>
): Effect.Effect<B, E> =>
  Effect.withFiber((fiber) => {
    const loop = slicingLoop(fiber)
    if (!loop) return Effect.flatMap(sliced(start), finish)
    const first: ChangingPace = { slice: loop.slice, now: loop.host.now }
    const work = start(first)
    const step = work.next()
    if (step.done) return finish(step.value)
    return Effect.flatMap(
      sliced((pace) => goOn(work, first, pace)),
      finish
    )
  })
