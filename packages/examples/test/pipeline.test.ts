import { Effect, Fiber, Stream } from "effect"
import { withIdleScheduler } from "effect-idle"
import { assertIdle, TestIdle } from "effect-idle/testing"
import { TestClock } from "effect/testing"
import { expect, it } from "vitest"
import type { Document } from "../src/search/corpus.ts"
import { blocking, passages, sliced, survey } from "../src/search/pipeline.ts"

const json = (text: string): Document => ({ file: "a.json", format: "json", text })
const lines = (text: string): Document => ({ file: "b.jsonl", format: "lines", text })

const collect = (document: Document, steps = sliced) => Effect.runPromise(Stream.runCollect(passages(document, steps)))

it("a passage has the keys, strings and numbers of one object, and its id says which", async () => {
  const text = '{"zoo":[{"name":" otter ","age":3,"wet":true,"tags":["a",null,"b"]},{}],"open":"daily"}'
  expect((await collect(json(text))).map((passage) => [passage.id, passage.text])).toEqual([
    ["a.json#1/zoo", "zoo"],
    ["a.json#2/zoo/0", "name otter\nage 3\nwet"],
    ["a.json#3/zoo/0/tags", "tags\na\nb"],
    ["a.json#4", "open daily"]
  ])
  expect(await collect(lines('"a"\n\n{"b":1}'))).toMatchObject([{ id: "b.jsonl#1/1" }, { id: "b.jsonl#2/3" }])
})

it("long strings, long arrays and deep nesting give short passages with unique ids, and lose no word", async () => {
  const wide = JSON.stringify(["otter ".repeat(1000), Array(1000).fill("otter")])
  const document = json(`${'{"a":'.repeat(9000)}${wide}${"}".repeat(9000)}`)
  const found = await collect(document)
  expect(found.flatMap(({ text }) => text.match(/otter/g) ?? [])).toHaveLength(2000)
  expect(Math.max(...found.flatMap(({ id, text }) => [id.length, text.length]))).toBeLessThanOrEqual(300)
  expect(new Set(found.map(({ id }) => id)).size).toBe(found.length)
  expect(await collect(document, blocking)).toEqual(found)
})

it("the survey sets a broken document aside whole, and says where the fault is", async () => {
  const good = json('["a"]')
  expect(await Effect.runPromise(survey([json('{\n"a" 1}'), lines('"a"\r\n\r\n[1,]\r\n"b"'), good]))).toEqual({
    documents: [good],
    total: 1,
    problems: [
      "Skipped a.json: Expected ':' but found '1' at line 2, column 5 (position 6)",
      "Skipped b.jsonl: Expected a value but found ']' at line 3, column 4"
    ]
  })
})

it("a consumer that handles whole chunks still runs in short slices", () =>
  Effect.gen(function* () {
    const document = json(JSON.stringify(Array.from({ length: 500 }, (_, id) => ({ id }))))
    const job = Stream.runCount(Stream.map(passages(document, sliced), () => TestIdle.spendUnsafe(0.25)))
    const fiber = yield* Effect.forkChild(withIdleScheduler(job), { startImmediately: true })
    yield* TestIdle.drain
    expect(yield* Fiber.join(fiber)).toBe(500)
    assertIdle.noSliceLongerThan(yield* TestIdle.snapshot, 3)
  }).pipe(Effect.provide(TestIdle.layer), Effect.provide(TestClock.layer()), Effect.runPromise))
