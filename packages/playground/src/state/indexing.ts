import { type Passage, passagesOf } from "@effect-idle/examples/passages"
import { forEach, withIdleScheduler, withoutIdleScheduler } from "effect-idle"
import * as Effect from "effect/Effect"
import * as Latch from "effect/Latch"
import * as Atom from "effect/reactivity/Atom"
import * as HtmlScheduler from "effect/ui/html/HtmlScheduler"
import MiniSearch from "minisearch"
import { documentsOf } from "./corpus.ts"
import { painted } from "./frames.ts"
import { noteStep } from "./trace.ts"

type Schedule = (job: Effect.Effect<void>) => Effect.Effect<void>

export type SchedulerName = "Effect's default" | "HtmlScheduler" | "effect-idle"

/** `forEach` is idle by itself, so the other schedulers opt out of that. */
export const schedulers: Record<SchedulerName, Schedule> = {
  "Effect's default": withoutIdleScheduler,
  HtmlScheduler: (job) =>
    Effect.provide(Effect.andThen(Effect.yieldNowWith(1), withoutIdleScheduler(job)), HtmlScheduler.layer()),
  "effect-idle": withIdleScheduler
}

export const scheduler = Atom.make<SchedulerName>("effect-idle")

/** Whether indexing starts again each time that it ends. */
export const repeat = Atom.make(false)

const mayIndex = Latch.makeUnsafe(true)

/** Runs something that is being measured, with the thread to itself. */
export const withIndexingPaused = <A, E>(self: Effect.Effect<A, E>): Effect.Effect<A, E> =>
  Effect.acquireUseRelease(
    mayIndex.close,
    () => self,
    () => mayIndex.open
  )

/** An index that is being built. */
export interface Indexing {
  readonly index: MiniSearch<Passage>
  /** When it was asked for, in `performance.now()` milliseconds. */
  readonly since: number
  /** From 0 to 1. */
  progress: number
  seconds: number
}

/** Starts again when the scheduler or the corpus changes, which closes the scope and so interrupts the old job. */
export const indexing = Atom.make((get) => {
  const name = get(scheduler)
  const again = get(repeat)
    ? Effect.delay(
        Effect.sync(() => get.refreshSelf()),
        500
      )
    : Effect.void
  return Effect.gen(function* () {
    const documents = yield* documentsOf(get)
    const index = new MiniSearch<Passage>({ fields: ["text"], storeFields: ["file", "text"] })
    const state: Indexing = { index, since: performance.now(), progress: 0, seconds: 0 }
    let start = 0
    const add = (passage: Passage): void => {
      if (name !== "effect-idle") noteStep()
      // Two files may have one name.
      index.add({ ...passage, id: String(index.documentCount) })
    }
    const onProgress = (done: number, total = 0): void => {
      state.progress = done < total ? done / total : 1
      state.seconds = (performance.now() - start) / 1000
    }
    const pause = Effect.gen(function* () {
      const pausedAt = performance.now()
      yield* mayIndex.await
      start += performance.now() - pausedAt
    })
    const job = Effect.gen(function* () {
      start = performance.now()
      const passages: Array<Passage> = []
      for (const document of documents) {
        for (const passage of passagesOf(document.name, document.text)) yield* Effect.sync(() => passages.push(passage))
      }
      const step = (passage: Passage): Effect.Effect<void> =>
        Effect.andThen(
          mayIndex.isOpen() ? Effect.void : pause,
          Effect.sync(() => add(passage))
        )
      yield* forEach(passages, step, { discard: true, onProgress })
    })
    // An atom runs its effect without a break until it first waits, which would be unfair to the other schedulers.
    yield* Effect.forkScoped(painted.pipe(Effect.andThen(schedulers[name](job)), Effect.andThen(again)))
    return state
  })
})
