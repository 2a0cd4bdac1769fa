// Is put into the playground's page, to note what its visitor meets.
import { quantile } from "../stats.ts"
import type { Figures } from "../suite.ts"

/** Starts to watch. The function that it gives stops that, and gives the figures. */
export const watch = (): (() => Figures) => {
  const start = performance.now()
  const longTasks: Array<PerformanceEntry> = []
  const observer = new PerformanceObserver((list) => longTasks.push(...list.getEntries()))
  observer.observe({ type: "longtask" })

  const keys: Array<number> = []
  const onKey = ({ timeStamp }: Event): void => void keys.push(performance.now() - timeStamp)
  addEventListener("keydown", onKey, true)

  let frames = 0
  const onFrame = (): void => {
    frames++
    frame = requestAnimationFrame(onFrame)
  }
  let frame = requestAnimationFrame(onFrame)

  return () => {
    longTasks.push(...observer.takeRecords())
    observer.disconnect()
    removeEventListener("keydown", onKey, true)
    cancelAnimationFrame(frame)
    const job = performance.now() - start
    return {
      job,
      fps: (1000 * frames) / job,
      key: quantile(keys, 0.95),
      longTasks: longTasks.length,
      longest: Math.max(0, ...longTasks.map(({ duration }) => duration))
    }
  }
}

/** The longest slice in the timeline's lane for searches, since a time. The development server gives the page's own module. */
export const longestSearchSlice = async (since: number): Promise<number> => {
  const path = "/src/state/trace.ts"
  const { trace } = (await import(path)) as { trace: { search: Array<{ start: number; duration: number }> } }
  return quantile(
    trace.search.filter(({ start }) => start >= since).map(({ duration }) => duration),
    1
  )
}
