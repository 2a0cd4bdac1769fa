/** The raw results of every run, one line of JSON for each. Git ignores the file. */
import { appendFileSync, existsSync, readFileSync } from "node:fs"
import type { Steal } from "./rounds.ts"
import type { Samples } from "./suite.ts"

export interface Run {
  readonly suite: string
  readonly startedAt: string
  readonly seconds: number
  /** Whether rows or rounds were left out. */
  readonly isTrial: boolean
  readonly samples: Samples
  readonly steal?: Steal
}

const file = new URL("../results.jsonl", import.meta.url)

export const saveRun = (run: Run): void => appendFileSync(file, `${JSON.stringify(run)}\n`)

export const lastRun = (suite: string, isTrial: boolean): Run | undefined =>
  (existsSync(file) ? readFileSync(file, "utf8").split("\n") : [])
    .filter(Boolean)
    .map((line) => JSON.parse(line) as Run)
    .findLast((run) => run.suite === suite && run.isTrial === isTrial)
