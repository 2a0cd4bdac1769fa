/** Real JSON: MDN's browser compatibility data. */
import { once } from "node:events"
import { createReadStream } from "node:fs"
import { mkdtemp, readFile, rm, writeFile } from "node:fs/promises"
import { createServer } from "node:http"
import type { AddressInfo } from "node:net"
import { tmpdir } from "node:os"
import { join } from "node:path"
import { fileURLToPath } from "node:url"
import type { OnEnd } from "./suite.ts"

/** About 20 MB. */
export const wholeFile = fileURLToPath(import.meta.resolve("@mdn/browser-compat-data"))

/** An empty folder that lasts as long as the suite. */
export const scratchFolder = async (onEnd: OnEnd): Promise<string> => {
  const folder = await mkdtemp(join(tmpdir(), "effect-idle-"))
  onEnd(() => rm(folder, { recursive: true }))
  return folder
}

/** Writes an array of copies of the part on CSS, about 4 MB each, to a file that lasts as long as the suite. */
export const cssFile = async (copies: number, onEnd: OnEnd): Promise<string> => {
  const { css } = JSON.parse(await readFile(wholeFile, "utf8")) as { readonly css: unknown }
  const file = join(await scratchFolder(onEnd), "data.json")
  await writeFile(file, JSON.stringify(Array.from({ length: copies }, () => css)))
  return file
}

/** Serves a file on loopback for as long as the suite runs, and gives its URL. */
export const serveFile = async (file: string, onEnd: OnEnd): Promise<string> => {
  const server = createServer((_request, response) => {
    createReadStream(file).pipe(response.setHeader("access-control-allow-origin", "*"))
  })
  await once(server.listen(0, "127.0.0.1"), "listening")
  onEnd(() => server.close().closeAllConnections())
  return `http://127.0.0.1:${(server.address() as AddressInfo).port}/`
}
