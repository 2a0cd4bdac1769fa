import { observe, type Slice } from "effect-idle/Observability"
import * as Atom from "effect/reactivity/Atom"

/** A stretch of time on the timeline, in `performance.now()` milliseconds. */
export interface Span {
  readonly start: number
  readonly duration: number
}

/** The lanes for work: one for each group, by its name, and one for searches. */
const workLanes = ["indexing", "search", "json", "analytics"] as const

type WorkLane = (typeof workLanes)[number]

export type Lane = "frames" | "input" | "periods" | WorkLane

/** What has happened lately. It changes too often to be React state, so views read it in each frame. */
export const trace: Record<Lane, Array<Span>> = {
  frames: [],
  input: [],
  periods: [],
  indexing: [],
  search: [],
  json: [],
  analytics: []
}

const keptMillis = 5000

export const record = (lane: Lane, span: Span): void => {
  const spans = trace[lane]
  spans.push(span)
  if (spans[0]!.start < span.start - 2 * keptMillis)
    trace[lane] = spans.filter(({ start }) => start > span.start - keptMillis)
}

let inBlock = false

/** Records the block that a step is part of, for schedulers that have no hook. It ends when microtasks get to run. */
export const noteStep = (lane: WorkLane): void => {
  if (inBlock) return
  inBlock = true
  const start = performance.now()
  queueMicrotask(() => {
    inBlock = false
    record(lane, { start, duration: performance.now() - start })
  })
}

/** Time-sliced work is in no group, and here it is always a search. */
const recordSlice = (slice: Slice): void => {
  const lane = slice.kind === "time-sliced" ? "search" : workLanes.find((name) => name === slice.group)
  if (lane) record(lane, slice)
}

/** Records input, periods and slices while it is mounted. */
export const recorder = Atom.make((get) => {
  // A plain listener, because anything that is scheduled would add its own delay.
  const onInput = ({ timeStamp }: Event): void =>
    record("input", { start: timeStamp, duration: performance.now() - timeStamp })
  for (const type of ["keydown", "pointerdown"]) {
    addEventListener(type, onInput, true)
    get.addFinalizer(() => removeEventListener(type, onInput, true))
  }
  return observe({ onPeriod: (period) => record("periods", period), onSlice: recordSlice })
})

export interface Figures {
  readonly fps: number | undefined
  readonly inputDelay: number | undefined
  readonly longestSlice: number | undefined
}

const since = (lane: Lane, time: number): Array<Span> =>
  trace[lane].filter(({ start, duration }) => start + duration > time)

const longest = (spans: Array<Span>): number | undefined =>
  spans.length > 0 ? spans.reduce((most, span) => Math.max(most, span.duration), 0) : undefined

/** The latest figures. What ended before `from` belongs to an earlier run, and is left out. */
export const figuresAt = (time: number, from: number): Figures => {
  const recent = (lane: Lane, millis: number): Array<Span> => since(lane, Math.max(from, time - millis))
  const frames = recent("frames", 1000)
  return {
    fps:
      frames.length > 0 ? (1000 * frames.length) / frames.reduce((sum, frame) => sum + frame.duration, 0) : undefined,
    inputDelay: longest(recent("input", 3000)),
    longestSlice: longest(workLanes.flatMap((lane) => recent(lane, 1000)))
  }
}
