import * as Atom from "effect/reactivity/Atom"

/** What is wrong with the files that the visitor gave last. */
export interface Problems {
  /** What they were given for. */
  readonly use: "text" | "json"
  readonly messages: ReadonlyArray<string>
}

/** There is one for the whole page, so that a message is gone once the visitor has moved on to other files. */
export const problems = Atom.make<Problems | undefined>(undefined).pipe(Atom.keepAlive)
