import { show } from "./markdown.ts"
import { all } from "./names.ts"
import type { Lookup } from "./suite.ts"

const rowHeight = 26
const top = 62
const barWidth = 230

const style = `text{font:13px system-ui,sans-serif;fill:#1f2937}.title{font-weight:600}.note{fill:#6b7280}
rect{fill:#b6bfcc}.page{fill:#fff}rect.ours{fill:#0d9488}text.ours{font-weight:700}
@media(prefers-color-scheme:dark){text{fill:#e5e7eb}.note{fill:#9ca3af}rect{fill:#556070}.page{fill:#0d1117}}`

/** The quiet page's two figures as bars. A bar that would dwarf the rest is cut off with an arrow. */
export const chart = (of: Lookup): string => {
  const rows = all.filter((name) => name !== "blocking loop")
  const y = (index: number): number => top + index * rowHeight
  const kind = (name: string): string => (name === "effect-idle" ? ' class="ours"' : "")
  const panel = (x: number, title: string, figure: string, full: number): Array<string> => [
    `<text x="${x}" y="${top - 14}" class="title">${title}</text>`,
    ...rows.flatMap((name, index) => {
      const value = of(name, figure)
      if (Number.isNaN(value)) return []
      const width = Math.round(barWidth * Math.min(1, value / full))
      return [
        `<rect x="${x}" y="${y(index)}" width="${width}" height="18" rx="3"${kind(name)}/>`,
        `<text x="${x + width + 6}" y="${y(index) + 14}"${kind(name)}>${value > full ? "→ " : ""}${show(value)}</text>`
      ]
    })
  ]
  return [
    `<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 800 ${y(rows.length) + 10}" role="img">`,
    "<title>Key delay and job time under each scheduler</title>",
    `<style>${style}</style>`,
    '<rect class="page" width="100%" height="100%" rx="8"/>',
    '<text x="14" y="22" class="note">A job of 20,000 steps of 0.1 ms in Chromium, with a key press every 37 ms. Shorter is better.</text>',
    ...rows.map((name, index) => `<text x="180" y="${y(index) + 14}" text-anchor="end"${kind(name)}>${name}</text>`),
    ...panel(190, "Key delay p95, ms", "key", 3 * of("React's scheduler", "key")),
    ...panel(495, "Job time, ms", "job", 2 * of("blocking loop", "job")),
    "</svg>\n"
  ].join("\n")
}
