// A server that warms a cache: warming.ts <port> <idle> <lends> <rounds in a request> <rounds in a step> <steps>
// `/warm` starts to compute the key, and answers when half of it is done. `/key` asks for it, and answers with the
// number of steps that have run.
import { lendPriority, withIdleScheduler } from "effect-idle"
import * as Cache from "effect/Cache"
import * as Effect from "effect/Effect"
import { createServer } from "node:http"
import { calibrate, work } from "../work.ts"

type Args = [number, number, number, number, number, number]
const [port, idle, lends, request, step, steps] = process.argv.slice(2).map(Number) as Args
let done = 0
let onHalfWay = (): void => {}
let goOn = (): void => {}

const half = Effect.gen(function* () {
  for (let left = steps / 2; left > 0; left--) yield* Effect.sync(() => void (done++, work(step)))
})

/** Holds the lookup until the request arrives, so that it has the same work left under every scheduler. */
const pause = Effect.callback<void>((resume) => {
  goOn = () => resume(Effect.void)
  onHalfWay()
})

const cache = Effect.runSync(
  Cache.make<string, void>({ capacity: 1, lookup: () => half.pipe(Effect.andThen(pause), Effect.andThen(half)) })
)
const getKey = Cache.get(cache, "key")

createServer(({ url }, response) => {
  const answer = (): void => void response.end(String(done))
  if (url === "/calibrate") return void response.end(String(calibrate()))
  if (url === "/warm") {
    onHalfWay = answer
    return void Effect.runFork(idle ? withIdleScheduler(getKey) : getKey)
  }
  if (url === "/key") goOn()
  const handler = Effect.map(url === "/key" ? getKey : Effect.sync(() => void work(request)), answer)
  Effect.runFork(lends ? lendPriority(handler) : handler)
}).listen(port, "127.0.0.1")
