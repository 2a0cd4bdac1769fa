import { execFileSync } from "node:child_process"
import { readFile, writeFile } from "node:fs/promises"
import { fileURLToPath } from "node:url"
import { chart } from "./chart.ts"
import { replaceBlocks, shortForm } from "./shortForm.ts"
import { medians, type Samples, type Suite } from "./suite.ts"

const inRepository = (path: string): string => fileURLToPath(new URL(`../../../${path}`, import.meta.url))

/** Replaces a suite's lines in docs/performance.md, and the chart if it is drawn from that suite. */
export const publish = async (name: string, suite: Suite, samples: Samples): Promise<void> => {
  const file = inRepository("docs/performance.md")
  await writeFile(file, replaceBlocks(await readFile(file, "utf8"), name, shortForm(name, suite, samples)))
  execFileSync(inRepository("node_modules/.bin/oxfmt"), [file])
  if (name === "quiet") await writeFile(inRepository("docs/performance.svg"), chart(medians(samples)))
}
