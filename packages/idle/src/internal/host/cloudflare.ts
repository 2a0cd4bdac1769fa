/** Tells one request to a Cloudflare Worker from another. */
import { attempt } from "./platform.ts"

declare const WebSocketPair: new () => { readonly 0: { readonly readyState: number } }

/**
 * Gives a function that says whether it is called in the current request. Only the request that made a socket may read
 * its state, even if it was never connected. Module scope is no request, and gives nothing.
 */
export const markRequest = (): (() => boolean) | undefined => {
  const socket = attempt(() => new WebSocketPair()[0])
  return socket && (() => attempt(() => socket.readyState) !== undefined)
}
