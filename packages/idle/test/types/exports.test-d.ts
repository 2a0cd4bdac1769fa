import {
  Context,
  Effect,
  type Layer,
  type Metric,
  type Option,
  Order,
  pipe,
  type PubSub,
  type Queue,
  type Scope,
  type Stream
} from "effect"
import * as Idle from "effect-idle"
import * as Search from "effect-idle/Array"
import * as Callback from "effect-idle/callback"
import * as IdleArray from "effect-idle/IdleArray"
import * as IdleJson from "effect-idle/IdleJson"
import * as IdleStream from "effect-idle/IdleStream"
import * as Observability from "effect-idle/Observability"
import { addAssertFuncs, assertIdle, TestIdle } from "effect-idle/testing"
import type { NonEmptyArray } from "effect/Array"
import type { Done } from "effect/Cause"
import type { Scheduler } from "effect/Scheduler"
import { expectTypeOf as type, test } from "vitest"

type Fx<A, E = never, R = never> = Effect.Effect<A, E, R>
type Scoped<A, E = never, R = never> = Effect.Effect<A, E, R | Scope.Scope>

declare const job: Fx<"a", "e", "r">
declare const condition: Fx<boolean, "e2", "r2">
declare const numbers: ReadonlyArray<number>
declare const snapshot: TestIdle.Snapshot

test("the combinators keep A, E and R", () => {
  type(Idle.withIdleScheduler(job)).toEqualTypeOf<typeof job>()
  type(job.pipe(Idle.withIdleScheduler)).toEqualTypeOf<typeof job>()
  type(job.pipe(Idle.withIdleScheduler())).toEqualTypeOf<typeof job>()
  type(job.pipe(Idle.withIdleScheduler({ priority: 1, timeout: "1 second" }))).toEqualTypeOf<typeof job>()
  type([job].map(Idle.withIdleScheduler)).toEqualTypeOf<Array<typeof job>>()
  type(job.pipe(Idle.withoutIdleScheduler)).toEqualTypeOf<typeof job>()
  const traced = Effect.fn("traced")(function* (_id: number) {
    return yield* job
  }, Idle.withIdleScheduler)
  type(traced(1)).toEqualTypeOf<typeof job>()
  // @ts-expect-error There is no two-argument form.
  Idle.withIdleScheduler(job, { priority: 1 })
  // @ts-expect-error A timeout is a duration.
  Idle.withIdleScheduler({ timeout: "soon" })
})

test("schedulers, Layers and hosts", () => {
  type(Idle.defaultIdleScheduler).toEqualTypeOf<Idle.IdleScheduler>()
  type<Idle.IdleScheduler>().toExtend<Scheduler>()
  type(Idle.makeIdleScheduler({ slice: 2 })).toEqualTypeOf<Scoped<Idle.IdleScheduler>>()
  type([Idle.layer(), Idle.setIdleScheduler]).toEqualTypeOf<Array<Layer.Layer<never>>>()
  type(Idle.Host).toEqualTypeOf<Context.Reference<Idle.Host>>()
  type([Idle.nativeHost, Idle.frameHost, Idle.eventLoopHost, Idle.timerHost]).toEqualTypeOf<Array<() => Idle.Host>>()
})

test("waits and loops", () => {
  type(Idle.whenIdle()).toEqualTypeOf<Scoped<Idle.IdleDeadline>>()
  type(Idle.shouldContinue).toEqualTypeOf<(deadline: Idle.IdleDeadline) => boolean>()
  type(Idle.whileIdle({ while: condition, body: job })).toEqualTypeOf<Scoped<void, "e" | "e2", "r" | "r2">>()
  type(Idle.idleUntilUrgent(job)).toEqualTypeOf<Scoped<Fx<"a", "e">, never, "r">>()
})

test("dequeueWhileIdle drops Done, and requires a key's service", () => {
  class Events extends Context.Service<Events, Queue.Queue<number, "full" | Done>>()("Events") {}
  const handle = (_id: number) => job
  type(Idle.dequeueWhileIdle({} as Events["Service"], handle)).toEqualTypeOf<Scoped<void, "e" | "full", "r">>()
  type(Idle.dequeueWhileIdle(Events, handle)).toEqualTypeOf<Scoped<void, "e" | "full", "r" | Events>>()
})

test("a queue takes a task's R, and not its E", () => {
  type(Idle.makeIdleQueue<string>()).toEqualTypeOf<Scoped<Idle.IdleQueue<string>>>()
  const queue = {} as Idle.IdleQueue<string>
  type(queue.add("key", job)).toEqualTypeOf<Scoped<void, never, "r">>()
  type(queue.pushTask(job)).toEqualTypeOf<Fx<void, never, "r">>()
  type(queue.unshiftTask(job)).toEqualTypeOf<Fx<void, never, "r">>()
  type([queue.runTasksImmediately, queue.clearPendingTasks, queue.awaitEmpty, queue.interrupt]).toEqualTypeOf<
    Array<Fx<void>>
  >()
  type(queue.size).toEqualTypeOf<Fx<number>>()
  type(queue.hasPendingTasks).toEqualTypeOf<Fx<boolean>>()
  type(queue.getState).toEqualTypeOf<Fx<Option.Option<Idle.TaskState>>>()
  // @ts-expect-error The key has the queue's type.
  queue.add(1, job)
})

test("the callback API", () => {
  type(Callback.requestIdleCallback).toExtend<typeof globalThis.requestIdleCallback>()
  type(Callback.cancelIdleCallback).toEqualTypeOf<(handle: number) => void>()
  type(Callback.scheduleIdleCallback(() => {}, 5).refresh()).toEqualTypeOf<Callback.IdleHandle>()
  type(Callback.setDefaultIdleTimeout).toEqualTypeOf<(millis: number) => void>()
  type(new Callback.IdleQueue().getState()).toEqualTypeOf<Callback.TaskState | null>()
  type(new Callback.IdleValue(() => numbers).getValue()).toEqualTypeOf<ReadonlyArray<number>>()
})

test("searches", () => {
  type([Search.arrIndexOf("abc", "b"), Search.arrLastIndexOf(new Uint8Array(), 1, -1)]).toEqualTypeOf<Array<number>>()
  type(Search.indexOf(numbers, 2, { from: 1 })).toEqualTypeOf<Option.Option<number>>()
  type(pipe(numbers, Search.lastIndexOf(2, { from: 1 }))).toEqualTypeOf<Option.Option<number>>()
  type(Search.indicesOf(numbers, 2)).toEqualTypeOf<Array<number>>()
  type(pipe(numbers, Search.lastIndicesOf(2))).toEqualTypeOf<Array<number>>()
  // @ts-expect-error The value has the elements' type.
  Search.indexOf(numbers, "2")
})

test("IdleArray gives effect/Array's types", () => {
  const some = {} as NonEmptyArray<number>
  const mixed = {} as Set<number | string>
  type(IdleArray.map(some, String)).toEqualTypeOf<Fx<NonEmptyArray<string>>>()
  type(
    pipe(
      numbers,
      IdleArray.map((item) => item > 1)
    )
  ).toEqualTypeOf<Fx<Array<boolean>>>()
  type(IdleArray.filter(mixed, (item) => typeof item === "string")).toEqualTypeOf<Fx<Array<string>>>()
  type(
    pipe(
      numbers,
      IdleArray.filter((item) => item > 1)
    )
  ).toEqualTypeOf<Fx<Array<number>>>()
  type(
    pipe(
      numbers,
      IdleArray.reduce("", (text, item) => text + item)
    )
  ).toEqualTypeOf<Fx<string>>()
  type(IdleArray.forEach(numbers, String)).toEqualTypeOf<Fx<void>>()
  type(IdleArray.findFirstIndex(numbers, Boolean)).toEqualTypeOf<Fx<Option.Option<number>>>()
  type(
    pipe(
      numbers,
      IdleArray.findLastIndex((item) => item > 1)
    )
  ).toEqualTypeOf<Fx<Option.Option<number>>>()
  type(IdleArray.groupBy(numbers, String)).toEqualTypeOf<Fx<Record<string, NonEmptyArray<number>>>>()
  type(IdleArray.sort(some, Order.Number)).toEqualTypeOf<Fx<NonEmptyArray<number>>>()
  type(pipe(numbers, IdleArray.sort(Order.Number))).toEqualTypeOf<Fx<Array<number>>>()
})

test("the testing kit", () => {
  type(TestIdle.layer).toEqualTypeOf<Layer.Layer<never>>()
  type([
    TestIdle.grant(),
    TestIdle.spend(1),
    TestIdle.drain,
    TestIdle.hide,
    TestIdle.leave,
    TestIdle.show
  ]).toEqualTypeOf<Array<Fx<void>>>()
  type(TestIdle.spendUnsafe).returns.toBeVoid()
  type(TestIdle.snapshot).toEqualTypeOf<Fx<TestIdle.Snapshot>>()
  // @ts-expect-error The count is required.
  assertIdle.pendingCount(snapshot)
  const check = addAssertFuncs(assertIdle, {
    above: {
      nArgs: 2,
      scopeFn(limit: number) {
        return this.check((this.context.value as number) > limit, "be above", limit)
      }
    },
    atMost: { alias: "above", not: true }
  })
  type(check.atMost).parameters.toEqualTypeOf<[unknown, number, string?]>()
  type(check.nothingPending).toEqualTypeOf<typeof assertIdle.nothingPending>()
})

test("observability", () => {
  type(Observability.observe({})).toEqualTypeOf<Scoped<void>>()
  type(Observability.layer({ longStep: "16 millis" })).toEqualTypeOf<Layer.Layer<never>>()
  type(Observability.metrics.pending).toEqualTypeOf<Metric.Gauge<number>>()
})

declare const stream: Stream.Stream<"a", "e", "r">
declare const subscription: PubSub.Subscription<number>

test("pipelines", () => {
  type(Idle.lendPriority(job)).toEqualTypeOf<typeof job>()
  type(Idle.forEach(numbers, () => job)).toEqualTypeOf<Fx<Array<"a">, "e", "r">>()
  type(Idle.forEach(numbers, () => job, { discard: true })).toEqualTypeOf<Fx<void, "e", "r">>()
  type(Idle.checkpoint).toEqualTypeOf<Fx<void>>()
  type(Idle.dequeueWhileIdle(subscription, (n) => Effect.as(job, n + 1))).toEqualTypeOf<Scoped<void, "e", "r">>()
  type(IdleStream.paced(stream)).toEqualTypeOf<typeof stream>()
  type(IdleJson.parse("")).toEqualTypeOf<Fx<unknown, IdleJson.JsonError>>()
  type(Callback.yieldToIdle({ priority: 1 })).toEqualTypeOf<Promise<void>>()
})
