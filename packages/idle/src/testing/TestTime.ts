import * as Duration from "effect/Duration"
import * as Effect from "effect/Effect"
import type { TestClock } from "effect/testing/TestClock"

interface Sleep {
  interruptUnsafe(): void
}

interface Timer {
  readonly at: number
  readonly callback: () => void
  sleep?: Sleep
}

/** When no timer is set, a longer leap counts as this: a day, after which nothing in the library remembers the past. */
const longestLeapMillis = 86_400_000

/**
 * The fake host's time and timers. They follow the `TestClock`, but from an origin of their own. A host's time must be
 * finite and never go back, and at a real date a number is too coarse to add up fractions of a millisecond.
 */
export class TestTime {
  readonly #clock: TestClock
  readonly #fork: (effect: Effect.Effect<void>) => Sleep
  readonly #timers = new Set<Timer>()
  /** Spent time runs ahead of the `TestClock`, which only an Effect can move. */
  #time = 0
  /** What the `TestClock` showed when it was last read, and what it would show at time 0. */
  #reading = 0
  #origin = 0

  constructor(clock: TestClock, fork: (effect: Effect.Effect<void>) => Sleep) {
    this.#clock = clock
    this.#fork = fork
  }

  get timerCount(): number {
    return this.#timers.size
  }

  now(): number {
    this.follow()
    return this.#time
  }

  /** One of these times, as the `TestClock` shows it. */
  onTestClock(time: number): number {
    return this.#origin + time
  }

  spend(millis: number): void {
    this.#time = this.now() + millis
  }

  /** Brings the `TestClock` up to the time spent, which also gives other fibers a turn. */
  readonly catchUp: Effect.Effect<void> = Effect.suspend(() => {
    this.follow()
    return this.#clock.adjust(Math.max(0, this.#lead()))
  })

  setTimer(callback: () => void, millis: number): () => void {
    const timer: Timer = { at: this.now() + millis, callback }
    this.#timers.add(timer)
    this.#startSleep(timer, millis)
    return () => {
      this.#timers.delete(timer)
      timer.sleep?.interruptUnsafe()
    }
  }

  /** Takes note of where the `TestClock` has been moved. */
  follow(): void {
    const last = this.#reading
    const reading = this.#clock.currentTimeMillisUnsafe()
    if (reading === last) return
    this.#reading = reading
    const isLeap = reading - last > longestLeapMillis && (this.#timers.size === 0 || !Number.isFinite(reading - last))
    if (reading > last && !isLeap) {
      if (this.#lead() < 0) this.#time = reading - this.#origin
      return
    }
    // A date that a test sets at its start counts for nothing, so that it changes no result.
    if (isLeap && this.#time > 0) this.#time += longestLeapMillis
    this.#origin = reading - this.#time
    for (const timer of this.#timers) this.#startSleep(timer, timer.at - this.#time)
  }

  /** How far this time is ahead of the `TestClock`, rounding errors aside. */
  #lead(): number {
    if (!Number.isFinite(this.#reading)) return 0
    const lead = this.#time - (this.#reading - this.#origin)
    const error = this.#origin === 0 ? 0 : Math.abs(this.#reading) * Number.EPSILON
    return Math.abs(lead) > error ? lead : 0
  }

  #startSleep(timer: Timer, millis: number): void {
    const delay = Duration.millis(millis + this.#lead())
    // A sleep that the clock cannot tell from none, as at infinity, would end before `setTimer` has returned.
    const takesTime = this.#reading + Duration.toMillis(delay) > this.#reading
    const fire = Effect.sync(() => {
      // A `Duration` rounds to nanoseconds, and a timer must not be early.
      this.#time = Math.max(this.now(), timer.at)
      this.#timers.delete(timer)
      timer.callback()
    })
    timer.sleep?.interruptUnsafe()
    timer.sleep = this.#fork(Effect.andThen(takesTime ? this.#clock.sleep(delay) : Effect.yieldNow, fire))
  }
}
