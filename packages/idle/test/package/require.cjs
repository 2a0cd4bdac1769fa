// node require.cjs <entry point>...
// A CommonJS program. It must get the same modules as `import` does, and not second copies.
const assert = require("node:assert")
const { withIdleScheduler } = require("effect-idle")
const { name } = require("effect-idle/package.json")
const Effect = require("effect/Effect")

const main = async () => {
  for (const entry of process.argv.slice(2)) assert.deepStrictEqual({ ...require(entry) }, { ...(await import(entry)) })
  console.log(process.version.slice(0, 3), name, await Effect.runPromise(withIdleScheduler(Effect.succeed("idle"))))
}

void main()
