import { once } from "node:events"
import { createServer } from "node:http"
import type { AddressInfo } from "node:net"
import { text } from "node:stream/consumers"
import { bundle } from "./bundle.ts"

export interface Site {
  readonly url: string
  /** The body of each POST request so far. */
  readonly posts: Array<string>
  readonly close: () => void
}

/** Serves a page on loopback. The entry's exports are on its global `fixture`, and its script is `/fixture.js`. */
export const serve = async (entry: URL): Promise<Site> => {
  const script = await bundle(entry, { format: "iife", globalName: "fixture" })
  const posts: Array<string> = []
  const server = createServer((request, response) => {
    if (request.method === "POST")
      return void text(request).then((body) => response.end(void posts.push(body)), console.error)
    const isScript = request.url === "/fixture.js"
    response.setHeader("content-type", `text/${isScript ? "javascript" : "html"}; charset=utf-8`)
    response.end(
      isScript ? script : '<!doctype html><title>Fixture</title><input autofocus><script src="/fixture.js"></script>'
    )
  })
  await once(server.listen(0, "127.0.0.1"), "listening")
  return {
    url: `http://127.0.0.1:${(server.address() as AddressInfo).port}/`,
    posts,
    close: () => server.close().closeAllConnections()
  }
}
