/** Ways to call back in a task of its own, without the 4 ms that browsers add to nested timers. */
import { attempt } from "./guard.ts"
import { globals, isServer } from "./platform.ts"
import type { Send } from "./post.ts"

/** Carries numbers to `receive`. */
type Open = (receive: (id: number) => void) => { readonly signal: (id: number) => void; readonly close: () => void }

const overLine = (open: Open): Send => {
  const inbox = new Map<number, () => void>()
  let lastId = 0
  let line: ReturnType<Open> | undefined

  const receive = (id: number): void => {
    inbox.get(id)?.()
    inbox.delete(id)
    if (Math.abs(id) !== lastId) return
    // The last number goes round once more, negated, before the line is closed. Work that goes on in microtasks posts
    // again just too late, and would pay for a new line each time.
    if (id > 0) return void attempt(() => line?.signal(-id))
    attempt(() => line?.close())
    line = undefined
  }
  return (task) => {
    const id = lastId + 1
    ;(line ??= open(receive)).signal(id)
    inbox.set((lastId = id), task)
    return () => void inbox.delete(id)
  }
}

export const hasChannel = (): boolean => typeof MessageChannel === "function"

export const byChannel = (): Send =>
  overLine((receive) => {
    const { port1, port2 } = new MessageChannel()
    port1.onmessage = (event) => receive(event.data as number)
    return { signal: (id) => port2.postMessage(id), close: () => port1.close() }
  })

/** WebKit routes a port's messages through another process, which takes half a slice. A window's own stay in this one. */
export const byWindow = (): Send =>
  overLine((receive) => {
    const token = `effect-idle ${Math.random()} `
    const listener = (event: MessageEvent<unknown>): void => {
      if (typeof event.data !== "string" || !event.data.startsWith(token)) return
      // In WebKit, capturing puts this ahead of the page's listeners, which then never see the message.
      event.stopImmediatePropagation()
      receive(Number(event.data.slice(token.length)))
    }
    addEventListener("message", listener, true)
    return { signal: (id) => postMessage(token + id, "*"), close: () => removeEventListener("message", listener, true) }
  })

const genuine = new WeakMap<object, boolean>()

/**
 * Whether `setImmediate` is a runtime's own. A shim or a fake is a timer or a microtask, and gives no handle or a
 * timer's. Either would mislead: one makes every turn look busy, and the other never gives the thread back.
 */
export const hasImmediate = (): boolean => {
  const { setImmediate } = globals
  if (typeof setImmediate !== "function") return false
  if (!genuine.has(setImmediate)) {
    const handle = attempt(() => setImmediate(() => {}))
    attempt(() => globals.clearImmediate(handle))
    genuine.set(setImmediate, !!handle?.hasRef && !handle.refresh)
  }
  return genuine.get(setImmediate)!
}

/**
 * While immediates keep coming, Deno looks for I/O only once in 61 turns. It looks at once when it has to wait for
 * another thread, and an empty digest is the cheapest such wait that needs no permission.
 */
const poll = (task: () => void): void => void crypto.subtle.digest("SHA-256", new Uint8Array()).then(task)

/** The quickest way to the next turn. A server's messages are none: on Node, a chain of them holds timers back. */
export const byTurn = (): Send | undefined => {
  if (!hasImmediate()) return isServer() ? undefined : byChannel()
  const { clearImmediate, Deno, setImmediate } = globals
  return (task) => {
    const handle = setImmediate!(Deno ? () => poll(task) : task)
    return () => clearImmediate(handle)
  }
}
