import type * as Duration from "effect/Duration"
import { optionalNumber } from "../core/options.ts"
import { type IdleOptions, nonNegativeMillis } from "../fiber/options.ts"

/** How a consumer or an idle queue works through its items. */
export interface ConsumerOptions extends IdleOptions {
  /** How many handlers or tasks run at once: 1 by default. They start in order. */
  readonly concurrency?: number | "unbounded" | undefined
  /**
   * At an interrupt or the scope's close, what is running or queued goes on as urgent work for at most this long. By
   * default, it stops at once.
   */
  readonly drain?: Duration.Input | undefined
  /** Once more than this many items wait, or the queue is full, the work is urgent until half as many are left. */
  readonly urgentAbove?: number | undefined
}

export interface CheckedConsumerOptions {
  readonly concurrency: number
  readonly drain: number | undefined
  readonly urgentAbove: number | undefined
}

const isWhole = (n: number): boolean => Math.floor(n) === n

export const optionalCount = (name: string, value: unknown, expected = "a positive integer"): number | undefined =>
  optionalNumber(name, value, expected, (n) => n >= 1 && isWhole(n))

export const checkConsumerOptions = (options: ConsumerOptions | undefined): CheckedConsumerOptions => {
  const concurrency = options?.concurrency === "unbounded" ? Infinity : options?.concurrency
  return {
    concurrency: optionalCount("concurrency", concurrency, 'a positive integer or "unbounded"') ?? 1,
    drain: nonNegativeMillis("drain", options?.drain),
    urgentAbove: optionalNumber(
      "urgentAbove",
      options?.urgentAbove,
      "an integer, 0 or more",
      (n) => n >= 0 && isWhole(n)
    )
  }
}
