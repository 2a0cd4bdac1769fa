/** The page's life cycle. There is no `unload` or `beforeunload` listener: they defeat the back/forward cache. */

const listeners = new Set<(leaving: boolean) => void>()

const hasPage = (): boolean => typeof document === "object" && typeof addEventListener === "function"

/** `pagehide` can come while the document still reads as visible. `event` shows it without a standing listener. */
export const isHidden = (): boolean =>
  hasPage() && (document.visibilityState === "hidden" || (globalThis as { event?: Event }).event?.type === "pagehide")

const notify = (event: Event): void => {
  const leaving = event.type === "pagehide"
  if (leaving || isHidden()) for (const listener of listeners) listener(leaving)
}

// Capturing hears `visibilitychange` before the document's own listeners, which could stop it.
const listen = (method: "addEventListener" | "removeEventListener"): void => {
  if (hasPage()) for (const type of ["visibilitychange", "pagehide"]) globalThis[method](type, notify, true)
}

/** All subscribers share one pair of DOM listeners. */
export const onHidden = (listener: (leaving: boolean) => void): (() => void) => {
  if (listeners.size === 0) listen("addEventListener")
  listeners.add(listener)
  return () => {
    if (listeners.delete(listener) && listeners.size === 0) listen("removeEventListener")
  }
}
