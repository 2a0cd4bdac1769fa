import * as IdleJson from "effect-idle/IdleJson"
import * as Effect from "effect/Effect"
import * as Atom from "effect/reactivity/Atom"
import { readText } from "./files.ts"
import { painted, timed, type Timing } from "./frames.ts"
import { withIndexingPaused } from "./indexing.ts"
import { noteStep } from "./trace.ts"

/** What is known so far about one file. */
export interface Comparison {
  readonly file: File
  readonly problem?: string
  /** What the file holds, once it has been parsed. */
  readonly summary?: string
  readonly idle?: Timing
  readonly blocking?: Timing
}

export const comparison = Atom.make<Comparison | undefined>(undefined).pipe(Atom.keepAlive)

/** The text and its value, which is several times as large, must fit in a tab's memory. */
const maxMegabytes = 200

const count = (length: number, noun: string): string =>
  `${length.toLocaleString("en")} ${noun}${length === 1 ? "" : "s"}`

const summarize = (value: unknown): string =>
  Array.isArray(value)
    ? `an array of ${count(value.length, "item")}`
    : typeof value === "object" && value !== null
      ? `an object with ${count(Object.keys(value).length, "key")}`
      : "a single value"

/** Parses a file both ways. A new file interrupts the last. */
export const compare = Atom.fn((file: File, get) => {
  let known: Comparison = { file }
  const learn = (more: Partial<Comparison>): Effect.Effect<void> =>
    Effect.sync(() => get.set(comparison, (known = { ...known, ...more })))
  return Effect.gen(function* () {
    yield* learn({})
    yield* painted
    const text = yield* readText(file, maxMegabytes)
    // This goes first, so that a broken file freezes nothing.
    yield* timed(IdleJson.parse(text)).pipe(
      Effect.mapError(({ message }) => `${file.name} cannot be read as JSON. ${message}`),
      Effect.flatMap(([value, idle]) => learn({ idle, summary: summarize(value) }))
    )
    const parseAtOnce = Effect.sync(() => {
      noteStep()
      JSON.parse(text)
    })
    const [, blocking] = yield* timed(parseAtOnce)
    yield* learn({ blocking })
  }).pipe(
    withIndexingPaused,
    Effect.catch((problem) => learn({ problem }))
  )
})
