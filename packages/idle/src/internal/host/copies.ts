/** What all copies of the library in one realm share. Another shape needs another key. */
import { attempt } from "./guard.ts"

interface Shared {
  /** When idle work last gave the thread back, and the async id then. */
  leftAt: number
  leftId: number
  /** Counts the turns of the event loop that did other work. */
  busyTurns: number
  /** The global `requestIdleCallback`, while a host calls it. */
  asking?: object | undefined
  /** The same by the callback that it got, for one that passes the call on later. */
  readonly asked: WeakMap<object, object>
  /** Functions by that name that threw, or turned out to be this library's. */
  readonly unusable: WeakSet<object>
}

let state: Shared | undefined

export const shared = (): Shared => {
  if (state) return state
  const key = Symbol.for("effect-idle/hosts/1")
  state = (globalThis as { [key]?: Shared })[key] ?? {
    leftAt: -Infinity,
    leftId: 0,
    busyTurns: 0,
    asked: new WeakMap(),
    unusable: new WeakSet()
  }
  attempt(() => Object.defineProperty(globalThis, key, { value: state, configurable: true }))
  return state
}
