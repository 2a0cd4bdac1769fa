import { withIdleScheduler } from "effect-idle"
import * as Effect from "effect/Effect"
import * as Atom from "effect/reactivity/Atom"
import { compare } from "./comparison.ts"
import { indexingGroup } from "./groups.ts"

/** Whether the visitor has paused the indexing. */
export const paused = Atom.make(false)

let pausedAt: number | undefined
let pausedMillis = 0

/** Keeps the group paused for the visitor, and for the JSON comparison, which needs the thread to itself. */
export const isHeld = Atom.make((get) => {
  if (!get(paused) && !get(compare).waiting) return false
  indexingGroup.pauseUnsafe()
  pausedAt = performance.now()
  get.addFinalizer(() => {
    indexingGroup.resumeUnsafe()
    pausedMillis += performance.now() - pausedAt!
    pausedAt = undefined
  })
  return true
})

/** A clock that stands still during a pause, in milliseconds. */
export const runningTime = (): number => (pausedAt ?? performance.now()) - pausedMillis

/** Work on another scheduler is in no group, so it pauses by waiting for an empty job that is. */
export const untilResumed: Effect.Effect<void> = Effect.suspend(() =>
  pausedAt === undefined ? Effect.void : withIdleScheduler({ group: indexingGroup })(Effect.void)
)
