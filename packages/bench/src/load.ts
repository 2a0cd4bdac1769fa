import { freePort, whenReady } from "@effect-idle/harness/port"
import type { Program, RuntimeName } from "@effect-idle/harness/runtimes"
import { once } from "node:events"
import { connect, type Socket } from "node:net"

/** The work in a request: several times what a client spends on it, so that the server is the bottleneck. */
export const requestMillis = 0.3

/** Short enough that a server's slice of 0.25 ms holds several steps. */
export const jobStepMillis = 0.05

/** Enough that a request nearly always waits when the server has answered one. */
const clientCount = 8

/** Enough for the engine to optimise a server's request path. */
const warmUpRequests = 1500

type OnAnswer = (numbers: Array<number>) => void

export interface Client {
  /** Gives the numbers in the answer. */
  readonly get: (path: string) => Promise<Array<number>>
  /** Sends `count` requests for `/` in one write, and waits for the answers, which must not be chunked. */
  readonly pipeline: (count: number) => Promise<void>
  /** Sends a request even if earlier ones have no answer yet. Do not mix it with calls of the others. */
  readonly send: (path: string, onAnswer: OnAnswer) => void
  readonly close: () => void
}

const requestFor = (path: string): string => `GET ${path} HTTP/1.1\r\nHost: localhost\r\n\r\n`

const numbersIn = (body: string): Array<number> => body.split(" ").map(Number)

/** Hands each answer on the socket, none of which may be chunked, to the first function that waits for one. */
const readAnswers = (socket: Socket, waiting: Array<OnAnswer>): void => {
  let text = ""
  socket.on("data", (data: string) => {
    for (text += data; ;) {
      const head = /content-length: (\d+)[^]*?\r\n\r\n/i.exec(text)
      if (!head) return
      const start = head.index + head[0].length
      const end = start + Number(head[1])
      if (text.length < end) return
      waiting.shift()!(numbersIn(text.slice(start, end)))
      text = text.slice(end)
    }
  })
}

/** One kept-alive loopback connection. It is written by hand because `fetch` costs as much as the server's work. */
export const openClient = async (port: number): Promise<Client> => {
  const socket = connect({ port, host: "127.0.0.1", noDelay: true }).setEncoding("latin1")
  await once(socket, "connect")
  let waiting: Array<OnAnswer> | undefined
  return {
    get: async (path) => {
      socket.write(requestFor(path))
      for (let text = ""; ;) {
        text += ((await once(socket, "data")) as [string])[0]
        const body = /\r\n\r\n(?:\w+\r\n)?([\d. ]+)(?:$|\r\n0\r\n\r\n)/.exec(text)?.[1]
        if (body) return numbersIn(body)
      }
    },
    pipeline: async (count) => {
      socket.write(requestFor("/").repeat(count))
      for (let text = ""; text.split("\r\n\r\n").length <= count;) text += ((await once(socket, "data")) as [string])[0]
    },
    send: (path, onAnswer) => {
      if (!waiting) readAnswers(socket, (waiting = []))
      waiting.push(onAnswer)
      socket.write(requestFor(path))
    },
    close: () => void socket.destroy()
  }
}

/** Gives a function that starts the program as a server, lends out its clients, and ends it. The port comes before `args`. */
export const serve =
  (program: Program, runtime: RuntimeName) =>
  async <A>(
    args: ReadonlyArray<string | number>,
    use: (clients: ReadonlyArray<Client>, port: number) => Promise<A>
  ): Promise<A> => {
    const port = await freePort()
    const child = program.start(runtime, [port, ...args].map(String))
    const clients: Array<Client> = []
    try {
      while (clients.length < clientCount) clients.push(await whenReady(() => openClient(port)))
      return await use(clients, port)
    } finally {
      for (const client of clients) client.close()
      child.kill("SIGKILL")
      await once(child, "exit")
    }
  }

/** A server may answer `/brief` by the same code as `/`, with less work. */
export const warmUp = async (
  clients: ReadonlyArray<Client>,
  requests = warmUpRequests,
  path = "/brief"
): Promise<void> => {
  for (let count = 0; count < requests; count++) await clients[count % clients.length]!.get(path)
}

export interface Flood {
  /** How many answers have come. */
  answers: number
  /** The numbers in the last one. */
  last: ReadonlyArray<number>
  /** When it came. */
  lastAt: number
  /** Set it to false to stop. */
  open: boolean
}

/** Has each client send a request, or a pipeline of `depth`, as soon as it has its answer. A pipeline leaves `last` alone. */
export const flood = (clients: ReadonlyArray<Client>, depth = 1): Flood => {
  const state: Flood = { answers: 0, last: [0], lastAt: 0, open: true }
  for (const client of clients) {
    void (async () => {
      for (; state.open; state.answers += depth) {
        if (depth > 1) await client.pipeline(depth)
        else Object.assign(state, { last: await client.get("/"), lastAt: performance.now() })
      }
    })()
  }
  return state
}
