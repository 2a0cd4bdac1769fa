/** Calls to globals, any of which may be missing, throw, answer twice or answer too soon. */
import type { Cancel } from "../core/host.ts"

/** Gives nothing if the platform refuses. */
export const attempt = <A>(request: () => A): A | undefined => {
  try {
    return request()
  } catch {
    return undefined
  }
}

/**
 * Makes a request of which only the first answer before a cancel counts. What `request` returns is called at either
 * end, to clean up. If it throws, the request was refused.
 */
export const once = <A>(callback: (a: A) => void, request: (answer: (a: A) => void) => Cancel | void): Cancel => {
  let open: boolean | undefined
  let cleanUp: Cancel | void
  const close = (): void => {
    if (open && cleanUp) attempt(cleanUp)
    open = false
  }
  const answer = (a: A): void => {
    // A test's stub may answer before it returns.
    if (open === undefined) attempt(() => setTimeout(() => open && answer(a)))
    if (!open) return
    close()
    callback(a)
  }
  open = attempt(() => ((cleanUp = request(answer)), true)) ?? false
  return open ? close : undefined
}
