import { useAtom } from "@effect/atom-react/Hooks"
import type { ReactNode } from "react"
import { type Problems as Known, problems } from "../state/problems.ts"

export const Problems = ({ use }: Pick<Known, "use">): ReactNode => {
  const [known, setKnown] = useAtom(problems)
  return (
    known?.use === use && (
      <div className="row problems">
        <div role="alert" className="bad">
          {known.messages.map((message, index) => (
            <p key={index}>{message}</p>
          ))}
        </div>
        <button className="link" onClick={() => setKnown(undefined)}>
          Dismiss
        </button>
      </div>
    )
  )
}
