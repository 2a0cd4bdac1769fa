import { Effect, Fiber } from "effect"
import { withIdleScheduler } from "effect-idle"
import { TestIdle } from "effect-idle/testing"
import { TestClock } from "effect/testing"
import MiniSearch from "minisearch"
import { expect, it } from "vitest"
import { serveSearch } from "../../src/search/server.ts"

it("a request for the whole index gets it on a thread that is never idle", () =>
  Effect.gen(function* () {
    const index = new MiniSearch({ fields: ["text"] })
    const job = Effect.sync(() => index.add({ id: 1, text: "otter" }))
    const port = yield* serveSearch(index, Fiber.join(yield* Effect.forkChild(withIdleScheduler(job))))
    const search = (query: string) =>
      Effect.promise(async () => (await fetch(`http://127.0.0.1:${port}/?${query}`)).json())

    expect(yield* search("q=otter")).toEqual([])
    expect(yield* search("q=otter&whole")).toMatchObject([{ id: 1 }])
  }).pipe(Effect.scoped, Effect.provide(TestIdle.layer), Effect.provide(TestClock.layer()), Effect.runPromise))
