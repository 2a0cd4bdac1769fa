import { tableLine } from "./markdown.ts"
import { medians, type Samples, type Suite } from "./suite.ts"

/** A suite's lines in the tables of docs/performance.md. Each starts with its name, by which they are found again. */
export const shortForm = (name: string, { summary }: Suite, samples: Samples): string =>
  summary(medians(samples))
    .map((cells) => tableLine([`\`${name}\``, ...cells]))
    .join("\n")
