import type { NonEmptyArray } from "effect/Array"
import type * as Context from "effect/Context"
import type * as Duration from "effect/Duration"
import * as Effect from "effect/Effect"
import * as PubSub from "effect/PubSub"
import type * as Pull from "effect/Pull"
import * as Queue from "effect/Queue"
import type * as Scope from "effect/Scope"
import { invalid, requireFunction, requireOptions } from "./internal/core/options.ts"
import { DequeueSource } from "./internal/effect/dequeue.ts"
import type { AnyFiber } from "./internal/effect/fiber.ts"
import type { Source } from "./internal/effect/source.ts"
import { SubscriptionSource } from "./internal/effect/subscription.ts"
import { checkOptions, nonNegativeMillis } from "./internal/fiber/options.ts"
import { untilScopeCloses } from "./internal/fiber/untilScopeCloses.ts"
import { BatchFeed, timerOf } from "./internal/queue/batchFeed.ts"
import { consume } from "./internal/queue/consumer.ts"
import { type Feed, ItemFeed } from "./internal/queue/feed.ts"
import { checkConsumerOptions, type ConsumerOptions, optionalCount } from "./internal/queue/options.ts"

export type { ConsumerOptions } from "./internal/queue/options.ts"

export interface BatchOptions extends ConsumerOptions {
  /** The most items in a batch. */
  readonly size: number
  /** How long a batch that is not full waits in the queue for more items. By default, it does not wait. */
  readonly within?: Duration.Input | undefined
}

type Dequeue<A, E> = Queue.Dequeue<A, E> | PubSub.Subscription<A>

const sourceOf = <A, E>(dequeue: Dequeue<A, E>): Source<A, Pull.ExcludeDone<E>> =>
  PubSub.isSubscription<A>(dequeue) ? new SubscriptionSource(dequeue) : new DequeueSource(dequeue)

const makeConsumer = <I, A, E, In, E2, R2>(
  dequeue: Dequeue<A, E> | Effect.Effect<Dequeue<A, E>, never, I>,
  f: (input: In) => Effect.Effect<unknown, E2, R2>,
  options: ConsumerOptions | undefined,
  makeFeed: (source: Source<A, Pull.ExcludeDone<E>>, fiber: AnyFiber) => Feed<A, Pull.ExcludeDone<E>, In>
): Effect.Effect<void, Pull.ExcludeDone<E> | E2, I | R2 | Scope.Scope> => {
  const idleOptions = checkOptions(options)
  const consumerOptions = checkConsumerOptions(options)
  requireFunction("f", f)
  const isDequeue = Queue.isDequeue<A, E>(dequeue) || PubSub.isSubscription<A>(dequeue)
  if (!isDequeue && !Effect.isEffect(dequeue)) {
    throw invalid("dequeue", "a Queue, a PubSub subscription or a service key", dequeue)
  }
  const run = (found: Dequeue<A, E>): Effect.Effect<void, Pull.ExcludeDone<E> | E2, R2> =>
    Effect.acquireUseRelease(
      Effect.map(Effect.fiber, (fiber) => makeFeed(sourceOf(found), fiber)),
      (feed) => consume(feed, f, idleOptions, consumerOptions),
      (feed) => Effect.sync(() => feed.close())
    )
  return untilScopeCloses(isDequeue ? run(dequeue) : Effect.flatMap(dequeue, run))
}

/**
 * Handles the items of a `Queue` or a `PubSub` subscription in idle time, until it ends or shuts down.
 *
 * It fails with the queue's error or the handler's. An item is taken only when its handler can start, so an interrupt
 * leaves unstarted items where they were. It does stop the handlers that are running, unless you set `drain`.
 *
 * ```ts
 * yield* Effect.forkScoped(dequeueWhileIdle(events, (event) => index(event), { concurrency: 16, drain: "5 seconds" }))
 * ```
 */
export const dequeueWhileIdle: {
  <A, E2, R2>(
    dequeue: PubSub.Subscription<A>,
    f: (a: A) => Effect.Effect<unknown, E2, R2>,
    options?: ConsumerOptions
  ): Effect.Effect<void, E2, R2 | Scope.Scope>
  <I, A, E2, R2>(
    dequeue: Context.Key<I, PubSub.Subscription<A>>,
    f: (a: A) => Effect.Effect<unknown, E2, R2>,
    options?: ConsumerOptions
  ): Effect.Effect<void, E2, I | R2 | Scope.Scope>
  <A, E, E2, R2>(
    dequeue: Queue.Dequeue<A, E>,
    f: (a: A) => Effect.Effect<unknown, E2, R2>,
    options?: ConsumerOptions
  ): Effect.Effect<void, Pull.ExcludeDone<E> | E2, R2 | Scope.Scope>
  <I, A, E, E2, R2>(
    dequeue: Context.Key<I, Queue.Dequeue<A, E>>,
    f: (a: A) => Effect.Effect<unknown, E2, R2>,
    options?: ConsumerOptions
  ): Effect.Effect<void, Pull.ExcludeDone<E> | E2, I | R2 | Scope.Scope>
} = <I, A, E, E2, R2>(
  dequeue: Dequeue<A, E> | Effect.Effect<Dequeue<A, E>, never, I>,
  f: (a: A) => Effect.Effect<unknown, E2, R2>,
  options?: ConsumerOptions
): Effect.Effect<void, Pull.ExcludeDone<E> | E2, I | R2 | Scope.Scope> =>
  makeConsumer<I, A, E, A, E2, R2>(dequeue, f, options, (source) => new ItemFeed(source))

/**
 * Like `dequeueWhileIdle`, but the handler gets up to `size` items at a time. A batch that waits to fill up stays in
 * the queue. It goes at once when the queue ends or is full, or the consumer drains.
 *
 * ```ts
 * dequeueBatchesWhileIdle(events, insertAll, { size: 500, within: "1 second" })
 * ```
 */
export const dequeueBatchesWhileIdle: {
  <A, E2, R2>(
    dequeue: PubSub.Subscription<A>,
    f: (batch: NonEmptyArray<A>) => Effect.Effect<unknown, E2, R2>,
    options: BatchOptions
  ): Effect.Effect<void, E2, R2 | Scope.Scope>
  <I, A, E2, R2>(
    dequeue: Context.Key<I, PubSub.Subscription<A>>,
    f: (batch: NonEmptyArray<A>) => Effect.Effect<unknown, E2, R2>,
    options: BatchOptions
  ): Effect.Effect<void, E2, I | R2 | Scope.Scope>
  <A, E, E2, R2>(
    dequeue: Queue.Dequeue<A, E>,
    f: (batch: NonEmptyArray<A>) => Effect.Effect<unknown, E2, R2>,
    options: BatchOptions
  ): Effect.Effect<void, Pull.ExcludeDone<E> | E2, R2 | Scope.Scope>
  <I, A, E, E2, R2>(
    dequeue: Context.Key<I, Queue.Dequeue<A, E>>,
    f: (batch: NonEmptyArray<A>) => Effect.Effect<unknown, E2, R2>,
    options: BatchOptions
  ): Effect.Effect<void, Pull.ExcludeDone<E> | E2, I | R2 | Scope.Scope>
} = <I, A, E, E2, R2>(
  dequeue: Dequeue<A, E> | Effect.Effect<Dequeue<A, E>, never, I>,
  f: (batch: NonEmptyArray<A>) => Effect.Effect<unknown, E2, R2>,
  options: BatchOptions
): Effect.Effect<void, Pull.ExcludeDone<E> | E2, I | R2 | Scope.Scope> => {
  requireOptions(options)
  const size = optionalCount("size", options?.size)
  if (size === undefined) throw invalid("size", "a positive integer", size)
  const within = nonNegativeMillis("within", options.within)
  return makeConsumer<I, A, E, NonEmptyArray<A>, E2, R2>(
    dequeue,
    f,
    options,
    (source, fiber) => new BatchFeed(source, size, within ? timerOf(fiber, within) : undefined)
  )
}
