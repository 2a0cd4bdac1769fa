import { readdirSync, readFileSync } from "node:fs"
import { defaultClientConditions, defineConfig, type Plugin } from "vite"

/** Serves Effect's own source as the default corpus, and takes the analytics beacons. */
const backEnd: Plugin = {
  name: "playground",
  configureServer: ({ middlewares }) => {
    const folder = new URL("node_modules/effect/src/", import.meta.url)
    const documents = readdirSync(folder, { recursive: true, encoding: "utf8" })
      .filter((name) => name.endsWith(".ts"))
      .map((name) => ({ name, text: readFileSync(new URL(name, folder), "utf8") }))
    middlewares.use("/corpus.json", (_request, response) => response.end(JSON.stringify(documents)))
    middlewares.use("/collect", (_request, response) => response.writeHead(204).end())
  }
}

export default defineConfig({
  plugins: [backEnd],
  resolve: { conditions: ["@effect-idle/source", ...defaultClientConditions] }
})
