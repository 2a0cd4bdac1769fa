/** The page's life cycle. There is no `unload` or `beforeunload` listener: they defeat the back/forward cache. */

const listeners = new Set<(event: Event) => void>()

const hasPage = (): boolean => typeof document === "object" && typeof addEventListener === "function"

/** The type of the event that is being dispatched, which this shows without a standing listener. */
const currentEvent = (): string | undefined => (globalThis as { event?: Event }).event?.type

/** `pagehide` can come while the document still reads as visible. */
export const isHidden = (): boolean =>
  hasPage() && (document.visibilityState === "hidden" || currentEvent() === "pagehide")

/** Set while this file's own listener runs. */
let notifying = false

/**
 * Whether another's listener is running for an event that may be the page's last. Chromium sends `visibilitychange`
 * after `pagehide`, and whoever was not listening by then cannot tell it from a change of tab.
 */
export const mayBeLastTurn = (): boolean =>
  !notifying && isHidden() && (currentEvent() === "pagehide" || currentEvent() === "visibilitychange")

const notify = (event: Event): void => {
  notifying = true
  // A queue that subscribes meanwhile must wait for the next event, or two that feed each other would never end.
  for (const listener of Array.from(listeners)) listener(event)
  notifying = false
}

// Capturing hears `visibilitychange` before the document's own listeners, which could stop it.
const listen = (method: "addEventListener" | "removeEventListener"): void => {
  if (hasPage()) for (const type of ["visibilitychange", "pagehide"]) globalThis[method](type, notify, true)
}

/** All subscribers share one pair of DOM listeners. */
export const onHidden = (callback: (leaving: boolean) => void, onShown?: () => void): (() => void) => {
  const listener = (event: Event): void => {
    const leaving = event.type === "pagehide"
    if (leaving || isHidden()) callback(leaving)
    else onShown?.()
  }
  if (listeners.size === 0) listen("addEventListener")
  listeners.add(listener)
  return () => {
    if (listeners.delete(listener) && listeners.size === 0) listen("removeEventListener")
  }
}
