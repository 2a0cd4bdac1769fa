import { Effect, Fiber } from "effect"
import { withIdleScheduler } from "effect-idle"
import { TestIdle } from "effect-idle/testing"
import { TestClock } from "effect/testing"
import { expect, it } from "vitest"
import { SearchIndex } from "../../src/search/searchIndex.ts"
import { serveSearch } from "../../src/search/server.ts"

it("a request for the whole index gets it on a thread that is never idle", () =>
  Effect.gen(function* () {
    const index = new SearchIndex()
    const job = Effect.sync(() => index.add({ id: 1, text: "otter" }))
    const port = yield* serveSearch(index, Fiber.join(yield* Effect.forkChild(withIdleScheduler(job))))
    const search = (query: string) =>
      Effect.promise(async () => (await fetch(`http://127.0.0.1:${port}/?${query}`)).json())

    expect(yield* search("q=otter")).toEqual([])
    expect(yield* search("q=otter&whole")).toMatchObject([{ id: 1 }])
  }).pipe(Effect.scoped, Effect.provide(TestIdle.layer), Effect.provide(TestClock.layer()), Effect.runPromise))

it("the server splits a query as its index splits the text", () =>
  Effect.gen(function* () {
    const index = new SearchIndex()
    index.add({ id: "a", file: "a.txt", text: "x=otter\t`Café` 東京タワー" })
    const port = yield* serveSearch(index, Effect.void)
    for (const query of ["otter", "cafe", "タワー"]) {
      const response = yield* Effect.promise(() => fetch(`http://127.0.0.1:${port}/?q=${query}`))
      expect(yield* Effect.promise(() => response.json())).toMatchObject([{ id: "a" }])
    }
  }).pipe(Effect.scoped, Effect.runPromise))
