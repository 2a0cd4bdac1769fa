import { readdirSync, readFileSync } from "node:fs"
import { type Connect, defaultClientConditions, defineConfig } from "vite"

/** Serves Effect's own source as the default corpus, and accepts the analytics events. */
const backEnd = ({ middlewares }: { readonly middlewares: Connect.Server }): void => {
  const folder = new URL("node_modules/effect/src/", import.meta.url)
  const documents = readdirSync(folder, { recursive: true, encoding: "utf8" })
    .filter((name) => name.endsWith(".ts"))
    .map((name) => ({ name, text: readFileSync(new URL(name, folder), "utf8") }))
  middlewares.use("/corpus.json", (_request, response) => response.end(JSON.stringify(documents)))
  // A server that kept the events would skip each id that it already has.
  middlewares.use("/collect", (_request, response) => response.writeHead(204).end())
}

export default defineConfig({
  plugins: [{ name: "playground", configureServer: backEnd, configurePreviewServer: backEnd }],
  resolve: { conditions: ["@effect-idle/source", ...defaultClientConditions] }
})
