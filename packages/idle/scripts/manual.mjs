// node scripts/manual.mjs add|remove
// Puts the repository's README and manual in this package while it is packed. It runs on the Node of whoever packs.
import { cpSync, existsSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs"
import { dirname, join, relative, sep } from "node:path"

const library = join(import.meta.dirname, "..")
const root = join(library, "../..")
const copies = ["README.md", "CONTRIBUTING.md", "docs"]

/**
 * Points a page's links at the packed files. A link to a file that is not packed becomes its text and the file's path.
 * @param {string} page
 * @returns {void}
 */
const relink = (page) => {
  const file = join(library, page)
  const links = /\[([^\]]*)\]\((?!https?:|#)([^)#]+)(#[^)]*)?\)/g
  const text = readFileSync(file, "utf8").replace(links, (_, label, link, anchor = "") => {
    const target = join(dirname(page), link).replaceAll(sep, "/")
    const packed = join(library, target.replace(/^packages\/idle\/(?=src\/)/, ""))
    return existsSync(packed)
      ? `[${label}](${relative(dirname(file), packed).replaceAll(sep, "/")}${anchor})`
      : `${label} (\`${target}\` in the repository)`
  })
  writeFileSync(file, text)
}

for (const name of copies) rmSync(join(library, name), { recursive: true, force: true })

if (process.argv[2] === "add") {
  for (const name of copies) cpSync(join(root, name), join(library, name), { recursive: true })
  const files = [...copies, ...readdirSync(join(library, "docs")).map((name) => join("docs", name))]
  for (const page of files.filter((name) => name.endsWith(".md"))) relink(page)
}
