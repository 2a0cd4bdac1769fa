/** Ways to call back in a task of its own, without the 4 ms that browsers add to nested timers. */
import { memoize } from "../core/memoize.ts"
import { attempt, globals, isServer } from "./platform.ts"
import type { Send } from "./watchdog.ts"

export const hasChannel = (): boolean => typeof MessageChannel === "function"

// Only the latest message counts, and it runs all the tasks that wait. So one that is lost, doubled or withdrawn puts
// nothing out of step.

const byChannel = (): Send<void> => {
  const tasks: Array<() => void> = []
  let sent = 0
  let channel: MessageChannel | undefined
  const listener = (event: MessageEvent<unknown>): void => {
    if (event.data === sent) for (const task of tasks.splice(0)) task()
  }
  return (task) => {
    sent++
    channel ??= new MessageChannel()
    channel.port1.onmessage = listener
    channel.port2.postMessage(sent)
    tasks.push(task)
  }
}

/** WebKit routes a port's messages through another process, which takes half a slice. A window's own stay in this one. */
export const byWindow = (): Send<void> => {
  const tasks: Array<() => void> = []
  const token = `effect-idle ${Math.random()} `
  let sent = 0
  const listener = (event: MessageEvent<unknown>): void => {
    if (typeof event.data !== "string" || !event.data.startsWith(token)) return
    // In WebKit, capturing puts this ahead of the page's listeners, which then never see the message.
    event.stopImmediatePropagation()
    if (event.data !== token + sent) return
    attempt(() => removeEventListener("message", listener, true))
    for (const task of tasks.splice(0)) task()
  }
  return (task) => {
    sent++
    postMessage(token + sent, "*")
    addEventListener("message", listener, true)
    tasks.push(task)
  }
}

/**
 * A shim or a fake is a timer or a microtask, and gives no handle or a timer's. Either would mislead: one makes every
 * turn look busy, and the other never gives the thread back.
 */
const isGenuine = /* @__PURE__ */ memoize((setImmediate: NonNullable<typeof globals.setImmediate>) => {
  const handle = attempt(() => setImmediate(() => {}))
  attempt(() => globals.clearImmediate(handle))
  return !!handle?.hasRef && !handle.refresh
})

/** Whether `setImmediate` is a runtime's own. */
export const hasImmediate = (): boolean => !!globals.setImmediate && isGenuine(globals.setImmediate)

/**
 * While immediates keep coming, Deno looks for I/O only once in 61 turns. It looks at once when it has to wait for
 * another thread, and an empty digest is the cheapest such wait that needs no permission.
 */
const poll = (task: () => void): void => void crypto.subtle.digest("SHA-256", new Uint8Array()).then(task)

/** The quickest way to the next turn. A server's messages are none: on Node, a chain of them holds timers back. */
export const byTurn = (): Send<void> | undefined => {
  if (!hasImmediate()) return isServer() ? undefined : byChannel()
  const { clearImmediate, Deno, setImmediate } = globals
  return (task) => {
    const handle = setImmediate!(Deno ? () => poll(task) : task)
    return () => clearImmediate(handle)
  }
}
