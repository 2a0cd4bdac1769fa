import type { Found } from "@effect-idle/examples/searchIndex"
import { withTimeSlicing } from "effect-idle"
import * as Effect from "effect/Effect"
import * as Atom from "effect/reactivity/Atom"
import * as Schedule from "effect/Schedule"
import * as Stream from "effect/Stream"
import { currentRun } from "./indexing.ts"

export const query = Atom.make("")

/** The latest answer, with what was asked. */
export interface Answer extends Found {
  readonly query: string
}

/**
 * Somebody waits for a search, so it is time-sliced and not idle work. It is repeated until it has seen the whole index.
 * A new query or a new index interrupts it.
 */
export const answer = Atom.make((get): Stream.Stream<Answer | undefined> => {
  const asked = get(query)
  const run = get(currentRun)
  if (run === undefined || asked.trim() === "") return Stream.succeed(undefined)
  const search = run.index.search(asked)
  const searchOnce = Effect.gen(function* () {
    const isLast = run.progress === 1
    return { ...(yield* withTimeSlicing(search)), query: asked, isLast }
  })
  return Stream.fromEffectSchedule(searchOnce, Schedule.spaced("200 millis")).pipe(
    Stream.takeUntil(({ isLast }) => isLast)
  )
})
