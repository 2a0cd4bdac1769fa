import { useAtom, useAtomSet, useAtomValue } from "@effect/atom-react/Hooks"
import * as AsyncResult from "effect/reactivity/AsyncResult"
import { type ReactNode, useEffect } from "react"
import { compare } from "../state/comparison.ts"
import { closeFiles, openFiles, ownFiles } from "../state/corpus.ts"
import { givenIn } from "../state/files.ts"
import {
  currentRun,
  indexAgain,
  indexing,
  repeat,
  scheduler,
  type SchedulerName,
  schedulers
} from "../state/indexing.ts"
import { isHeld, paused } from "../state/pause.ts"
import { FileButton } from "./FileButton.tsx"
import { count } from "../format.ts"
import { useTime } from "./hooks.ts"
import { Problems } from "./Problems.tsx"

const Progress = (): ReactNode => {
  useTime(200)
  const { index, progress = 0, seconds = 0 } = useAtomValue(currentRun) ?? {}
  const name = useAtomValue(scheduler)
  const held = useAtomValue(isHeld)
  const stage = progress === 1 ? "Indexed" : held ? "Paused:" : "Indexing:"
  return (
    <div className="progress">
      <progress value={progress} aria-label="Indexing" />
      <span id="progress">
        {index
          ? `${stage} ${count(index.size, "passage")} in ${seconds.toFixed(1)} s with ${name}`
          : held
            ? "Paused while loading the text"
            : "Loading the text…"}
      </span>
    </div>
  )
}

const Files = (): ReactNode => {
  const open = useAtomSet(openFiles)
  const close = useAtomSet(closeFiles)
  const own = useAtomValue(ownFiles)
  const compareJson = useAtomSet(compare)
  useEffect(() => {
    const onDrag = (event: DragEvent): void => {
      if (!event.dataTransfer?.types.includes("Files")) return
      event.preventDefault()
      if (event.type !== "drop") return
      const files = givenIn(event.dataTransfer)
      const [first] = files
      if (files.length === 1 && first instanceof File && /\.json$/i.test(first.name)) compareJson(first)
      else open(files)
    }
    const mounted = new AbortController()
    for (const type of ["dragover", "drop"] as const) addEventListener(type, onDrag, { signal: mounted.signal })
    return () => mounted.abort()
  }, [compareJson, open])
  return (
    <>
      <p className="muted" id="corpus">
        The text is{" "}
        {own.length === 0 ? "Effect's source" : own.length === 1 ? own[0]!.name : `your ${own.length} files`}. Drop text
        files anywhere, or{" "}
        <FileButton className="link" multiple onFiles={open}>
          choose some
        </FileButton>
        . They stay in this page.{" "}
        {own.length > 0 && (
          <button className="link" onClick={() => close()}>
            Back to Effect's source
          </button>
        )}
      </p>
      <Problems use="text" />
    </>
  )
}

export const Controls = (): ReactNode => {
  const [chosen, choose] = useAtom(scheduler)
  const [repeats, setRepeat] = useAtom(repeat)
  const [isPaused, setPaused] = useAtom(paused)
  const restart = useAtomSet(indexAgain)
  const run = useAtomValue(indexing)
  const failed = AsyncResult.isFailure(run) && !run.waiting
  return (
    <section className="wide" aria-label="Indexing">
      <div className="row">
        <div className="switch" role="radiogroup" aria-label="Scheduler">
          {(Object.keys(schedulers) as Array<SchedulerName>).map((name) => (
            <label key={name}>
              <input
                type="radio"
                name="scheduler"
                value={name}
                checked={name === chosen}
                onChange={() => choose(name)}
              />
              {name}
            </label>
          ))}
        </div>
        <button id="pause" onClick={() => setPaused(!isPaused)}>
          {isPaused ? "Resume" : "Pause"}
        </button>
        <button className={failed ? "primary" : ""} onClick={() => restart()}>
          {failed ? "Try again" : "Index again"}
        </button>
        <label className="check">
          <input type="checkbox" name="repeat" checked={repeats} onChange={({ target }) => setRepeat(target.checked)} />{" "}
          Repeat
        </label>
        {failed ? (
          <p id="progress" role="alert" className="bad">
            The corpus could not be loaded.
          </p>
        ) : (
          <Progress />
        )}
      </div>
      <Files />
    </section>
  )
}
