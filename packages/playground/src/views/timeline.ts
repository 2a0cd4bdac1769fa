import { type Lane, trace } from "../state/trace.ts"

/** Each lane's label and colour, and the length above which a span is drawn as trouble. */
export const lanes: ReadonlyArray<{ lane: Lane; label: string; colour: string; limit: number }> = [
  { lane: "frames", label: "Frames", colour: "#64748b", limit: 25 },
  { lane: "input", label: "Your input", colour: "#fbbf24", limit: 50 },
  { lane: "periods", label: "Spare time", colour: "#818cf8", limit: Infinity },
  { lane: "indexing", label: "Indexing", colour: "#2dd4bf", limit: 16 },
  { lane: "search", label: "Search", colour: "#38bdf8", limit: 16 },
  { lane: "json", label: "JSON", colour: "#a3e635", limit: 16 },
  { lane: "analytics", label: "Analytics", colour: "#d8b4fe", limit: 16 }
]

const trouble = "#fb7185"

/** Draws the `millis` up to `time`, one lane under another. */
export const draw = (canvas: HTMLCanvasElement, time: number, millis: number): void => {
  const width = Math.round(canvas.clientWidth * devicePixelRatio)
  const height = Math.round(canvas.clientHeight * devicePixelRatio)
  if (canvas.width !== width || canvas.height !== height) Object.assign(canvas, { width, height })
  const context = canvas.getContext("2d")!
  const laneHeight = height / lanes.length
  const scale = width / millis
  context.clearRect(0, 0, width, height)
  for (const [row, { colour, lane, limit }] of lanes.entries()) {
    const spans = trace[lane]
    // What is rare and short would be hard to see.
    const minWidth = (lane === "input" || lane === "analytics" ? 3 : 1) * devicePixelRatio
    const gap = (lane === "frames" ? 1 : 0.4) * devicePixelRatio
    for (let index = spans.length - 1; index >= 0; index--) {
      const { duration, start } = spans[index]!
      if (start + duration < time - millis) break
      context.fillStyle = duration > limit ? trouble : colour
      const length = Math.max(minWidth, duration * scale - gap)
      context.fillRect(width - (time - start) * scale, (row + 0.18) * laneHeight, length, 0.64 * laneHeight)
    }
  }
}
