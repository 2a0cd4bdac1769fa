import { lendPriority, withTimeSlicing } from "effect-idle"
import * as Effect from "effect/Effect"
import * as FiberSet from "effect/FiberSet"
import type * as Scope from "effect/Scope"
import { fork } from "node:child_process"
import { once } from "node:events"
import { createServer, type ServerResponse } from "node:http"
import type { AddressInfo } from "node:net"
import type { SearchIndex } from "./searchIndex.ts"

/**
 * Answers `/?q=word` on loopback from the index so far, until the scope closes. With `&whole`, a request first waits
 * for `indexing`, which then stops waiting for idle time. Somebody waits for a search, so it is time-sliced,
 * unless `slice` says otherwise. Gives the port.
 */
export const serveSearch = Effect.fnUntraced(function* (
  index: SearchIndex,
  indexing: Effect.Effect<unknown>,
  slice: <A>(search: Effect.Effect<A>) => Effect.Effect<A> = withTimeSlicing
) {
  const run = yield* FiberSet.makeRuntime()
  const handle = Effect.fnUntraced(function* (query: URLSearchParams, response: ServerResponse) {
    if (query.has("whole")) yield* indexing
    const { best } = yield* slice(index.search(query.get("q") ?? ""))
    response.setHeader("content-type", "application/json")
    response.end(JSON.stringify(best))
  }, lendPriority)
  const server = createServer((request, response) => {
    const fiber = run(handle(new URLSearchParams(request.url?.split("?")[1]), response))
    response.once("close", () => fiber.interruptUnsafe())
  })
  yield* Effect.addFinalizer(() => Effect.sync(() => server.close().closeAllConnections()))
  yield* Effect.promise(() => once(server.listen(0, "127.0.0.1"), "listening"))
  return (server.address() as AddressInfo).port
})

/** Sends searches from a second process. The inner effect stops it, and gives each request's latency. */
export const startClient: (port: number) => Effect.Effect<Effect.Effect<Array<number>>, never, Scope.Scope> =
  Effect.fnUntraced(function* (port: number) {
    const client = fork(new URL("client.ts", import.meta.url), [String(port)])
    yield* Effect.addFinalizer(() => Effect.sync(() => client.kill()))
    const reply = Effect.callback<Array<number>>((resume) => {
      client.once("message", (latencies: Array<number>) => resume(Effect.succeed(latencies)))
      client.once("exit", (code) => resume(Effect.die(new Error(`The client ended early, with code ${code}`))))
    })
    yield* reply
    return Effect.andThen(
      Effect.sync(() => client.send("stop")),
      reply
    )
  })
