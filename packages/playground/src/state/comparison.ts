import { withIdleScheduler } from "effect-idle"
import * as IdleJson from "effect-idle/IdleJson"
import * as Effect from "effect/Effect"
import * as Atom from "effect/reactivity/Atom"
import { count } from "../format.ts"
import { readText } from "./files.ts"
import { painted, timed, type Timing } from "./frames.ts"
import { jsonGroup } from "./groups.ts"
import { problems } from "./problems.ts"
import { noteStep } from "./trace.ts"

/** What is known so far about one file. */
export interface Comparison {
  readonly file: File
  /** What the file holds, once it has been parsed. */
  readonly summary?: string
  readonly idle?: Timing
  readonly blocking?: Timing
}

export const comparison = Atom.make<Comparison | undefined>(undefined).pipe(Atom.keepAlive)

/** The text and its value, which is several times as large, must fit in a tab's memory. */
const maxMegabytes = 200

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
    get.set(problems, undefined)
    yield* learn({})
    yield* painted
    const text = yield* readText(file, maxMegabytes)
    // This goes first, so that a broken file freezes nothing.
    yield* timed(IdleJson.parse(text).pipe(withIdleScheduler({ group: jsonGroup }))).pipe(
      Effect.mapError(({ message }) => `${file.name} cannot be read as JSON. ${message}`),
      Effect.flatMap(([value, idle]) => learn({ idle, summary: summarize(value) }))
    )
    const parseAtOnce = Effect.sync(() => {
      noteStep("json")
      JSON.parse(text)
    })
    const [, blocking] = yield* timed(parseAtOnce)
    yield* learn({ blocking })
  }).pipe(
    Effect.catch((message) =>
      Effect.sync(() => {
        get.set(comparison, undefined)
        get.set(problems, { use: "json", messages: [message] })
      })
    )
  )
})
