// The root's tools. They are not in its manifest, because npm would fetch them all to build an install from git.
// Hoisting them from another package does not do: pnpm drops a hoisted program's link at the next `pnpm add`.
const tools = {
  node: "24.21.0",
  oxfmt: "0.83.0",
  oxlint: "1.98.0",
  "oxlint-tsgolint": "7.1.2000",
  tsx: "4.23.16",
  vitest: "5.1.2"
}

/** @param {{ name?: string, private?: boolean, devDependencies?: Record<string, string> }} manifest */
const readPackage = (manifest) =>
  manifest.name === "effect-idle" && manifest.private
    ? { ...manifest, devDependencies: { ...manifest.devDependencies, ...tools } }
    : manifest

module.exports = { hooks: { readPackage } }
