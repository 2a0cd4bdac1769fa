import { useAtomMount } from "@effect/atom-react/Hooks"
import { type ReactNode, useEffect, useRef, useState } from "react"
import { figuresAt, record, recorder } from "../state/trace.ts"
import { useIndexing, useTime } from "./hooks.ts"
import { draw, lanes } from "./timeline.ts"

const millis = (value: number | undefined): string =>
  value === undefined ? "–" : `${value.toFixed(value < 100 ? 1 : 0)} ms`

const Figures = (): ReactNode => {
  const { fps, inputDelay, longestSlice, periodLeft } = figuresAt(useTime(250))
  const figures = [
    ["Frame rate", `${Math.round(fps)} fps`, fps > 0 && fps < 45],
    ["Input delay", millis(inputDelay), (inputDelay ?? 0) > 50],
    ["Longest slice", millis(longestSlice), (longestSlice ?? 0) > 16],
    ["Left in period", millis(periodLeft), false],
    ["Progress", `${Math.floor(100 * (useIndexing()?.progress ?? 0))}%`, false]
  ] as const
  return (
    <dl className="figures">
      {figures.map(([label, value, bad]) => (
        <div key={label}>
          <dt>{label}</dt>
          <dd className={bad ? "bad" : ""}>{value}</dd>
        </div>
      ))}
    </dl>
  )
}

export const Monitor = (): ReactNode => {
  useAtomMount(recorder)
  const canvas = useRef<HTMLCanvasElement>(null)
  const dot = useRef<HTMLDivElement>(null)
  const [paused, setPaused] = useState(() => matchMedia("(prefers-reduced-motion: reduce)").matches)
  const [zoomed, setZoomed] = useState(false)
  useEffect(() => {
    let last: number | undefined
    const onFrame = (time: number): void => {
      frame = requestAnimationFrame(onFrame)
      if (last !== undefined) record("frames", { start: last, duration: time - last })
      last = time
      if (paused) return
      draw(canvas.current!, time, zoomed ? 300 : 2000)
      // A script moves the dot, so that it stops when the thread is blocked.
      dot.current!.style.translate = `${(50 + 50 * Math.sin(time / 600)).toFixed(2)}%`
    }
    let frame = requestAnimationFrame(onFrame)
    return () => cancelAnimationFrame(frame)
  }, [paused, zoomed])
  return (
    <section className="wide" aria-labelledby="timeline">
      <div className="row">
        <h2 id="timeline">The last {zoomed ? "300 ms" : "2 seconds"}</h2>
        <button onClick={() => setZoomed(!zoomed)}>{zoomed ? "Zoom out" : "Zoom in"}</button>
        <button onClick={() => setPaused(!paused)}>{paused ? "Resume" : "Pause"}</button>
      </div>
      <Figures />
      <div className="timeline">
        <ul>
          {lanes.map(({ label }) => (
            <li key={label}>{label}</li>
          ))}
        </ul>
        <canvas ref={canvas} role="img" aria-label="Frames, input, idle periods and slices over time" />
      </div>
      <p className="muted">Red is long enough to feel. In Chromium, slices also use the gaps between periods.</p>
      <div className="track" aria-hidden>
        <div ref={dot} />
      </div>
    </section>
  )
}
