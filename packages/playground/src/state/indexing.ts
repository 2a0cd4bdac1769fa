import { type Passage, passagesOf } from "@effect-idle/examples/passages"
import { SearchIndex } from "@effect-idle/examples/searchIndex"
import { forEach, withIdleScheduler, withoutIdleScheduler } from "effect-idle"
import * as Effect from "effect/Effect"
import * as AsyncResult from "effect/reactivity/AsyncResult"
import * as Atom from "effect/reactivity/Atom"
import * as Stream from "effect/Stream"
import * as HtmlScheduler from "effect/ui/html/HtmlScheduler"
import { builtIn, documentsOf } from "./corpus.ts"
import { painted } from "./frames.ts"
import { indexingGroup } from "./groups.ts"
import { paused, runningTime, untilResumed } from "./pause.ts"
import { problems } from "./problems.ts"
import { noteStep } from "./trace.ts"

type Schedule = (job: Effect.Effect<void>) => Effect.Effect<void>

export type SchedulerName = "Effect's default" | "HtmlScheduler" | "effect-idle"

/** `forEach` is idle by itself, so the other schedulers opt out of that. */
export const schedulers: Record<SchedulerName, Schedule> = {
  "Effect's default": withoutIdleScheduler,
  HtmlScheduler: (job) =>
    Effect.provide(Effect.andThen(Effect.yieldNowWith(1), withoutIdleScheduler(job)), HtmlScheduler.layer()),
  "effect-idle": withIdleScheduler({ group: indexingGroup })
}

export const scheduler = Atom.make<SchedulerName>("effect-idle")

/** Whether indexing starts again each time that it ends. */
export const repeat = Atom.make(false)

/** An index that is being built. */
export interface Indexing {
  readonly index: SearchIndex
  /** When it was asked for, in `performance.now()` milliseconds. */
  readonly since: number
  /** From 0 to 1. */
  progress: number
  seconds: number
}

/** Starts again when the scheduler or the corpus changes, which closes the scope and so interrupts the old job. */
export const indexing = Atom.make((get) => {
  const name = get(scheduler)
  // `get(repeat)` would make the box a dependency, and a tick would throw the index away.
  const again = get.stream(repeat).pipe(
    Stream.debounce("500 millis"),
    Stream.filter((repeats) => repeats),
    Stream.runForEach(() => Effect.sync(() => get.refreshSelf()))
  )
  return Effect.gen(function* () {
    const documents = yield* documentsOf(get)
    const state: Indexing = { index: new SearchIndex(), since: performance.now(), progress: 0, seconds: 0 }
    const add = (passage: Passage): void => {
      if (name !== "effect-idle") noteStep("indexing")
      state.index.add(passage)
    }
    const job = Effect.gen(function* () {
      const start = runningTime()
      const passages: Array<Passage> = []
      for (const document of documents) {
        for (const passage of passagesOf(document.name, document.text)) yield* Effect.sync(() => passages.push(passage))
      }
      yield* forEach(passages, (passage) => Effect.map(untilResumed, () => add(passage)), {
        discard: true,
        onProgress: (done) => {
          state.progress = done < passages.length ? done / passages.length : 1
          state.seconds = (runningTime() - start) / 1000
        }
      })
    })
    // An atom runs its effect without a break until it first waits, which would be unfair to the other schedulers.
    yield* Effect.forkScoped(painted.pipe(Effect.andThen(schedulers[name](job)), Effect.andThen(again)))
    return state
  })
})

/** The current run, and never the one that it is replacing. */
export const currentRun = Atom.map(indexing, (result) =>
  AsyncResult.isSuccess(result) && !result.waiting ? result.value : undefined
)

export const indexAgain = Atom.fnSync((_: void, get) => {
  get.set(problems, undefined)
  get.set(paused, false)
  if (AsyncResult.isFailure(get(indexing))) get.refresh(builtIn)
  else get.refresh(indexing)
})
