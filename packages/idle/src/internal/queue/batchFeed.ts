import type { NonEmptyArray } from "effect/Array"
import { Clock } from "effect/Clock"
import * as Duration from "effect/Duration"
import * as Effect from "effect/Effect"
import type { AnyFiber } from "../effect/fiber.ts"
import type { Source } from "../effect/source.ts"
import { settingsFor } from "../fiber/settings.ts"
import { Feed } from "./feed.ts"

/** Calls back when a part batch has waited long enough. Returns how to cancel that. */
type StartTimer = (callback: () => void) => () => void

/** A timer on a fiber's `Clock` that needs no idle time. */
export const timerOf = (fiber: AnyFiber, millis: number): StartTimer => {
  const clock = fiber.getRef(Clock)
  const { base: scheduler } = settingsFor(fiber, {})
  return (callback) => {
    const timer = Effect.runFork(Effect.map(clock.sleep(Duration.millis(millis)), callback), { scheduler })
    return () => timer.interruptUnsafe()
  }
}

/** Gives batches. With a timer, a part batch stays in the source until its oldest item may have waited that long. */
export class BatchFeed<A, E> extends Feed<A, E, NonEmptyArray<A>> {
  readonly #size: number
  readonly #startTimer: StartTimer | undefined
  #isDue = false
  /** Cancels the timer, or the wait for the item that starts it. */
  #cancel: (() => void) | undefined

  constructor(source: Source<A, E>, size: number, startTimer: StartTimer | undefined) {
    super(source)
    this.#size = size
    this.#startTimer = Math.min(size, source.capacity) > 1 ? startTimer : undefined
    this.#restart()
  }

  protected get wanted(): number {
    const waitsForMore = this.#startTimer && !this.#isDue && !this.isDraining && !this.source.isEnding()
    // A source that is full gets no fuller.
    return waitsForMore ? Math.min(this.#size, this.source.capacity) : 1
  }

  take(): NonEmptyArray<A> {
    const batch: NonEmptyArray<A> = [this.poll()]
    while (batch.length < this.#size && this.left > 0 && this.source.size() > 0) batch.push(this.poll())
    if (this.source.size() === 0) this.#restart()
    return batch
  }

  /** A batch that has just filled up goes anyway, and whatever is behind it has only just come. */
  protected override onItems(): void {
    if (this.source.size() >= this.#size) this.#restart()
    this.wake()
  }

  override close(): void {
    super.close()
    this.#cancel?.()
  }

  #restart(): void {
    const { source } = this
    this.#cancel?.()
    this.#cancel = undefined
    this.#isDue = false
    if (!this.#startTimer || source.isEnding()) return
    this.#cancel = source.size() > 0 ? this.#startTimer(() => this.#onTimer()) : source.watch(1, () => this.#restart())
  }

  #onTimer(): void {
    // Another consumer may have taken the items.
    if (this.source.size() === 0) return this.#restart()
    this.#isDue = true
    this.wake()
  }
}
