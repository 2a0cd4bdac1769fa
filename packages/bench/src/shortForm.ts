/** A suite's lines in the tables of docs/performance.md. */
import { tableLine } from "./markdown.ts"
import { medians, type Samples, type Suite } from "./suite.ts"

/** A block of lines for each table that the suite is in. The last cell of a block's first line is the suite's name. */
export const shortForm = (name: string, { headline, summary }: Suite, samples: Samples): Array<string> =>
  (headline ? [headline, summary] : [summary]).map((linesOf) =>
    linesOf(medians(samples))
      .map((cells, index) => `${tableLine([...cells, index === 0 ? `\`${name}\`` : ""])}\n`)
      .join("")
  )

/** Replaces a suite's blocks in the page. A block goes on for as long as its lines' last cells are empty. */
export const replaceBlocks = (page: string, name: string, blocks: ReadonlyArray<string>): string => {
  const block = new RegExp(`^\\|.*\\| \`${name}\` +\\|\\n(?:\\|.*\\| +\\|\\n)*`, "gm")
  const found = page.match(block)?.length ?? 0
  if (found !== blocks.length) {
    throw new Error(`The page must have \`${name}\` in the last cell of ${blocks.length} table lines, and has ${found}`)
  }
  let index = 0
  return page.replace(block, () => blocks[index++]!)
}
