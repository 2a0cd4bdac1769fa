import { readFileSync } from "node:fs"
import { expect, it } from "vitest"
import { replaceBlocks, shortForm } from "../src/shortForm.ts"
import { suites } from "../src/suites/index.ts"

const page = readFileSync(new URL("../../../docs/performance.md", import.meta.url), "utf8")

const cellsIn = (line: string): number => line.split("|").length

it("every suite has its place in the page's tables, and fills their columns", () => {
  const rewritten = Object.entries(suites).reduce((text, [name, suite]) => {
    const figures = Object.fromEntries(Object.keys(suite.columns).map((figure) => [figure, 1]))
    const samples = Object.fromEntries(suite.rows.map((row) => [row, [figures]]))
    return replaceBlocks(text, name, shortForm(name, suite, samples))
  }, page)
  const tables = rewritten.match(/(?:^\|.*\n)+/gm)!.map((table) => table.trimEnd().split("\n"))
  expect(tables.flatMap((lines) => lines.filter((line) => cellsIn(line) !== cellsIn(lines[0]!)))).toEqual([])
})

it("a suite's lines are replaced up to the next suite's, in each table that has them", () => {
  const before = "| x | `a`  |\n\n| 1 | `a`  |\n|   |      |\n| 2 | `aa` |\n| 3 |      |\n"
  expect(replaceBlocks(before, "a", ["| y | `a` |\n", "| $& | `a` |\n"])).toBe(
    "| y | `a` |\n\n| $& | `a` |\n| 2 | `aa` |\n| 3 |      |\n"
  )
  expect(() => replaceBlocks(before, "a", ["| y | `a` |\n"])).toThrow("has 2")
})
