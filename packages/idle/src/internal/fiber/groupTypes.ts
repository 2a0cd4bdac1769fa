/** What users see of a group. It is here, apart from the code, because every option names it. */
import type * as Effect from "effect/Effect"

/** What can be changed while a group's work runs. */
export interface IdleGroupUpdate {
  /** The priority of its work, unless that has one of its own. Lower numbers run first. */
  readonly priority?: number | undefined
  /** The part of a busy thread that its work gets together, from 0 to 1. The default is 0. */
  readonly minShare?: number | undefined
  /** The most of the thread that its work uses together, above 0 and at most 1. The default is 1. */
  readonly maxShare?: number | undefined
}

export interface IdleGroupOptions extends IdleGroupUpdate {
  /** Shown to observers, and in metrics, warnings and the browser's performance panel. */
  readonly name?: string | undefined
}

export interface IdleGroupStatus {
  readonly name: string | undefined
  /** 0 if it was given none. */
  readonly priority: number
  readonly paused: boolean
  /** How many of its jobs and tasks could run, and do not. */
  readonly waiting: number
  /** For how long its work has held the thread. */
  readonly ranMillis: number
  /** `"its share"` is a rest for a `maxShare`. Work that waits for I/O, or has ended, waits for `"nothing"` here. */
  readonly waitsFor: "nothing" | "idle time" | "its share" | "resume"
}

/** A name for some idle work, and a handle on it. Each effect has a twin for event handlers, which ends in `Unsafe`. */
export interface IdleGroup {
  /** Stops its work at the next step. Urgent work goes on, so this holds back no clean-up, drain or lender. */
  readonly pause: Effect.Effect<void>
  pauseUnsafe(): void
  readonly resume: Effect.Effect<void>
  resumeUnsafe(): void
  /** Changes the settings that are given, from the next slice on. A bad one is a `TypeError`, and changes nothing. */
  update(update: IdleGroupUpdate): Effect.Effect<void>
  updateUnsafe(update: IdleGroupUpdate): void
  readonly status: Effect.Effect<IdleGroupStatus>
  statusUnsafe(): IdleGroupStatus
}
