import { expect, it } from "vitest"
import { describeSteal, runSuite } from "../src/rounds.ts"
import { watchSteal } from "../src/steal.ts"

/** Runs two rows, in rounds with these shares of steal time. A row's figure says which measurement it was. */
const runWith = async (rounds: number, steals: Array<number>) => {
  let count = 0
  const suite = { setUp: async () => ({ measure: async () => ({ count: ++count }) }) }
  const { samples, steal } = await runSuite(suite, ["a", "b"], rounds, () => () => steals.shift()!)
  const [a, b] = Object.values(samples).map((row) => row.map((figures) => figures["count"]))
  return { a, b, said: describeSteal(steal) }
}

it("a round with over 3% of steal time is repeated, in the same order", async () => {
  expect(await runWith(2, [0.03, 0.031, 0])).toEqual({
    a: [1, 6],
    b: [2, 5],
    said: "Steal time was at most 3.0% in the rounds that count. Rounds with 3.1% were repeated."
  })
})

it("the repeats are bounded, the calmest try counts, and the run says that it was disturbed", async () => {
  const { a, said } = await runWith(2, [0.2, 0.1, 0.3, 0.05])
  expect(a).toEqual([3, 8])
  expect(said).toMatch(/at most 10.0%.*20.0%, 30.0% were repeated.*measure this suite again/)
})

it("steal time is a share of all cores' time, in which a guest's time counts once", () => {
  const stats = ["cpu  10 0 5 80 0 0 0 5 7 0\ncpu0 1 1 1 1 1 1 1 1 1 1", "cpu  50 0 15 120 0 0 0 15 47 0\ncpu0 2"]
  expect(watchSteal(() => stats.shift()!)()).toBe(0.1)
})

it("a system that does not tell has none", () => {
  expect(watchSteal(() => "")()).toBe(0)
})
