import * as Cause from "effect/Cause"
import type * as Context from "effect/Context"
import * as Effect from "effect/Effect"
import * as PubSub from "effect/PubSub"
import * as Pull from "effect/Pull"
import * as Queue from "effect/Queue"
import type * as Scope from "effect/Scope"
import { invalid, requireFunction } from "./internal/core/options.ts"
import { withFirstStep } from "./internal/fiber/firstStep.ts"
import { checkOptions, type IdleOptions } from "./internal/fiber/options.ts"
import { runIdle } from "./internal/fiber/settings.ts"
import { untilScopeCloses } from "./internal/fiber/untilScopeCloses.ts"
import { consumeSubscription } from "./internal/queue/subscription.ts"

type Source<A, E> = Queue.Dequeue<A, E> | PubSub.Subscription<A>

const consumeQueue = <A, E, E2, R2>(
  queue: Queue.Dequeue<A, E>,
  handle: (a: A) => Effect.Effect<unknown, E2, R2>
): Effect.Effect<void, Pull.ExcludeDone<E> | E2, R2> => {
  const loop: Effect.Effect<void, Pull.ExcludeDone<E> | E2, R2> = Effect.matchCauseEffect(Queue.take(queue), {
    onSuccess: (item) => Effect.flatMap(handle(item), () => loop),
    // A queue that is shut down fails takers with an interrupt. This fiber's own interruption skips the handler.
    onFailure: (cause) =>
      Cause.hasInterruptsOnly(cause) ? Effect.void : Pull.catchDone(Effect.failCause(cause), () => Effect.void)
  })
  return loop
}

/**
 * Handles the items of a `Queue` or a `PubSub` subscription one at a time, in idle time, until it ends or shuts down.
 *
 * It fails with the queue's error or the handler's. An item is taken only when its handler can start, so an interrupt
 * leaves unstarted items where they were.
 *
 * ```ts
 * yield* Effect.forkScoped(dequeueWhileIdle(events, (event) => index(event)))
 * ```
 */
export const dequeueWhileIdle: {
  <A, E2, R2>(
    dequeue: PubSub.Subscription<A>,
    f: (a: A) => Effect.Effect<unknown, E2, R2>,
    options?: IdleOptions
  ): Effect.Effect<void, E2, R2 | Scope.Scope>
  <I, A, E2, R2>(
    dequeue: Context.Key<I, PubSub.Subscription<A>>,
    f: (a: A) => Effect.Effect<unknown, E2, R2>,
    options?: IdleOptions
  ): Effect.Effect<void, E2, I | R2 | Scope.Scope>
  <A, E, E2, R2>(
    dequeue: Queue.Dequeue<A, E>,
    f: (a: A) => Effect.Effect<unknown, E2, R2>,
    options?: IdleOptions
  ): Effect.Effect<void, Pull.ExcludeDone<E> | E2, R2 | Scope.Scope>
  <I, A, E, E2, R2>(
    dequeue: Context.Key<I, Queue.Dequeue<A, E>>,
    f: (a: A) => Effect.Effect<unknown, E2, R2>,
    options?: IdleOptions
  ): Effect.Effect<void, Pull.ExcludeDone<E> | E2, I | R2 | Scope.Scope>
} = <I, A, E, E2, R2>(
  dequeue: Source<A, E> | Effect.Effect<Source<A, E>, never, I>,
  f: (a: A) => Effect.Effect<unknown, E2, R2>,
  options?: IdleOptions
): Effect.Effect<void, Pull.ExcludeDone<E> | E2, I | R2 | Scope.Scope> => {
  const checked = checkOptions(options)
  requireFunction("f", f)
  const isSource = Queue.isDequeue<A, E>(dequeue) || PubSub.isSubscription<A>(dequeue)
  if (!isSource && !Effect.isEffect(dequeue)) {
    throw invalid("dequeue", "a Queue, a PubSub subscription or a service key", dequeue)
  }
  const handle = (item: A): Effect.Effect<unknown, E2, R2> => withFirstStep(() => f(item))
  const consume = (source: Source<A, E>): Effect.Effect<void, Pull.ExcludeDone<E> | E2, R2> =>
    PubSub.isSubscription<A>(source) ? consumeSubscription(source, handle) : consumeQueue(source, handle)
  return untilScopeCloses(runIdle(Effect.flatMap(isSource ? Effect.succeed(dequeue) : dequeue, consume), checked))
}
