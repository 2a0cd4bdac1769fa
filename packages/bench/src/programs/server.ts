// A server with a background job: server.ts <port> <contender> <rounds in a request> <rounds in a step> <steps> <tight>
// `/start` starts the job, and `/finish` also waits for it. Each answer is "<steps done> <job's ms, or 0> <µs
// spent in steps>". Only an endless job's steps are timed. An answer to `/timed` goes on with "<µs outside the handlers
// of such requests> <µs that the thread was idle>", which needs Node.
import { createServer, type ServerResponse } from "node:http"
import type { performance as nodePerformance } from "node:perf_hooks"
import { contenders } from "../contenders.ts"
import { effectSchedulers } from "../names.ts"
import { calibrate, endless, work } from "../work.ts"

const [port, name, ...numbers] = process.argv.slice(2)
const [request, step, steps, tight] = numbers.map(Number) as [number, number, number, number]
let done = 0
let millis = 0
let inSteps = 0
let inHandlers = 0

/** A step's length drifts with the machine's load, so a share of the thread cannot be worked out from their number. */
const timedStep = (): void => {
  const start = performance.now()
  done++
  work(step)
  inSteps += performance.now() - start
}

const runJob = async (contender = name): Promise<void> => {
  const start = performance.now()
  const each = step > 0 ? (): void => void (done++, work(step)) : (): void => {}
  await contenders[contender as keyof typeof contenders]({
    steps,
    step: steps >= endless ? timedStep : each,
    tight: tight === 1
  })
  millis = performance.now() - start
}

/** An engine specialises Effect's run loop for the few effects of a lone loop. In an application it has seen many. */
const warm = async (): Promise<void> => {
  for (const contender of effectSchedulers) await runJob(contender)
}

const micros = (millis: number): number => Math.round(millis * 1000)

const idleMillis = (): number => (performance as unknown as typeof nodePerformance).nodeTiming.idleTime

const progress = (): string => `${done} ${millis} ${micros(inSteps)}`

const answerTimed = (response: ServerResponse): void => {
  const start = performance.now()
  work(request)
  response.end(`${progress()} ${micros(start - inHandlers)} ${micros(idleMillis())}`)
  inHandlers += performance.now() - start
}

createServer(({ url }, response) => {
  if (url === "/timed") return answerTimed(response)
  const answer = (): void => void response.end(progress())
  if (url === "/calibrate") return void response.end(String(calibrate()))
  if (url === "/finish") return void runJob().then(answer)
  if (url === "/warm") return void warm().then(answer)
  if (url === "/start") setTimeout(() => void runJob())
  work(url === "/brief" ? request >> 4 : request)
  answer()
}).listen(Number(port), "127.0.0.1")
