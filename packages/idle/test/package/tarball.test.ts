import { existsSync, globSync, mkdtempSync, readFileSync } from "node:fs"
import { dirname, join } from "node:path"
import { beforeAll, expect, inject, it } from "vitest"
import { library, root, shell } from "./project.ts"

const tarball = inject("tarball")
const unpacked = mkdtempSync(join(inject("outside"), "unpacked-"))
const read = (folder: string, page: string) => readFileSync(join(folder, page), "utf8")

beforeAll(() => shell(unpacked, `tar -xzf "${tarball}" --strip-components=1`, process.env).then(() => {}))

it.each([
  ["publint", "--strict"],
  ["attw", "--profile esm-only --no-definitely-typed"]
])("%s passes", (tool, flags) => shell(library, `node_modules/.bin/${tool} "${tarball}" ${flags}`, process.env))

it("it has the repository's README, up to where links lead", () => {
  const prose = (text: string) => text.replace(/\[([^\]]*)\]\([^)]*\)| \(`[^`]*` in the repository\)/g, "$1")
  expect(prose(read(unpacked, "README.md"))).toBe(prose(read(root, "README.md")))
})

it("the links in its README and manual lead to packed files", () => {
  const targets = globSync(["*.md", "docs/*.md"], { cwd: unpacked }).flatMap((page) =>
    [...read(unpacked, page).matchAll(/\]\((?!https?:|#)([^)#]+)/g)].map(([, link]) => join(dirname(page), link!))
  )
  expect(targets).toContain("docs/guide.md")
  expect(targets.filter((target) => !existsSync(join(unpacked, target)))).toEqual([])
})

it("packing leaves no copy of the manual in the checkout", () =>
  expect(globSync(["*.md", "docs"], { cwd: library })).toEqual([]))
