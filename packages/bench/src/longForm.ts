import { show, tableLine } from "./markdown.ts"
import { median } from "./stats.ts"
import { type Lookup, medians, type Samples, type Suite, type Target, valuesOf } from "./suite.ts"

const cell = (values: ReadonlyArray<number>): string => {
  if (values.length === 0) return "–"
  const [middle, low, high] = [median(values), Math.min(...values), Math.max(...values)].map(show)
  return low === high ? middle! : `${middle} (${low} to ${high})`
}

/** A target has no line if a row that it needs was left out. */
const verdict = ({ atLeast = -Infinity, atMost = Infinity, label, value }: Target, of: Lookup): Array<string> => {
  const actual = value(of)
  if (!Number.isFinite(actual)) return []
  const limit =
    atMost === Infinity
      ? `at least ${atLeast}`
      : atLeast === -Infinity
        ? `at most ${atMost}`
        : `${atLeast} to ${atMost}`
  const isMet = actual >= atLeast && actual <= atMost
  return [`- ${label}: **${actual.toFixed(2)}** (target: ${limit}${isMet ? "" : ", **missed**"})`]
}

/** Every row and figure of a run in Markdown: the median, then the lowest and highest round. */
export const longForm = ({ columns, targets = [] }: Suite, samples: Samples): string => {
  const figures = Object.keys(columns)
  const lines = [
    ["", ...Object.values(columns)],
    ["---", ...figures.map(() => "--:")],
    ...Object.keys(samples).map((row) => [row, ...figures.map((figure) => cell(valuesOf(samples, row, figure)))])
  ]
  const verdicts = targets.flatMap((target) => verdict(target, medians(samples)))
  return [...lines.map(tableLine), "", ...verdicts].join("\n").trimEnd()
}
