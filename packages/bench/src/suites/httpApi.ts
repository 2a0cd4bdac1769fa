/** An `HttpApi` server with and without `IdleHttpApi.sliced`. The clients are this process. */
import { once } from "node:events"
import { type IncomingMessage, request } from "node:http"
import { setTimeout } from "node:timers/promises"
import { sendArrivals } from "../arrivals.ts"
import { compileProgram } from "../inProcess.ts"
import { type Client, flood, serve } from "../load.ts"
import { largeRows, reportOf } from "../reports.ts"
import { median, quantile, timed } from "../stats.ts"
import { type Figures, ratio, type Suite } from "../suite.ts"
import { everyContender, inMillis } from "../summaries.ts"

const plain = "plain HttpApi"

const rows = [plain, "effect-idle"]

const largeClients = 10

/** Enough small requests during the large ones for a 99th percentile, and a small part of what the server can answer. */
const smallPerSecond = 200

/** Far longer than either contender's large requests take. */
const limitMillis = 20_000

/** With this many requests in each write, the server is the bottleneck, and not this process. */
const pipelineDepth = 8

/** Sends the body if there is one, and checks the length of the answer. */
const transfer = async (port: number, length: number, body?: Buffer): Promise<void> => {
  const options = { host: "127.0.0.1", port, path: "/large", method: body ? "POST" : "GET", agent: false }
  const [response] = (await once(request(options).end(body), "response")) as [IncomingMessage]
  let received = 0
  for await (const chunk of response) received += (chunk as Buffer).length
  if (response.statusCode !== 200 || received !== length) throw new Error("A large request got a wrong answer")
}

/** The median of several short counts, after one second in which the engine optimises the request path. */
const smallAlone = async (clients: ReadonlyArray<Client>): Promise<number> => {
  const load = flood(clients, pipelineDepth)
  await setTimeout(1000)
  const rates: Array<number> = []
  while (rates.length < 5) {
    const before = load.answers
    const millis = await timed(() => setTimeout(200))
    rates.push((1000 * (load.answers - before)) / millis)
  }
  load.open = false
  return median(rates)
}

const largeAlone = async (fetchAndSend: () => Promise<void>): Promise<number> => {
  const times: Array<number> = []
  while (times.length < 3) times.push(await timed(fetchAndSend))
  return median(times)
}

const together = async (clients: ReadonlyArray<Client>, fetchAndSend: () => Promise<void>): Promise<Figures> => {
  let isDone = false
  const [all, { latencies }] = await Promise.all([
    timed(() => Promise.all(Array.from({ length: largeClients }, fetchAndSend))).finally(() => (isDone = true)),
    sendArrivals(clients, smallPerSecond, { countedMillis: limitMillis, isLast: () => isDone })
  ])
  return { middle: median(latencies), latency: quantile(latencies, 0.99), all }
}

export const httpApi: Suite = {
  rows,
  columns: {
    middle: "Small beside large, median ms",
    latency: "p99, ms",
    all: "All the large ones, ms",
    large: "One fetched and sent, ms",
    requests: "Small alone, a second"
  },
  targets: [
    { label: "p99 of small requests beside large ones", value: ratio("latency", plain), atMost: 0.1 },
    { label: "Time of a large body", value: ratio("large", plain), atMost: 1.3 },
    { label: "Throughput of small requests alone", value: ratio("requests", plain), atLeast: 0.95 }
  ],
  summary: everyContender(rows, [
    inMillis("latency"),
    inMillis("large"),
    { figure: "requests", unit: "/s", isRate: true }
  ]),
  setUp: async (onEnd) => {
    const start = serve(await compileProgram("httpApi.ts", onEnd), "node24")
    const body = Buffer.from(JSON.stringify(reportOf(largeRows)))
    return {
      measure: (name) =>
        start([name], async (clients, port) => {
          const fetchAndSend = async (): Promise<void> => {
            await transfer(port, body.length)
            await transfer(port, String(largeRows).length, body)
          }
          // A client that has flooded cannot send at random.
          const half = clients.length / 2
          const requests = await smallAlone(clients.slice(0, half))
          const large = await largeAlone(fetchAndSend)
          return { requests, large, ...(await together(clients.slice(half), fetchAndSend)) }
        })
    }
  }
}
