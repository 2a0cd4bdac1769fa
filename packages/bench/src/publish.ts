import { execFileSync } from "node:child_process"
import { readFile, writeFile } from "node:fs/promises"
import { fileURLToPath } from "node:url"
import { chart } from "./chart.ts"
import { shortForm } from "./shortForm.ts"
import { medians, type Samples, type Suite } from "./suite.ts"

const inRepository = (path: string): string => fileURLToPath(new URL(`../../../${path}`, import.meta.url))

/** Replaces a suite's lines in docs/performance.md, and the chart if it is drawn from that suite. */
export const publish = async (name: string, suite: Suite, samples: Samples): Promise<void> => {
  const file = inRepository("docs/performance.md")
  const page = await readFile(file, "utf8")
  const lines = new RegExp(`(?:^\\| \`${name}\` .*\n)+`, "m")
  if (!lines.test(page)) throw new Error(`docs/performance.md has no table line that starts with \`${name}\``)
  await writeFile(
    file,
    page.replace(lines, () => `${shortForm(name, suite, samples)}\n`)
  )
  execFileSync(inRepository("node_modules/.bin/oxfmt"), [file])
  if (name === "quiet") await writeFile(inRepository("docs/performance.svg"), chart(medians(samples)))
}
