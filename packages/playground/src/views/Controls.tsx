import { useAtom, useAtomRefresh, useAtomSet, useAtomValue } from "@effect/atom-react/Hooks"
import * as AsyncResult from "effect/reactivity/AsyncResult"
import { type ReactNode, useEffect } from "react"
import { compare } from "../state/comparison.ts"
import { openFiles, ownFiles } from "../state/corpus.ts"
import { indexing, repeat, scheduler, type SchedulerName, schedulers } from "../state/indexing.ts"
import { FileButton } from "./FileButton.tsx"
import { useIndexing, useTime } from "./hooks.ts"

const Progress = (): ReactNode => {
  useTime(200)
  const failed = AsyncResult.isFailure(useAtomValue(indexing))
  const { index, progress = 0, seconds = 0 } = useIndexing() ?? {}
  const name = useAtomValue(scheduler)
  const passages = (index?.documentCount ?? 0).toLocaleString("en")
  return (
    <div className="progress">
      <progress value={progress} aria-label="Indexing" />
      <span id="progress">
        {failed
          ? "The corpus could not be loaded."
          : index === undefined
            ? "Loading the text…"
            : `${progress === 1 ? "Indexed" : "Indexing:"} ${passages} passages in ${seconds.toFixed(1)} s with ${name}`}
      </span>
    </div>
  )
}

const Files = (): ReactNode => {
  const [result, open] = useAtom(openFiles)
  const [own, setOwn] = useAtom(ownFiles)
  const compareJson = useAtomSet(compare)
  useEffect(() => {
    const onDrag = (event: DragEvent): void => {
      if (!event.dataTransfer?.types.includes("Files")) return
      event.preventDefault()
      if (event.type !== "drop") return
      const files = [...event.dataTransfer.files]
      if (files.length === 1 && /\.json$/i.test(files[0]!.name)) compareJson(files[0]!)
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
          <button className="link" onClick={() => setOwn([])}>
            Back to Effect's source
          </button>
        )}
      </p>
      <div role="alert" className="problems">
        {AsyncResult.getOrElse(result, () => []).map((problem, index) => (
          <p key={index}>{problem}</p>
        ))}
      </div>
    </>
  )
}

export const Controls = (): ReactNode => {
  const [chosen, choose] = useAtom(scheduler)
  const [repeats, setRepeat] = useAtom(repeat)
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
        <button onClick={useAtomRefresh(indexing)}>Index again</button>
        <label className="check">
          <input type="checkbox" name="repeat" checked={repeats} onChange={({ target }) => setRepeat(target.checked)} />{" "}
          Repeat
        </label>
        <Progress />
      </div>
      <Files />
    </section>
  )
}
