/** What all copies of the library in one realm share. Another shape needs another key. */
import { attempt } from "./guard.ts"

interface Shared {
  /** When idle work last gave the thread back, and the async id then. */
  leftAt: number
  leftId: number
  /** Counts the turns of the event loop that did other work. */
  busyTurns: number
  /** Set while a host calls the global `requestIdleCallback`. Ours signs here. */
  call: { ours: boolean } | undefined
}

let state: Shared | undefined

export const shared = (): Shared => {
  if (state) return state
  const key = Symbol.for("effect-idle/hosts/1")
  state = (globalThis as { [key]?: Shared })[key] ?? { leftAt: -Infinity, leftId: 0, busyTurns: 0, call: undefined }
  attempt(() => Object.defineProperty(globalThis, key, { value: state, configurable: true }))
  return state
}
