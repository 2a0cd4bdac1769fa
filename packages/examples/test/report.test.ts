import { Effect } from "effect"
import { afterEach, expect, it, vi } from "vitest"
import { watchBlocks } from "../src/search/blocks.ts"
import { type Run, table } from "../src/search/report.ts"

afterEach(() => void vi.restoreAllMocks().useRealTimers())

const run = (requests: number, latency: number): Run => ({
  latencies: Array<number>(requests).fill(latency),
  millis: 1000,
  longestBlock: 2 * latency
})

it("shows the longest block, and the ratio of the latencies", () => {
  const report = table(run(40, 90), run(40, 3))
  expect(report).toMatch(/longest block +180\.0 ms +6\.0 ms/)
  expect(report).toContain("is 30.0 times")
})

it("gives no ratio if either run had a handful of requests", () => {
  for (const report of [table(run(5, 90), run(100, 3)), table(run(100, 90), run(5, 3))]) {
    expect(report).toContain("too short")
    expect(report).not.toContain("times")
  }
})

it.each([[[30, 5]], [[5, 30]]])("finds the longest of the blocks %j, and leaves no timer", async (blocks) => {
  vi.useFakeTimers({ toFake: ["setInterval", "clearInterval"] })
  let now = 0
  vi.spyOn(performance, "now").mockImplementation(() => now)
  const job = Effect.sync(() => {
    for (const block of blocks) {
      vi.advanceTimersByTime(1)
      now += block
    }
  })
  expect(await Effect.runPromise(watchBlocks(job))).toEqual({ millis: 35, longestBlock: 30 })
  expect(vi.getTimerCount()).toBe(0)
})
