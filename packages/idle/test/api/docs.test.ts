import { spawnSync } from "node:child_process"
import { existsSync, globSync, mkdirSync, readFileSync, rmSync, writeFileSync } from "node:fs"
import { basename, dirname, join } from "node:path"
import { expect, it, onTestFinished } from "vitest"

const root = join(import.meta.dirname, "../../../..")
const pages = globSync(["*.md", "docs/*.md"], { cwd: root }).map((page) => ({
  page,
  text: readFileSync(join(root, page), "utf8")
}))

const samples = pages.flatMap(({ page, text }) =>
  [...text.matchAll(/^```(tsx?)\n([^]*?)^```/gm)].map(
    ([, extension, code], index) => [`${basename(page)}.${index + 1}.${extension}`, code!] as const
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
  // Only the playground has React and Vue.
  const withFrameworks = join(root, "packages/playground/.samples")
  for (const each of [folder, withFrameworks]) {
    mkdirSync(each, { recursive: true })
    onTestFinished(() => rmSync(each, { recursive: true }))
  }
  const files = samples.map(([name, code]) => {
    const file = join(name.startsWith("frameworks.md") ? withFrameworks : folder, name)
    writeFileSync(file, code)
    return file
  })
  const typeRoots = [join(root, "packages/harness/node_modules/@types")]
  const compilerOptions = { types: ["node"], typeRoots, noEmit: true, noUnusedLocals: false, jsx: "react-jsx" }
  const config = { extends: join(root, "tsconfig.base.json"), compilerOptions, files }
  writeFileSync(join(folder, "tsconfig.json"), JSON.stringify(config))
  const { status, stdout } = spawnSync(join(root, "node_modules/.bin/tsc"), ["-p", folder], { encoding: "utf8" })
  expect({ status, stdout }).toEqual({ status: 0, stdout: "" })
  expect(samples.length).toBeGreaterThan(10)
})

/** The fragments that lead to a page's headings, as GitHub makes them. */
const anchorsOf = (file: string) =>
  [...readFileSync(file, "utf8").matchAll(/^#+ (.*)$/gm)].map(([, heading]) =>
    heading!
      .toLowerCase()
      .replaceAll(/[^\w -]/g, "")
      .replaceAll(" ", "-")
  )

it.each(pages)("the links in $page lead somewhere", ({ page, text }) => {
  const isBroken = (link: string) => {
    const [path, anchor] = link.split("#")
    const file = path ? join(root, dirname(page), path) : join(root, page)
    return !existsSync(file) || (anchor !== undefined && !anchorsOf(file).includes(anchor))
  }
  const links = [...text.matchAll(/\]\((?!https?:)([^)]+)/g)].map(([, link]) => link!)
  expect(links.filter(isBroken)).toEqual([])
})
