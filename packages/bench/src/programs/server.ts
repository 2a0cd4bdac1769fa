// A server with background jobs:
// server.ts <port> <contender> <rounds in a request> <rounds in a step> <steps in a job> <tight> <jobs>
// Several jobs have uneven steps, of which the rounds are the longest.
// `/start` starts the job, and `/finish` also waits for it. Each answer is "<steps done> <job's ms, or 0> <µs
// spent in steps>". Only an endless job's steps are timed. An answer to `/timed` goes on with "<µs outside the handlers
// of such requests> <µs that the thread was idle>", which needs Node.
import * as IdleGroup from "effect-idle/IdleGroup"
import { createServer, type ServerResponse } from "node:http"
import type { performance as nodePerformance } from "node:perf_hooks"
import { type Contender, contenders, idleWith } from "../contenders.ts"
import { minShares, withMinShare } from "../groups.ts"
import { effectSchedulers } from "../names.ts"
import { seededRandom } from "../random.ts"
import { calibrate, endless, work } from "../work.ts"

const [port, name, ...numbers] = process.argv.slice(2)
const [request, step, steps, tight, jobs] = numbers.map(Number) as [number, number, number, number, number]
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

const random = seededRandom()

/** The longest step is this many times the shortest, and each tenfold range between them is as common as the other. */
const spread = 100

/** Every contender gets the same lengths in the same order, whichever job takes each. */
const unevenStep = (): void => {
  done++
  work(step / spread ** random())
}

const chooseStep = (): (() => void) => {
  if (jobs > 1) return unevenStep
  if (steps >= endless) return timedStep
  return step > 0 ? () => void (done++, work(step)) : () => {}
}

const contenderOf = (name: string): Contender => {
  const minShare = minShares.find((share) => withMinShare(share) === name)
  return minShare
    ? idleWith({ group: IdleGroup.makeUnsafe({ minShare }) })
    : contenders[name as keyof typeof contenders]
}

const runJob = async (contender = name): Promise<void> => {
  const start = performance.now()
  const job = { steps, step: chooseStep(), tight: tight === 1 }
  await Promise.all(Array.from({ length: jobs }, () => contenderOf(contender!)(job)))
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
