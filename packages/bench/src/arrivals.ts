/** An open loop: requests arrive at random at a fixed mean rate, whatever the answers. */
import { setImmediate } from "node:timers/promises"
import type { Client } from "./load.ts"
import { seededRandom } from "./random.ts"

/** Requests in the lead are sent but not counted. After the count, answers get the grace to arrive. */
const [leadMillis, usualCountedMillis, graceMillis] = [200, 1300, 150]

export interface ArrivalOptions {
  readonly path?: string
  readonly countedMillis?: number
  /** Ends the count early, at an answer with these numbers. */
  readonly isLast?: (numbers: ReadonlyArray<number>) => boolean
}

export interface Answer {
  readonly at: number
  readonly numbers: ReadonlyArray<number>
}

export interface Arrivals {
  /** From the time that each request was due. One with no answer counts with its wait so far. */
  readonly latencies: ReadonlyArray<number>
  /** In the order in which they came. */
  readonly answers: ReadonlyArray<Answer>
  /** The rate that the counted requests came to. */
  readonly perSecond: number
}

/** A Poisson process: the gaps are exponential. Every contender gets the same times. */
const dueTimes = (perSecond: number, millis: number): Array<number> => {
  const random = seededRandom()
  const gap = (): number => (-1000 * Math.log(random())) / perSecond
  const times: Array<number> = []
  for (let time = gap(); time < millis; time += gap()) times.push(time)
  return times
}

/** An answer is seen at most about this late, under every contender. */
const napMillis = 0.1

const neverSignalled = new Int32Array(new SharedArrayBuffer(4))

/** Sleeps briefly, then reads the sockets. A timer is coarser than the gaps, and spinning would slow the server. */
const nap = (millis: number): Promise<void> => {
  Atomics.wait(neverSignalled, 0, 0, Math.min(millis, napMillis))
  return setImmediate()
}

export const sendArrivals = async (
  clients: ReadonlyArray<Client>,
  perSecond: number,
  { countedMillis = usualCountedMillis, isLast, path = "/" }: ArrivalOptions = {}
): Promise<Arrivals> => {
  let end = leadMillis + countedMillis
  const times = dueTimes(perSecond, end)
  const start = performance.now()
  const now = (): number => performance.now() - start
  const answers: Array<Answer> = []
  const unanswered = new Set<number>()
  const latencies: Array<number> = []
  for (const [index, due] of times.entries()) {
    while (now() < due) await nap(due - now())
    if (due > end) break
    if (due >= leadMillis) unanswered.add(due)
    clients[index % clients.length]!.send(path, (numbers) => {
      if (isLast?.(numbers)) end = Math.min(end, now())
      if (!unanswered.delete(due)) return
      latencies.push(now() - due)
      answers.push({ at: now(), numbers })
    })
  }
  while (unanswered.size > 0 && now() < end + graceMillis) await nap(napMillis)
  for (const due of unanswered) latencies.push(now() - due)
  unanswered.clear()
  return { latencies, answers, perSecond: (1000 * latencies.length) / (end - leadMillis) }
}
