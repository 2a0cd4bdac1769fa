/** Effect's services, by their keys. To import them would bundle them. */
import type { Clock } from "effect/Clock"
import * as Context from "effect/Context"
import type { TransactionMeta } from "effect/Effect"
import type { Registry } from "./atomBuild.ts"
import type { AnyFiber, Internals } from "./fiber.ts"

export type Optional<A> = Context.Reference<A | undefined>

export const optionalService = <A>(key: string): Optional<A> =>
  Context.Reference<A | undefined>(key, { defaultValue: () => undefined })

export const Transaction: Optional<TransactionMeta> = /* @__PURE__ */ optionalService("effect/Effect/Transaction")

export const AtomRegistry: Optional<Registry> = /* @__PURE__ */ optionalService("~effect/reactivity/AtomRegistry")

const ProvidedClock = /* @__PURE__ */ optionalService<Clock>("effect/Clock")

/** The fiber's clock, if it is a `TestClock`. */
export const testClockOf = (fiber: AnyFiber | undefined): Clock | undefined => {
  const clock = fiber?.getRef(ProvidedClock)
  return clock && "setTime" in clock ? clock : undefined
}

/**
 * Atom flushes each fiber that it starts, only to learn whether it is done already. So it does that before it listens
 * for the fiber's end, unlike an IndexedDB upgrade in an atom.
 */
export const isStartedByAtom = (fiber: AnyFiber): boolean =>
  !!fiber.getRef(AtomRegistry) && !(fiber as Internals)._observers
