// Idle work beside normal work, on a host that is idle only when a test grants a period.
import { expect } from "@effect/vitest"
import {
  Cache,
  Context,
  Deferred,
  Effect,
  Fiber,
  Latch,
  Layer,
  Pool,
  RcMap,
  RcRef,
  type Scope,
  ScopedCache,
  Semaphore
} from "effect"
import * as Idle from "effect-idle"
import { TestIdle } from "effect-idle/testing"
import { TestClock } from "effect/testing"
import { isDone, settle, start, test as plainTest } from "./basics.ts"

/** A failed check can leave work parked that closing the scope waits for, which would turn the failure into a hang. */
export const drainOnError = Effect.onError(() =>
  Effect.replicateEffect(Effect.andThen(TestIdle.drain, TestClock.adjust(10)), 5, { discard: true })
)

export const test: typeof plainTest = (name, body) =>
  plainTest(name, function* (log) {
    yield* drainOnError(Effect.gen(() => body(log)))
  })

/** Idle work that never becomes overdue, so that only a period or a lender can move it. */
export const idle = Idle.withIdleScheduler({ timeout: Infinity })

export const startIdle = <A, E, R>(effect: Effect.Effect<A, E, R>) => start(idle(effect))

/** Lets normal work run for many turns. Work that yields every 8 ms can spend at least 32 ms in each round. */
export const stayBusy = (rounds = 10) => Effect.replicateEffect(settle, rounds, { discard: true })

/** Joins a fiber that must end with no idle time. It fails where a plain join would hang. */
export const finish = Effect.fnUntraced(function* <A, E>(fiber: Fiber.Fiber<A, E>) {
  for (let round = 0; round < 50 && !isDone(fiber); round++) yield* settle
  expect(isDone(fiber), "the fiber ends with no idle time").toBe(true)
  return yield* Fiber.join(fiber)
})

export const promptly = <A, E, R>(effect: Effect.Effect<A, E, R>) => Effect.flatMap(start(effect), finish)

type Work = Effect.Effect<number>

type Wrap = <A, E, R>(effect: Effect.Effect<A, E, R>) => Effect.Effect<A, E, R>

/** Forks an owner, idle or not as `wrap` makes it, that does `work` behind a resource. Gives the wait for its result. */
export type Share = (work: Work, wrap: Wrap) => Effect.Effect<Work, never, Scope.Scope>

/** The first caller does the work. The owner stays in the test's scope, so a counted value outlives other callers. */
const memoized =
  (make: (work: Work) => Effect.Effect<Effect.Effect<number, never, Scope.Scope>, never, Scope.Scope>): Share =>
  (work, wrap) =>
    Effect.flatMap(make(work), (get) => Effect.as(start(wrap(get)), Effect.scoped(get)))

/** The owner leaves its result in a variable, which is read once the resource lets a waiter through. */
const guarded = <S>(
  make: Effect.Effect<S, never, Scope.Scope>,
  own: (resource: S, work: Work) => Effect.Effect<unknown>,
  wait: (resource: S, read: Work) => Work = own as typeof wait
): Share =>
  Effect.fnUntraced(function* (work, wrap) {
    const resource = yield* make
    let result = NaN
    const write = Effect.map(work, (value) => (result = value))
    const read = Effect.sync(() => result)
    yield* start(wrap(own(resource, write)))
    return wait(resource, read)
  })

const joined =
  (wait: (fiber: Fiber.Fiber<number>) => Work): Share =>
  (work, wrap) =>
    Effect.map(start(wrap(work)), wait)

class Built extends Context.Service<Built, number>()("Built") {}

/** Waits that name the fiber that they wait for. */
export const ownerKnown = {
  "Fiber.join": joined(Fiber.join),
  "Fiber.await": joined((fiber) => Effect.flatten(Fiber.await(fiber))),
  "Fiber.joinAll": joined((fiber) => Effect.map(Fiber.joinAll([fiber]), (values) => values[0]!)),
  Cache: memoized((work) =>
    Effect.map(Cache.make({ capacity: 1, lookup: () => work }), (made) => Cache.get(made, "key"))
  ),
  // An RcRef acquires on its maker's scheduler, whoever asks.
  RcRef: (work, wrap) => memoized((acquire) => Effect.map(RcRef.make({ acquire }), RcRef.get))(wrap(work), wrap),
  cached: memoized(Effect.cached),
  cachedWithTTL: memoized(Effect.cachedWithTTL("1 hour"))
} satisfies Record<string, Share>

/** Waits that any fiber might end. */
export const ownerUnknown = {
  ScopedCache: memoized((work) =>
    Effect.map(ScopedCache.make({ capacity: 1, lookup: () => work }), (made) => ScopedCache.get(made, "key"))
  ),
  RcMap: memoized((work) => Effect.map(RcMap.make({ lookup: () => work }), (made) => RcMap.get(made, "key"))),
  "a memoized Layer": memoized((work) => {
    const layer = Layer.effect(Built, work)
    return Effect.map(Layer.makeMemoMap, (memoMap) =>
      Effect.scope.pipe(
        Effect.flatMap((scope) => Layer.buildWithMemoMap(layer, memoMap, scope)),
        Effect.map(Context.get(Built))
      )
    )
  }),
  Pool: guarded(Pool.make({ size: 1, acquire: Effect.void }), (pool, work) => Pool.use(pool, () => work)),
  Semaphore: guarded(Semaphore.make(1), (lock, work) => lock.withPermit(work)),
  Latch: guarded(
    Latch.make(),
    (latch, work) => Effect.andThen(work, latch.open),
    (latch, read) => latch.whenOpen(read)
  ),
  Deferred: guarded(
    Deferred.make<number>(),
    (deferred, work) => Deferred.complete(deferred, work),
    (deferred) => Deferred.await(deferred)
  )
} satisfies Record<string, Share>

export const shares = { ...ownerKnown, ...ownerUnknown }
