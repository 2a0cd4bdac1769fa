import type { AnyFiber, Member, Watcher } from "./member.ts"
import { memberOf } from "./supervisor.ts"

/** Counts the milliseconds for which a fiber neither blocks nor pauses. */
export class Stopwatch implements Watcher {
  readonly #member: Member
  readonly #now: () => number
  #total = 0
  #since: number | undefined

  constructor(member: Member, now: () => number) {
    this.#member = member
    this.#now = now
    this.#since = now()
  }

  read(): number {
    return this.#since === undefined ? this.#total : this.#total + this.#now() - this.#since
  }

  onChange(): void {
    const { blocked, fiber, pause } = this.#member
    this.#total = this.read()
    this.#since = blocked || pause || fiber.pollUnsafe() ? undefined : this.#now()
  }
}

/** The fiber's stopwatch, which starts at the first call. Call it while that fiber is running. */
export const stopwatchOf = (fiber: AnyFiber, now: () => number): Stopwatch => {
  const member = memberOf(fiber)
  member.watchers ??= []
  let stopwatch = member.watchers.find((watcher) => watcher instanceof Stopwatch)
  if (!stopwatch) {
    stopwatch = new Stopwatch(member, now)
    member.watchers.push(stopwatch)
  }
  return stopwatch
}
