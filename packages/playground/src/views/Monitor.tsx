import { useAtomMount, useAtomValue } from "@effect/atom-react/Hooks"
import { type ReactNode, useEffect, useRef, useState } from "react"
import { currentRun } from "../state/indexing.ts"
import { figuresAt, record, recorder } from "../state/trace.ts"
import { millis } from "../format.ts"
import { useTime } from "./hooks.ts"
import { draw, lanes } from "./timeline.ts"

const Figures = (): ReactNode => {
  const { fps, inputDelay, longestSlice } = figuresAt(useTime(250), useAtomValue(currentRun)?.since ?? 0)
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
  const [frozen, setFrozen] = useState(() => matchMedia("(prefers-reduced-motion: reduce)").matches)
  const [zoomed, setZoomed] = useState(false)
  useEffect(() => {
    let last: number | undefined
    const onFrame = (time: number): void => {
      frame = requestAnimationFrame(onFrame)
      if (last !== undefined) record("frames", { start: last, duration: time - last })
      last = time
      if (frozen) return
      draw(canvas.current!, time, zoomed ? 300 : 2000)
      // A script turns the hand, so that it stops when the thread is blocked.
      hand.current!.style.rotate = `${(time / 2000) % 1}turn`
    }
    let frame = requestAnimationFrame(onFrame)
    // A hidden tab draws no frames, which is not one long frame.
    const onVisibility = (): void => void (last = undefined)
    document.addEventListener("visibilitychange", onVisibility)
    return () => {
      cancelAnimationFrame(frame)
      document.removeEventListener("visibilitychange", onVisibility)
    }
  }, [frozen, zoomed])
  return (
    <section aria-labelledby="timeline">
      <div className="row">
        <h2 id="timeline">The last {zoomed ? "300 ms" : "2 seconds"}</h2>
        <button onClick={() => setZoomed(!zoomed)}>{zoomed ? "Zoom out" : "Zoom in"}</button>
        <button onClick={() => setFrozen(!frozen)}>{frozen ? "Unfreeze" : "Freeze"}</button>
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
          {lanes.map(({ colour, label }) => (
            <li key={label} style={{ borderColor: colour }}>
              {label}
            </li>
          ))}
        </ul>
        <canvas ref={canvas} role="img" aria-label="Frames, your input, spare time and each kind of work over time" />
      </div>
      <p className="muted">
        Red is long enough to feel. effect-idle cuts work into pieces of about 4 ms or less. A search goes first, and
        the rest runs when the browser has nothing else to do.
      </p>
    </section>
  )
}
