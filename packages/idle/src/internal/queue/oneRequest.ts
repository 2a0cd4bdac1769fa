/**
 * On Cloudflare, a queue serves one request at a time. It runs its tasks in turn, so a second request would wait on the
 * first one's timers, which end with it, and its tasks would run where they may not use its I/O.
 */
import * as Effect from "effect/Effect"
import type { LoopHost } from "../core/host.ts"
import type { AnyFiber } from "../effect/fiber.ts"

/** A request that lives starts its next task within a few milliseconds. After this long, it is taken to have ended. */
const quietMillis = 100

const refuse = (): Effect.Effect<never> =>
  Effect.die(
    new Error(
      "effect-idle: this queue still has tasks of another request, and Cloudflare lets no request wait for another. " +
        "Make a queue in each request, and hand its awaitEmpty to waitUntil."
    )
  )

/** Gives a function that says whether it is called in the current request, or nothing outside any request. */
export type MarkRequest = () => (() => boolean) | undefined

interface Queue {
  readonly pending: () => number
  readonly running: () => number
  /** Asks the current request's loop for a turn. */
  readonly advance: () => void
}

export class OneRequest {
  readonly #queue: Queue
  readonly #markRequest: MarkRequest
  #isCaller: (() => boolean) | undefined
  /** When the request last showed that it lives. It is an object, because Cloudflare's clock may give the same time twice. */
  #lastSeen = { time: 0 }

  constructor(markRequest: MarkRequest, queue: Queue) {
    this.#markRequest = markRequest
    this.#queue = queue
  }

  /** Notes that the request has used the queue, or that one of its tasks has ended. */
  seen(host: LoopHost): void {
    if (host.perRequest) this.#lastSeen = { time: host.now() }
  }

  /** Gives the queue to the caller's request and calls `use`, or dies if another request still needs the queue. */
  claim(host: LoopHost, fiber: AnyFiber, use: () => Effect.Effect<void>): Effect.Effect<void> {
    if (!host.perRequest) return use()
    const { advance, pending, running } = this.#queue
    const isFree = (): boolean => pending() + running() === 0 || (this.#isCaller?.() ?? true)
    const take = (): Effect.Effect<void> => {
      this.#isCaller = this.#markRequest()
      this.seen(host)
      advance()
      return use()
    }

    if (isFree()) return take()
    if (running() > 0) return refuse()
    // Nothing tells that a request has ended, except that the tasks which it left do not start.
    const lastSeen = this.#lastSeen
    const millis = lastSeen.time + quietMillis - host.now()
    if (millis <= 0) return take()
    if (fiber.cache.scheduler.executionMode === "sync") return refuse()
    const hasEnded = (): boolean => this.#lastSeen === lastSeen && running() === 0
    return Effect.flatMap(sleep(host, millis), () => (isFree() || hasEnded() ? take() : refuse()))
  }
}

const sleep = (host: LoopHost, millis: number): Effect.Effect<void> =>
  Effect.callback((resume) => {
    const cancel = host.setTimer(() => resume(Effect.void), millis)
    return Effect.sync(() => cancel?.())
  })
