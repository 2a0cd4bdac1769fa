import { useAtomMount } from "@effect/atom-react/Hooks"
import { type ReactNode, useEffect, useRef, useState } from "react"
import { figuresAt, record, recorder } from "../state/trace.ts"
import { millis } from "./format.ts"
import { useIndexing, useTime } from "./hooks.ts"
import { draw, lanes } from "./timeline.ts"

const Figures = (): ReactNode => {
  const { fps, inputDelay, longestSlice } = figuresAt(useTime(250), useIndexing()?.since ?? 0)
  const figures = [
    ["Frame rate", fps === undefined ? "–" : `${Math.round(fps)} fps`, (fps ?? 60) < 45],
    ["Input delay", millis(inputDelay), (inputDelay ?? 0) > 50],
    ["Longest piece of work", millis(longestSlice), (longestSlice ?? 0) > 16]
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
  const hand = useRef<HTMLDivElement>(null)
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
      // A script turns the hand, so that it stops when the thread is blocked.
      hand.current!.style.rotate = `${(time / 2000) % 1}turn`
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
      <div className="row gauges">
        <Figures />
        <div className="clock">
          <div className="face" aria-hidden>
            <div ref={hand} />
          </div>
          <p className="muted">This hand stops when the page freezes</p>
        </div>
      </div>
      <div className="timeline">
        <ul>
          {lanes.map(({ label }) => (
            <li key={label}>{label}</li>
          ))}
        </ul>
        <canvas ref={canvas} role="img" aria-label="Frames, your input, spare time and work over time" />
      </div>
      <p className="muted">
        Red is long enough to feel. effect-idle cuts work into pieces of 4 ms or less, and runs them in the spare time
        that the browser announces and, in Chromium, whenever nothing else is waiting.
      </p>
    </section>
  )
}
