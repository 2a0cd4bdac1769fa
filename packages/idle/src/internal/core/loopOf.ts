/** Which loop work goes to. There is one for each host, except where the host's calls belong to a request. */
import type { LoopHost } from "./host.ts"
import { Loop, type LoopListener } from "./loop.ts"

const loops = new WeakMap<LoopHost, Loop>()

/** Those whose request has given up the thread. The platform's next task may be another request's. */
const left = new WeakSet<Loop>()

/** A loop whose host would not call it back. It asks again when any other loop does. */
let refused: Loop | undefined

const follow: LoopListener = (loop, isRefused) => {
  const earlier = refused
  refused = isRefused ? loop : undefined
  if (!refused && earlier !== loop) earlier?.ask()
  if (!loop.host.perRequest) return
  if (loop.isOpen) {
    loops.set(loop.host, loop)
    left.delete(loop)
  }
  // Work that was refused, as at module scope, goes to the next request.
  void Promise.resolve().then(() => loop.isOpen || refused === loop || left.add(loop))
}

export const loopOf = <H extends LoopHost>(host: H): Loop<H> => {
  const last = loops.get(host)
  if (last && !left.has(last)) return last as Loop<H>
  const loop = new Loop(host, follow)
  loops.set(host, loop)
  follow(loop)
  return loop
}
