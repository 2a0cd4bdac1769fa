// One build of the playground, behind a server that a test can make fail and that keeps the events that it accepts.
import { freePort } from "@effect-idle/harness/port"
import { mkdtempSync, rmSync } from "node:fs"
import { tmpdir } from "node:os"
import { join } from "node:path"
import { json } from "node:stream/consumers"
import { fileURLToPath } from "node:url"
import { build, type Plugin, preview } from "vite"

export interface BackEnd {
  /** The status and body for the corpus. With none, it is the real one. */
  corpus: readonly [status: number, body: string] | undefined
  collectStatus: number
  readonly accepted: Array<Array<{ readonly id: string; readonly name: string }>>
}

export const smallCorpus = [200, JSON.stringify([{ name: "small.ts", text: "an effect" }])] as const

const newBackEnd = (): BackEnd => ({ corpus: smallCorpus, collectStatus: 204, accepted: [] })

export const startSite = async () => {
  let backEnd = newBackEnd()
  const plugin: Plugin = {
    name: "test",
    enforce: "pre",
    configurePreviewServer: ({ middlewares }) => {
      middlewares.use("/corpus.json", (_request, response, next) =>
        backEnd.corpus ? response.writeHead(backEnd.corpus[0]).end(backEnd.corpus[1]) : next()
      )
      middlewares.use("/collect", (request, response) => {
        const { accepted, collectStatus } = backEnd
        json(request).then(
          (events) => {
            if (collectStatus === 204) accepted.push(events as BackEnd["accepted"][number])
            response.writeHead(collectStatus).end()
          },
          () => response.destroy()
        )
      })
    }
  }
  const root = fileURLToPath(new URL("../..", import.meta.url))
  const outDir = mkdtempSync(join(tmpdir(), "playground-"))
  // Under Vitest, NODE_ENV is "test". So this has React's development build, in which StrictMode is on.
  const config = { root, logLevel: "error", build: { outDir, minify: false } } as const
  await build(config)
  const server = await preview({ ...config, plugins: [plugin], preview: { host: "127.0.0.1", port: await freePort() } })
  return {
    url: server.resolvedUrls!.local[0]!,
    reset: (): BackEnd => (backEnd = newBackEnd()),
    close: async (): Promise<void> => {
      await server.close()
      rmSync(outDir, { recursive: true })
    }
  }
}
