// node teardown.js <environment>
// Vitest may end a worker before a late error shows. This uses its environment in a process that ends by itself.
import { builtinEnvironments } from "vitest/runtime"

const environment = await builtinEnvironments[process.argv[2]].setup(globalThis, {})
const { apis } = await import("./apis.js")
for (const start of Object.values(apis)) start(() => {})
await environment.teardown(globalThis)
console.log(typeof document === "undefined" ? "torn down" : "still there")
