/** Ways to call back in a task of its own, without the 4 ms that browsers add to nested timers. */
import type { Cancel } from "../core/host.ts"
import { once, setTimer } from "./platform.ts"

/** Carries signals, each of which calls `receive` once. */
type Open = (receive: () => void) => { readonly signal: () => void; readonly close: () => void }

const poster = (open: Open): ((callback: () => void) => Cancel) => {
  const inbox: Array<() => void> = []
  let line: ReturnType<Open> | undefined

  const send = (callback: () => void): void => {
    line ??= open(receive)
    inbox.push(callback)
    line.signal()
  }
  const receive = (): void => {
    const callback = inbox.shift()!
    callback()
    // The line is closed when nothing follows, but only after a last message: a fiber that awaits a promise between
    // steps posts again just too late, and would pay for a new line each time.
    if (inbox.length === 0 && callback !== close) send(close)
  }
  const close = (): void => {
    if (inbox.length > 0) return
    line!.close()
    line = undefined
  }
  return (callback) => once<void>(callback, send)
}

const postToPort = /* @__PURE__ */ poster((receive) => {
  const { port1, port2 } = new MessageChannel()
  port1.onmessage = receive
  return { signal: () => port2.postMessage(0), close: () => port1.close() }
})

export const hasChannel = (): boolean => typeof MessageChannel === "function"

export const postByMessage = (callback: () => void): Cancel =>
  hasChannel() ? postToPort(callback) : setTimer(callback, 0)

/** WebKit routes a port's messages through another process, which takes half a slice. A window's own stay in this one. */
export const postToWindow: (callback: () => void) => Cancel = /* @__PURE__ */ poster((receive) => {
  const token = `effect-idle ${Math.random()}`
  const listener = (event: MessageEvent): void => {
    if (event.data !== token) return
    // In WebKit, capturing puts this ahead of the page's listeners, which then never see the message.
    event.stopImmediatePropagation()
    receive()
  }
  addEventListener("message", listener, true)
  return { signal: () => postMessage(token, "*"), close: () => removeEventListener("message", listener, true) }
})
