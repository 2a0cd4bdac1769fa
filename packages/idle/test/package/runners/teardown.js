// node teardown.js <environment>
// Vitest may end a worker before a late error shows. This uses its environment in a process that ends by itself.
import { builtinEnvironments } from "vitest/runtime"

const environment = await builtinEnvironments[process.argv[2]].setup(globalThis, {})
const { apis } = await import("./apis.js")
const pending = new Set(Object.keys(apis))
process.on("exit", () => console.log(`document: ${typeof document}, pending: [${[...pending].join()}]`))

// A test's mock, which never answers, keeps the work waiting until the page has gone.
Object.assign(globalThis, { requestIdleCallback: () => 1, cancelIdleCallback: () => {} })
for (const [name, start] of Object.entries(apis)) start(() => void pending.delete(name))
delete globalThis.requestIdleCallback
delete globalThis.cancelIdleCallback
await environment.teardown(globalThis)
