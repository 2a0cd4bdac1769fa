import { observe } from "effect-idle/Observability"
import * as Atom from "effect/reactivity/Atom"

/** A stretch of time on the timeline, in `performance.now()` milliseconds. */
export interface Span {
  readonly start: number
  readonly duration: number
}

export type Lane = "frames" | "input" | "periods" | "slices"

/** What has happened lately. It changes too often to be React state, so views read it in each frame. */
export const trace: Record<Lane, Array<Span>> = { frames: [], input: [], periods: [], slices: [] }

const keptMillis = 5000

export const record = (lane: Lane, span: Span): void => {
  const spans = trace[lane]
  spans.push(span)
  if (spans[0]!.start < span.start - 2 * keptMillis)
    trace[lane] = spans.filter(({ start }) => start > span.start - keptMillis)
}

let inBlock = false

/** Records the block that a step is part of, for schedulers that have no hook. It ends when microtasks get to run. */
export const noteStep = (): void => {
  if (inBlock) return
  inBlock = true
  const start = performance.now()
  queueMicrotask(() => {
    inBlock = false
    record("slices", { start, duration: performance.now() - start })
  })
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
  return observe({ onPeriod: (period) => record("periods", period), onSlice: (slice) => record("slices", slice) })
})

export interface Figures {
  readonly fps: number
  readonly inputDelay: number | undefined
  readonly longestSlice: number | undefined
  readonly periodLeft: number | undefined
}

const since = (lane: Lane, time: number): Array<Span> =>
  trace[lane].filter(({ start, duration }) => start + duration > time)

const longest = (spans: Array<Span>): number | undefined =>
  spans.length > 0 ? spans.reduce((most, span) => Math.max(most, span.duration), 0) : undefined

export const figuresAt = (time: number): Figures => {
  const frames = since("frames", time - 1000)
  const period = since("periods", time - 1000).at(-1)
  const slice = trace.slices.at(-1)
  return {
    fps: (1000 * frames.length) / frames.reduce((sum, frame) => sum + frame.duration, 0) || 0,
    inputDelay: longest(since("input", time - 3000)),
    longestSlice: longest(since("slices", time - 1000)),
    periodLeft: period && slice && Math.max(0, period.start + period.duration - Math.max(slice.start, period.start))
  }
}
