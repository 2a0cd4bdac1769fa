import { median } from "./stats.ts"
import { medians, type Results, type Suite, type Target } from "./suite.ts"

export const show = (value: number): string =>
  Math.abs(value) >= 100 ? Math.round(value).toLocaleString("en") : value.toFixed(Math.abs(value) >= 1 ? 1 : 2)

const cell = (values: ReadonlyArray<number>): string => {
  if (values.length === 0) return "–"
  const [middle, low, high] = [median(values), Math.min(...values), Math.max(...values)].map(show)
  return low === high ? middle! : `${middle} (${low} to ${high})`
}

const verdict = ({ atLeast, atMost, label, value }: Target, results: Results): string => {
  const ratio = value(medians(results))
  const met = ratio >= (atLeast ?? Number.MIN_VALUE) && ratio <= (atMost ?? Infinity)
  const limit =
    atMost === undefined
      ? `at least ${atLeast}`
      : atLeast === undefined
        ? `at most ${atMost}`
        : `${atLeast} to ${atMost}`
  return `- ${label}: **${ratio.toFixed(2)}** (target: ${limit}${met ? "" : ", **missed**"})`
}

/** A suite's results in Markdown. */
export const table = (
  { columns, rows: all, targets = [] }: Suite,
  rows: ReadonlyArray<string>,
  results: Results
): string => {
  const figures = Object.keys(columns)
  const verdicts = rows.length === all.length ? targets.map((each) => verdict(each, results)) : []
  const lines = [
    ["", ...Object.values(columns)],
    ["---", ...figures.map(() => "--:")],
    ...rows.map((row) => [row === "effect-idle" ? `**${row}**` : row, ...figures.map((key) => cell(results(row, key)))])
  ]
  return [...lines.map((cells) => `| ${cells.join(" | ")} |`), "", ...verdicts].join("\n").trimEnd()
}
