// A server whose requests offer events to a bounded queue, with a consumer beside it:
// events.ts <port> <contender> <rounds in a request> <rounds in an event> <events in a request> <batch size>
// `/plain` offers none. Each answer is the number of events that have been handled.
// A batch size of 1 handles them one by one.
import { dequeueBatchesWhileIdle, dequeueWhileIdle } from "effect-idle"
import * as Effect from "effect/Effect"
import * as Queue from "effect/Queue"
import * as Stream from "effect/Stream"
import { createServer } from "node:http"
import { calibrate, work } from "../work.ts"

const [port, name, ...numbers] = process.argv.slice(2)
const [request, event, perRequest, size] = numbers.map(Number) as [number, number, number, number]

const [capacity, within] = [2000, 100]

const queue = Effect.runSync(Queue.bounded<number>(capacity))
let handled = 0

const step = Effect.sync(() => {
  handled++
  work(event)
})

const eachOf =
  (handle: Effect.Effect<unknown>) =>
  (batch: ReadonlyArray<number>): Effect.Effect<void> =>
    Effect.forEach(batch, () => handle, { discard: true })

const stream = (handle: Effect.Effect<unknown>): Effect.Effect<void> =>
  size === 1
    ? Stream.runForEach(Stream.fromQueue(queue), () => handle)
    : Stream.runForEach(Stream.groupedWithin(Stream.fromQueue(queue), size, within), eachOf(handle))

const idle = (urgentAbove?: number): Effect.Effect<void> =>
  Effect.scoped(
    size === 1
      ? dequeueWhileIdle(queue, () => step, { urgentAbove })
      : dequeueBatchesWhileIdle(queue, eachOf(step), { size, within, urgentAbove })
  )

const consumers: Record<string, () => Effect.Effect<void>> = {
  Stream: () => stream(step),
  "Stream with Effect.yieldNow by hand": () => stream(Effect.andThen(step, Effect.yieldNow)),
  "effect-idle without urgentAbove": () => idle(),
  "effect-idle": () => idle(capacity / 2)
}

Effect.runFork(consumers[name!]!())

const events = Array.from({ length: perRequest }, (_, index) => index)

createServer(({ url }, response) => {
  if (url === "/calibrate") return void response.end(String(calibrate()))
  const isBrief = url === "/brief"
  work(isBrief ? request >> 4 : request)
  if (url === "/plain") return void response.end(String(handled))
  const accept = Queue.offerAll(queue, isBrief ? [0] : events)
  Effect.runFork(Effect.map(accept, () => response.end(String(handled))))
}).listen(Number(port), "127.0.0.1")
