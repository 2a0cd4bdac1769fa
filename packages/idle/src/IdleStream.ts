/** Streams in idle time. An operator handles a whole chunk in one step, so only the size of chunks can slice it. */
import type { NonEmptyReadonlyArray } from "effect/Array"
import * as Effect from "effect/Effect"
import * as Stream from "effect/Stream"
import { invalid } from "./internal/core/options.ts"
import type { AnyFiber } from "./internal/effect/fiber.ts"
import { loopFor } from "./internal/fiber/hostFor.ts"
import { schedulerOf } from "./internal/fiber/scheduler.ts"
import { stopwatchOf } from "./internal/fiber/stopwatch.ts"

/**
 * If elements that cost nothing turn into ones of 0.1 ms, a chunk of 128 still fits in a frame. But Effect spends on each
 * chunk what 50 cheap elements take, so a long stream earns larger ones.
 */
const maxSize = (sent: number): number => Math.min(Math.max(128, Math.floor(sent / 1024)), 2048)

/** The size after a chunk of `length` took `load` slices. It shrinks at once, and at most doubles. */
const nextSize = (size: number, length: number, load: number, sent: number): number => {
  const fitting = Math.floor(length / load)
  // A short chunk that was quick says nothing about a longer one.
  return Math.max(1, load > 1 ? fitting : Math.max(size, Math.min(fitting, 2 * length, maxSize(sent))))
}

/**
 * Cuts a stream's chunks so that the operators after it take about one slice for each. The elements, errors and order
 * are the same, and no element is held back.
 *
 * It learns from the time that its consumer runs between pulls, waits aside. An operator that gathers chunks, such as
 * `Stream.buffer`, needs another `paced` after it.
 *
 * ```ts
 * Stream.fromIterable(rows).pipe(paced, Stream.map(render), Stream.runCollect, withIdleScheduler)
 * ```
 */
export const paced = <A, E, R>(self: Stream.Stream<A, E, R>): Stream.Stream<A, E, R> => {
  if (!Stream.isStream(self)) throw invalid("stream", "a Stream", self)
  return Stream.transformPull(self, (pull) =>
    Effect.withFiber((opener) => {
      const settings = schedulerOf(opener)?.settings
      const { now, slice: hostSlice } = loopFor(settings, opener).host
      const slice = settings?.slice ?? hostSlice
      const openerWatch = stopwatchOf(opener, now)
      let chunk: ReadonlyArray<A> = []
      let offset = 0
      let size = 1
      let sent = 0
      /** The last chunk that went out: its length, who took it, and their running time then. */
      let length = 0
      let taker = openerWatch
      let sentAt = 0

      // Some operators, such as `Stream.timeout`, pull in a new fiber each time.
      const runningTime = (): number => openerWatch() + (taker === openerWatch ? 0 : taker())

      const send = (fiber: AnyFiber, time?: number): NonEmptyReadonlyArray<A> => {
        const part = offset === 0 && chunk.length <= size ? chunk : chunk.slice(offset, offset + size)
        length = part.length
        offset += length
        if (offset >= chunk.length) chunk = []
        // Reading the clock costs as much as several cheap elements, so one reading ends a chunk and starts the next.
        const lastTaker = taker
        taker = stopwatchOf(fiber, now)
        sentAt = (taker === lastTaker ? time : undefined) ?? runningTime()
        return part as NonEmptyReadonlyArray<A>
      }

      const next = Effect.withFiber((fiber) => {
        const time = runningTime()
        sent += length
        if (length > 0) size = nextSize(size, length, (time - sentAt) / slice, sent)
        length = 0
        if (chunk.length > 0) return Effect.succeed(send(fiber, time))
        return Effect.map(pull, (pulled) => {
          chunk = pulled
          offset = 0
          return send(fiber)
        })
      })
      return Effect.succeed(next)
    })
  )
}
