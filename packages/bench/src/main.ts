// pnpm bench [suite...] [--rounds n] [--only row,row]
// A run with neither option writes its tables, and the chart, to the docs.
import { readFile, writeFile } from "node:fs/promises"
import { parseArgs } from "node:util"
import { chart } from "./chart.ts"
import { medians, runSuite } from "./suite.ts"
import { lendingSuites } from "./suites/lending.ts"
import { pages } from "./suites/pages.ts"
import { processes } from "./suites/processes.ts"
import { servers } from "./suites/servers.ts"
import { table } from "./table.ts"

const suites = { ...pages, ...servers, ...lendingSuites, ...processes }
const docs = new URL("../../../docs/", import.meta.url)

const { positionals, values } = parseArgs({
  allowPositionals: true,
  options: { rounds: { type: "string" }, only: { type: "string" } }
})

const fail = (message: string): never => {
  console.error(message)
  process.exit(1)
}

const unknown = positionals.find((name) => !Object.hasOwn(suites, name))
if (unknown !== undefined) fail(`There is no suite "${unknown}". Choose from: ${Object.keys(suites).join(", ")}`)
if (!/^[1-9]\d*$/.test(values.rounds ?? "1")) fail(`--rounds must be a positive integer, got "${values.rounds}"`)

const publish = async (name: string, text: string): Promise<void> => {
  const file = new URL("performance.md", docs)
  const page = await readFile(file, "utf8")
  const section = new RegExp(`(<!-- ${name} -->\n)[^]*?(<!-- end -->)`)
  if (!section.test(page)) fail(`docs/performance.md has no "<!-- ${name} -->" section`)
  await writeFile(file, page.replace(section, `$1\n${text}\n\n$2`))
}

for (const name of positionals.length > 0 ? positionals : Object.keys(suites)) {
  const suite = suites[name]!
  const rows = suite.rows.filter((row) => values.only?.split(",").some((part) => row.includes(part)) ?? true)
  console.log(`\n## ${name}\n`)
  const results = await runSuite(suite, rows, Number(values.rounds ?? suite.rounds))
  const text = table(suite, rows, results)
  console.log(text)
  if (Object.keys(values).length > 0) continue
  await publish(name, text)
  if (name === "quiet") await writeFile(new URL("performance.svg", docs), chart(medians(results)))
}
