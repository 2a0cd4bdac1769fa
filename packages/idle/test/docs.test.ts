import { spawnSync } from "node:child_process"
import { existsSync, globSync, mkdirSync, readFileSync, rmSync, writeFileSync } from "node:fs"
import { basename, dirname, join } from "node:path"
import { expect, it, onTestFinished } from "vitest"

const root = join(import.meta.dirname, "../../..")
const pages = globSync(["*.md", "docs/*.md"], { cwd: root }).map((page) => ({
  page,
  text: readFileSync(join(root, page), "utf8")
}))

const samples = pages.flatMap(({ page, text }) =>
  [...text.matchAll(/^```ts\n([^]*?)^```/gm)].map(
    ([, code], index) => [`${basename(page)}.${index + 1}.ts`, code!] as const
  )
)

const printed = (code: string) => [...code.matchAll(/^console\.log\(.*\) \/\/ (.*)$/gm)].map(([, line]) => `${line}\n`)

it.each(samples.filter(([, code]) => printed(code).length > 0))("%s prints what its comments say", (_, input) => {
  const flags = ["--conditions=@effect-idle/source", "--input-type=module-typescript"]
  const { status, stdout } = spawnSync(process.execPath, flags, { input, cwd: import.meta.dirname, encoding: "utf8" })
  expect({ status, stdout }).toEqual({ status: 0, stdout: printed(input).join("") })
})

it("the samples in the docs type-check", () => {
  const folder = join(import.meta.dirname, ".samples")
  mkdirSync(folder, { recursive: true })
  onTestFinished(() => rmSync(folder, { recursive: true }))
  for (const [name, code] of samples) writeFileSync(join(folder, name), code)
  const config = { extends: join(root, "tsconfig.base.json"), compilerOptions: { noEmit: true, noUnusedLocals: false } }
  writeFileSync(join(folder, "tsconfig.json"), JSON.stringify(config))
  const { status, stdout } = spawnSync(join(root, "node_modules/.bin/tsc"), ["-p", folder], { encoding: "utf8" })
  expect({ status, stdout }).toEqual({ status: 0, stdout: "" })
  expect(samples.length).toBeGreaterThan(10)
})

it.each(pages)("the links in $page lead somewhere", ({ page, text }) => {
  const links = [...text.matchAll(/\]\((?!https?:|#)([^)#]+)/g)].map(([, link]) => link!)
  expect(links.filter((link) => !existsSync(join(root, dirname(page), link)))).toEqual([])
})
