import { Effect, Fiber } from "effect"
import { withIdleScheduler } from "effect-idle"
import { TestIdle } from "effect-idle/testing"
import { TestClock } from "effect/testing"
import MiniSearch from "minisearch"
import { afterEach, expect, it, vi } from "vitest"
import { passagesOf } from "../src/search/passages.ts"
import { SearchIndex } from "../src/search/searchIndex.ts"
import { placesOf } from "../src/search/words.ts"

afterEach(() => void vi.restoreAllMocks())

const addAll = (index: SearchIndex, texts: ReadonlyArray<string>): SearchIndex => {
  for (const text of texts) for (const passage of passagesOf("a.txt", text)) index.add(passage)
  return index
}

const search = (texts: ReadonlyArray<string>, query: string) =>
  Effect.runSync(addAll(new SearchIndex(), texts).search(query))

const copies = (length: number, text: string): Array<string> => Array<string>(length).fill(text)

it.each([
  ...Array.from("\t`<=|$._+~^\u00a0🦓", (before) => [`a${before}otter`, "otter", ["otter"]] as const),
  ["Effect.gen(x)", "effect.GEN", ["Effect", "gen"]],
  ["Otters and an ox", "ot", ["Otters"]],
  ["Café", "cafe", ["Café"]],
  ["cafe", "CAFÉ", ["cafe"]],
  ["Cafe\u0301 noir", "café", ["Cafe\u0301"]],
  ["Straße", "strasse", ["Straße"]],
  ["İstanbul", "istanbul", ["İstanbul"]],
  ["ﬁle ＡＢＣ", "file abc", ["ﬁle", "ＡＢＣ"]],
  ["हिन्दी भाषा", "भाषा", ["भाषा"]],
  ["한국어를 배워요", "한국어", ["한국어를"]],
  ["我在北京大学学习中文", "大学", ["大学"]],
  ["我的猫很可爱", "猫", ["猫"]],
  ["我有一只猫", "猫", ["猫"]],
  ["東京タワーと京都へ行く", "東京", ["東京"]],
  ["東京タワーと京都へ行く", "タワー", ["タワー"]],
  ["これはEffectの本です", "effect 本", ["Effect", "本"]],
  ["ฉันรักภาษาไทย", "ภาษา", ["ภาษา"]]
] as const)("%j is found by %j, and highlighted", (text, query, marked) => {
  const { count, terms } = search([text, "something else"], query)
  expect(count).toBe(1)
  expect(placesOf(terms, text).map(({ end, start }) => text.slice(start, end))).toEqual(marked)
})

it.each([
  ["otter", "otter zebra"],
  ["otter", "tter"],
  ["京都の東", "東京"],
  ["かき", "がき"],
  ["a + b", "+"],
  ["otter", "\u0301"],
  ["otter", ""]
])("%j is not found by %j", (text, query) => expect(search([text], query)).toMatchObject({ count: 0, best: [] }))

it("a long text with no spaces is cut between its words", () => {
  const parts = [...passagesOf("", "otter,zebras,".repeat(500))]
  expect(parts.filter(({ text }) => !text.endsWith(","))).toEqual([])
})

it("counts across parts, and ranks a passage the same whatever its neighbours are", () => {
  const texts = [...copies(700, "otter"), "otter otter", ...copies(900, "zebra"), "otters"]
  const { best, count } = search(texts, "otter")
  expect(count).toBe(702)
  expect(best.map(({ text }) => text)).toEqual(["otter otter", ...copies(4, "otter")])
})

it("a search that is run again sees what was added, and skips the full parts that it has seen", () => {
  const index = new SearchIndex()
  const otters = index.search("otter")
  const counts = [0, 1, 1200].map((more) => (addAll(index, copies(more, "otter")), Effect.runSync(otters).count))
  expect(counts).toEqual([0, 1, 1201])
  const calls = vi.spyOn(MiniSearch.prototype, "search")
  expect(Effect.runSync(otters).count).toBe(1201)
  expect(calls).toHaveBeenCalledTimes(1)
})

it("a search can pause after each part", () =>
  Effect.gen(function* () {
    const index = addAll(new SearchIndex(), copies(5000, "otter"))
    vi.spyOn(MiniSearch.prototype, "search").mockImplementation(() => (TestIdle.spendUnsafe(5), []))
    const fiber = yield* Effect.forkChild(withIdleScheduler(index.search("o")), { startImmediately: true })
    yield* TestIdle.drain
    yield* Fiber.join(fiber)
    const lengths = (yield* TestIdle.snapshot).slices.map(({ duration }) => duration)
    expect(lengths.filter((length) => length > 0)).toEqual(Array(10).fill(5))
  }).pipe(Effect.provide(TestIdle.layer), Effect.provide(TestClock.layer()), Effect.runPromise))
