import type { Cancel } from "../core/host.ts"
import { once, setTimer } from "./platform.ts"

const inbox: Array<() => void> = []
let channel: MessageChannel | undefined

const receive = (): void => {
  inbox.shift()!()
  // The port is closed when nothing follows, but only after a last message: a fiber that awaits a promise between
  // steps posts again just too late, and would pay for a new channel each time.
  if (inbox.length === 0) send(close)
}

const close = (): void => {
  if (inbox.length > 0) return
  channel!.port1.close()
  channel = undefined
}

const send = (callback: () => void): void => {
  if (channel === undefined) {
    channel = new MessageChannel()
    channel.port1.onmessage = () => (inbox[0] === close ? inbox.shift()!() : receive())
  }
  inbox.push(callback)
  channel.port2.postMessage(0)
}

/** Calls back in a task of its own, without the 4 ms that browsers add to nested timers. */
export const postByMessage = (callback: () => void): Cancel =>
  typeof MessageChannel === "function" ? once<void>(callback, send) : setTimer(callback, 0)
