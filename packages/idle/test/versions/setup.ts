// Runs before each test file, and fails it unless the tests, the library and the adapter load the Effect under test.
import { findPackageJSON } from "node:module"
import { readFileSync } from "node:fs"
import loaded from "effect/package.json" with { type: "json" }
import { expect } from "vitest"

const wanted = process.env["EFFECT_IDLE_EFFECT_VERSION"]

expect(loaded.version, "the Effect that the tests load").toBe(wanted)
for (const importer of ["effect-idle", "@effect/vitest"]) {
  const manifest = findPackageJSON("effect", import.meta.resolve(importer))!
  expect(JSON.parse(readFileSync(manifest, "utf8")).version, `the Effect that ${importer} loads`).toBe(wanted)
}
