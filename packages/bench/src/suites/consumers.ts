/** Queue consumers, beside `p-queue` and a plain Stream. */
import { setTimeout } from "node:timers/promises"
import { sendArrivals } from "../arrivals.ts"
import { compileProgram, inProcess } from "../inProcess.ts"
import { type Client, jobStepMillis, requestMillis, serve, warmUp } from "../load.ts"
import { quantile, timed } from "../stats.ts"
import { type Derived, type Figures, ratio, type Suite } from "../suite.ts"
import { everyContender, inMillis, labelled, titled } from "../summaries.ts"

const againstPQueue = ratio("rate", "p-queue")

const io: Suite = {
  rows: ["p-queue", "Stream", "effect-idle"],
  columns: { rate: "Items a second" },
  targets: [{ label: "Items a second against p-queue", value: againstPQueue, atLeast: 0.95 }],
  summary: labelled(
    ["Items a second with 16 handlers that each wait 10 ms, against `p-queue`", "×", againstPQueue],
    ["The same against a Stream", "×", ratio("rate", "Stream")]
  ),
  setUp: inProcess("consumer.ts", (run, row) => run("io", row))
}

const plainLoop = "a loop of Queue.take"
const againstLoop = ratio("millis", plainLoop)
const heapGrowth: Derived = (of) => of("effect-idle", "growth")

const million: Suite = {
  rows: [plainLoop, "Stream", "effect-idle"],
  columns: { millis: "A million items, ms", growth: "Heap growth over 900,000 items, kB" },
  targets: [
    { label: "Time against a loop of Queue.take", value: againstLoop, atMost: 3 },
    // A leak of one pointer for each item would be several times this.
    { label: "Heap growth, kB", value: heapGrowth, atMost: 500 }
  ],
  summary: labelled(
    ["Time for a million trivial items, against a loop of `Queue.take`", "×", againstLoop],
    ["The same against a Stream", "×", ratio("millis", "Stream")],
    ["The heap's growth over the last 900,000 of them", " kB", heapGrowth]
  ),
  setUp: inProcess("consumer.ts", (run, row) => run("million", row))
}

/** Long enough for the consumer to finish the events of the warm-up. */
const settleMillis = 200

const besideServer =
  (
    eventsInRequest: number,
    batchSize: number,
    load: (clients: ReadonlyArray<Client>) => Promise<Figures>
  ): Suite["setUp"] =>
  async (onEnd) => {
    const withServer = serve(await compileProgram("events.ts", onEnd), "node24")
    const [rate] = await withServer(["Stream", 0, 0, 0, 1], ([client]) => client!.get("/calibrate"))
    const rounds = [rate! * requestMillis, rate! * jobStepMillis].map(Math.round)
    return {
      measure: (row) =>
        withServer([row, ...rounds, eventsInRequest, batchSize], async (clients) => {
          await warmUp(clients)
          await setTimeout(settleMillis)
          return load(clients)
        })
    }
  }

const eventRate = { figure: "events", unit: "/s", isRate: true }

const inBatches = ["Stream", "Stream with Effect.yieldNow by hand", "effect-idle"]

/** 300 requests a second bring 20 events each, which take 30% of the thread. A batch is 10 ms of work. */
const batches: Suite = {
  rows: inBatches,
  columns: { p50: "Request p50, ms", p99: "p99", events: "Events handled a second" },
  targets: [
    { label: "Request p99 against the Stream", value: ratio("p99", "Stream"), atMost: 0.5 },
    { label: "Events a second against the Stream", value: ratio("events", "Stream"), atLeast: 0.95 }
  ],
  summary: titled("Batches of 200 under light load: p99", everyContender(inBatches, [inMillis("p99"), eventRate])),
  setUp: besideServer(20, 200, async (clients) => {
    const { answers, latencies } = await sendArrivals(clients, 300, { countedMillis: 2000 })
    const [first, last] = [answers[0]!, answers.at(-1)!]
    const events = (1000 * (last.numbers[0]! - first.numbers[0]!)) / (last.at - first.at)
    return { p50: quantile(latencies, 0.5), p99: quantile(latencies, 0.99), events }
  })
}

const whenSaturated = ["Stream", "effect-idle without urgentAbove", "effect-idle"]

/** Several times what it takes to fill the queue. */
const saturatedMillis = 2000

/** Two clients bring 16 events with each request. The rest bring none, so the server stays busy while those two wait. */
const saturated: Suite = {
  rows: whenSaturated,
  columns: { slowest: "Slowest request, ms", p99: "p99", events: "Events handled a second" },
  targets: [{ label: "The slowest request against the Stream", value: ratio("slowest", "Stream"), atMost: 2 }],
  summary: titled(
    "A saturated server: the slowest request",
    everyContender(whenSaturated, [inMillis("slowest"), eventRate])
  ),
  setUp: besideServer(16, 1, async (clients) => {
    const handled = async (): Promise<number> => (await clients[0]!.get("/brief"))[0]!
    const [before, start] = [await handled(), performance.now()]
    const latencies: Array<number> = []
    const keepAsking = async (client: Client, index: number): Promise<void> => {
      const path = index < 2 ? "/" : "/plain"
      while (performance.now() - start < saturatedMillis) latencies.push(await timed(() => client.get(path)))
    }
    await Promise.all(clients.map(keepAsking))
    const events = (1000 * ((await handled()) - before)) / (performance.now() - start)
    return { slowest: quantile(latencies, 1), p99: quantile(latencies, 0.99), events }
  })
}

export const consumerSuites: Record<string, Suite> = {
  "consumer-io": io,
  "consumer-million": million,
  "consumer-batches": batches,
  "consumer-saturated": saturated
}
