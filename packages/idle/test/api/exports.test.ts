import { readFileSync } from "node:fs"
import { expect, it } from "vitest"
import root from "../../../../package.json" with { type: "json" }
import manifest from "../../package.json" with { type: "json" }

/** A module's exports, from its source, so that types are listed too. */
const exportsOf = (file: URL): Array<string> =>
  [
    ...readFileSync(file, "utf8").matchAll(
      /^export (type )?(?:\{([^}]*)\}|\*(?: as (\w+))? from "(.*)"|(?:(\w+) )?(\w+))/gm
    )
  ].flatMap(([, type = "", list, namespace, from, keyword, name]) => {
    if (list) return list.split(",").map((item) => type + item.trim())
    if (!from) return [(keyword === "interface" ? "type " : type) + name]
    const inner = exportsOf(new URL(from, file))
    return namespace ? [namespace, ...inner.map((item) => item.replace(/\w+$/, `${namespace}.$&`))] : inner
  })

const { "./package.json": ownManifest, ...modules } = manifest.exports

const entries = Object.entries(modules).map(([path, files]) => ({
  name: `effect-idle${path.slice(1)}`,
  names: exportsOf(new URL(`../../${files["@effect-idle/source"]}`, import.meta.url)).sort()
}))

it("the public exports are those in exports.txt", () =>
  expect(entries.map(({ name, names }) => `${[name, ...names].join("\n  ")}\n`).join("\n")).toMatchFileSnapshot(
    "../../exports.txt"
  ))

it.each(entries)("the list has every value of $name, and the reference names each", async ({ name, names }) => {
  const values = names.filter((item) => !item.startsWith("type "))
  expect(Object.keys(await import(name)).sort()).toEqual(values.filter((item) => !item.includes(".")))
  const docs = ["reference", "testing"]
    .map((page) => readFileSync(new URL(`../../../../docs/${page}.md`, import.meta.url)))
    .join()
  expect(values.filter((item) => !docs.includes(`\`${item}`))).toEqual([])
})

it("an install from git has the same entry points and peer", () => {
  const expected = Object.entries(modules).map(([path, files]) => [path, `./packages/idle/${files.default.slice(2)}`])
  expect(root.exports).toEqual({ ...Object.fromEntries(expected), "./package.json": ownManifest })
  for (const field of ["version", "peerDependencies", "peerDependenciesMeta", "engines"] as const) {
    expect(root[field]).toEqual(manifest[field])
  }
})
