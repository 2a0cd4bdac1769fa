// pnpm bench [suite...] [--rounds n] [--only row,row] [--long] [--saved] [--write]
// docs/performance.md explains the options.
import { parseArgs } from "node:util"
import { longForm } from "./longForm.ts"
import { publish } from "./publish.ts"
import { describeSteal, isDisturbed, runSuite } from "./rounds.ts"
import { lastRun, type Run, saveRun } from "./runs.ts"
import { shortForm } from "./shortForm.ts"
import { defaultRounds } from "./suite.ts"
import { suites } from "./suites/index.ts"

const { positionals, values } = parseArgs({
  allowPositionals: true,
  options: {
    rounds: { type: "string" },
    only: { type: "string" },
    long: { type: "boolean" },
    saved: { type: "boolean" },
    write: { type: "boolean" }
  }
})

const fail = (message: string): never => {
  console.error(message)
  process.exit(1)
}

const unknown = positionals.find((name) => !Object.hasOwn(suites, name))
if (unknown !== undefined) fail(`There is no suite "${unknown}". Choose from: ${Object.keys(suites).join(", ")}`)
if (!/^[1-9]\d*$/.test(values.rounds ?? "1")) fail(`--rounds must be a positive integer, got "${values.rounds}"`)

const runOf = async (name: string): Promise<Run | undefined> => {
  const suite = suites[name]!
  const rows = suite.rows.filter((row) => values.only?.split(",").some((part) => row.includes(part)) ?? true)
  if (rows.length === 0) throw new Error(`--only matches no row. Choose from: ${suite.rows.join("; ")}`)
  const fullRounds = suite.rounds ?? defaultRounds
  const rounds = Number(values.rounds ?? fullRounds)
  const isTrial = values.only !== undefined || rounds < fullRounds
  if (values.saved) return lastRun(name, isTrial)
  const start = new Date()
  const { samples, steal } = await runSuite(suite, rows, rounds)
  const seconds = Math.round((Date.now() - start.getTime()) / 1000)
  const run = { suite: name, startedAt: start.toISOString(), seconds, isTrial, samples, steal }
  saveRun(run)
  return run
}

const report = async ({ isTrial, samples, seconds, startedAt, steal, suite: name }: Run): Promise<void> => {
  const suite = suites[name]!
  console.log(values.long || isTrial ? longForm(suite, samples) : shortForm(name, suite, samples).join("").trimEnd())
  console.log(`\nMeasured at ${startedAt}, in ${seconds} s.`)
  if (steal) console.log(describeSteal(steal))
  const isFit = !values.saved && !(steal && isDisturbed(steal))
  if (!isTrial && (isFit || values.write)) await publish(name, suite, samples)
}

for (const name of positionals.length > 0 ? positionals : Object.keys(suites)) {
  console.log(`\n## ${name}\n`)
  try {
    const run = await runOf(name)
    if (run) await report(run)
    else console.log("No such run is saved.")
  } catch (error) {
    // One suite that fails must not cost a long run the others.
    console.error(error)
    process.exitCode = 1
  }
}
