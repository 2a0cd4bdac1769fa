import { useEffect, useState } from "react"

/** Renders again at an interval, and gives the time. */
export const useTime = (everyMillis: number): number => {
  const [time, setTime] = useState(0)
  useEffect(() => {
    const timer = setInterval(() => setTime(performance.now()), everyMillis)
    return () => clearInterval(timer)
  }, [everyMillis])
  return time
}
