// A server with a background job: server.ts <port> <contender> <rounds in a request> <rounds in a step> <steps> <tight>
// `/start` starts the job, and `/finish` also waits for it. Each answer is "<steps done> <job's ms, or 0> <µs
// spent in steps>". Only an endless job's steps are timed.
import { createServer } from "node:http"
import { contenders } from "../contenders.ts"
import { effectSchedulers } from "../names.ts"
import { calibrate, endless, work } from "../work.ts"

const [port, name, ...numbers] = process.argv.slice(2)
const [request, step, steps, tight] = numbers.map(Number) as [number, number, number, number]
let done = 0
let millis = 0
let inSteps = 0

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

createServer(({ url }, response) => {
  const answer = (): void => void response.end(`${done} ${millis} ${Math.round(inSteps * 1000)}`)
  if (url === "/calibrate") return void response.end(String(calibrate()))
  if (url === "/finish") return void runJob().then(answer)
  if (url === "/warm") return void warm().then(answer)
  if (url === "/start") setTimeout(() => void runJob())
  work(url === "/brief" ? request >> 4 : request)
  answer()
}).listen(Number(port), "127.0.0.1")
