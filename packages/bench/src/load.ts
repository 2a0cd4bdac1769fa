import { once } from "node:events"
import { connect } from "node:net"

export interface Client {
  /** Gives the numbers in the answer. */
  readonly get: (path: string) => Promise<Array<number>>
  readonly close: () => void
}

/** One kept-alive loopback connection. It is written by hand because `fetch` costs as much as the server's work. */
export const openClient = async (port: number): Promise<Client> => {
  const socket = connect({ port, host: "127.0.0.1", noDelay: true }).setEncoding("latin1")
  await once(socket, "connect")
  return {
    get: async (path) => {
      socket.write(`GET ${path} HTTP/1.1\r\nHost: localhost\r\n\r\n`)
      for (let text = ""; ;) {
        text += ((await once(socket, "data")) as [string])[0]
        const body = /\r\n\r\n(?:\w+\r\n)?([\d. ]+)(?:$|\r\n0\r\n\r\n)/.exec(text)?.[1]
        if (body) return body.split(" ").map(Number)
      }
    },
    close: () => void socket.destroy()
  }
}
