// A consumer on a quiet thread: consumer.ts <io | million> <contender>
import { dequeueWhileIdle } from "effect-idle"
import type { Done } from "effect/Cause"
import * as Effect from "effect/Effect"
import * as Pull from "effect/Pull"
import * as Queue from "effect/Queue"
import * as Stream from "effect/Stream"
import PQueue from "p-queue"
import { sleep } from "../sleep.ts"
import { timed } from "../stats.ts"
import { heapUsed } from "./memory.ts"

type Items = Queue.Queue<number, Done>

type Consumer = (
  queue: Items,
  handle: (item: number) => Effect.Effect<unknown>,
  concurrency: number
) => Effect.Effect<unknown>

const consumers: Record<string, Consumer> = {
  "a loop of Queue.take": (queue, handle) =>
    Pull.catchDone(
      Effect.forever(Effect.flatMap(Queue.take(queue), handle), { disableYield: true }),
      () => Effect.void
    ),
  Stream: (queue, handle, concurrency) =>
    concurrency === 1
      ? Stream.runForEach(Stream.fromQueue(queue), handle)
      : Stream.runDrain(Stream.mapEffect(Stream.fromQueue(queue), handle, { concurrency, unordered: true })),
  "effect-idle": (queue, handle, concurrency) => Effect.scoped(dequeueWhileIdle(queue, handle, { concurrency }))
}

const [task, name] = process.argv.slice(2) as [string, string]
const consume = consumers[name]!

const range = (count: number): Array<number> => Array.from({ length: count }, (_, index) => index)

/** Gives the time for a queue that is full from the start, and checks that each item was handled. */
const timeFor = async (count: number, step: () => Effect.Effect<unknown>, concurrency: number): Promise<number> => {
  const queue: Items = Effect.runSync(Queue.unbounded<number, Done>())
  Queue.offerAllUnsafe(queue, range(count))
  Queue.endUnsafe(queue)
  let handled = 0
  const handle = (): Effect.Effect<unknown> => {
    handled++
    return step()
  }
  const millis = await timed(() => Effect.runPromise(consume(queue, handle, concurrency)))
  if (handled !== count) throw new Error(`${handled} of ${count} items were handled`)
  return millis
}

const [ioMillis, inFlight] = [10, 16]

const io = (): Promise<unknown> => sleep(ioMillis)

const timeIo = (count: number): Promise<number> => {
  if (name !== "p-queue") return timeFor(count, () => Effect.promise(io), inFlight)
  const queue = new PQueue({ concurrency: inFlight })
  return timed(() => queue.addAll(range(count).map(() => io)))
}

const million = 1_000_000

/** How much the heap grows from the first tenth of a million items to the last item, as a producer feeds them in. */
const heapGrowth = Effect.gen(function* () {
  const queue: Items = yield* Queue.bounded<number, Done>(1000)
  const offers = Effect.forEach(range(million / 1000), () => Queue.offerAll(queue, range(1000)), { discard: true })
  yield* Effect.forkChild(Effect.andThen(offers, Queue.end(queue)))
  const heaps: Array<number> = []
  let handled = 0
  const readHeap = Effect.promise(async () => heaps.push(await heapUsed()))
  const handle = (): Effect.Effect<unknown> => {
    handled++
    return handled === million / 10 || handled === million ? readHeap : Effect.void
  }
  yield* consume(queue, handle, 1)
  return (heaps[1]! - heaps[0]!) / 1024
})

let total = 0
const count = (): Effect.Effect<unknown> => Effect.sync(() => total++)

// Each first run is a warm-up.
if (task === "io") {
  await timeIo(20 * inFlight)
  const items = 100 * inFlight
  console.log(JSON.stringify({ rate: (1000 * items) / (await timeIo(items)) }))
} else {
  await timeFor(million, count, 1)
  const millis = await timeFor(million, count, 1)
  console.log(JSON.stringify({ millis, growth: await Effect.runPromise(heapGrowth) }))
}
