import { useAtomValue } from "@effect/atom-react/Hooks"
import * as AsyncResult from "effect/reactivity/AsyncResult"
import { useEffect, useState } from "react"
import { type Indexing, indexing } from "../state/indexing.ts"

/** Renders again at an interval, and gives the time. */
export const useTime = (everyMillis: number): number => {
  const [time, setTime] = useState(0)
  useEffect(() => {
    const timer = setInterval(() => setTime(performance.now()), everyMillis)
    return () => clearInterval(timer)
  }, [everyMillis])
  return time
}

/** The current run, and never the one that it is replacing. */
export const useIndexing = (): Indexing | undefined => {
  const result = useAtomValue(indexing)
  return AsyncResult.isSuccess(result) && !result.waiting ? result.value : undefined
}
