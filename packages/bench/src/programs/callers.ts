/** One small use of each public function, for a crowd of callers to make at once. */
import * as Idle from "effect-idle"
import * as Callback from "effect-idle/callback"
import * as IdleArray from "effect-idle/IdleArray"
import * as IdleGroup from "effect-idle/IdleGroup"
import * as IdleHttp from "effect-idle/IdleHttp"
import * as IdleHttpApi from "effect-idle/IdleHttpApi"
import * as IdleJson from "effect-idle/IdleJson"
import * as IdleRpc from "effect-idle/IdleRpc"
import * as IdleSchema from "effect-idle/IdleSchema"
import { paced } from "effect-idle/IdleStream"
import * as Observability from "effect-idle/Observability"
import type * as Cause from "effect/Cause"
import * as Deferred from "effect/Deferred"
import * as Effect from "effect/Effect"
import * as Fiber from "effect/Fiber"
import * as HttpApi from "effect/http-api/HttpApi"
import * as HttpApiClient from "effect/http-api/HttpApiClient"
import * as HttpApiEndpoint from "effect/http-api/HttpApiEndpoint"
import * as HttpApiGroup from "effect/http-api/HttpApiGroup"
import * as HttpClient from "effect/http/HttpClient"
import * as HttpClientResponse from "effect/http/HttpClientResponse"
import * as HttpServerRequest from "effect/http/HttpServerRequest"
import * as Queue from "effect/Queue"
import * as RpcSerialization from "effect/rpc/RpcSerialization"
import * as Schema from "effect/Schema"
import type * as Scope from "effect/Scope"
import * as Semaphore from "effect/Semaphore"
import * as Stream from "effect/Stream"
import type { CrowdName } from "../crowds.ts"

export type Work = Effect.Effect<unknown, unknown, Scope.Scope>

/** One caller. It runs `work` inside the function if that takes an effect, and otherwise after it. */
export type Caller = (work: Work) => Work

/** Makes what the callers share. */
type Crowd = Effect.Effect<Caller, never, Scope.Scope>

const each = (caller: Caller): Crowd => Effect.succeed(caller)

const before = (call: Work): Crowd => each((work) => Effect.andThen(Effect.asVoid(call), work))

const calledBack = (request: (callback: () => void) => unknown): Work =>
  Effect.callback((resume) => void request(() => resume(Effect.void)))

const Rows = Schema.Array(Schema.Struct({ id: Schema.Int, name: Schema.String }))
const rows = Array.from({ length: 20 }, (_, index) => ({ id: (7 * index) % 20, name: `row ${index}` }))
const text = JSON.stringify(rows)
const bytes = new TextEncoder().encode(text)

const Api = HttpApi.make("crowd").add(
  HttpApiGroup.make("rows").add(HttpApiEndpoint.get("list", "/", { success: Rows }))
)

/** It opens no socket. */
const answersWithRows = HttpClient.make((request) =>
  Effect.succeed(HttpClientResponse.fromWeb(request, Response.json(rows)))
)

/** A job that outlasts the start of any crowd, with a few fibers to lend to. */
const longJob = Effect.replicateEffect(Effect.replicateEffect(Effect.yieldNow, 100), 10, { concurrency: 10 })

const queueOfOne = Effect.tap(Queue.unbounded<number, Cause.Done>(), (queue) =>
  Effect.andThen(Queue.offer(queue, 1), Queue.end(queue))
)

/** Adds a task, and waits until it has run. */
const throughQueue = (add: (task: Work) => Work, work: Work): Work =>
  Effect.flatMap(Deferred.make<unknown, unknown>(), (done) =>
    Effect.andThen(add(Deferred.into(work, done)), Deferred.await(done))
  )

export const crowds: Record<CrowdName, Crowd> = {
  "plain Effect": each((work) => Effect.flatMap(Effect.forkChild(work), Fiber.join)),
  withIdleScheduler: each(Idle.withIdleScheduler),
  "withIdleScheduler with a priority": each((work) => Idle.withIdleScheduler({ priority: 1 })(work)),
  "withIdleScheduler with a maxShare": each((work) => Idle.withIdleScheduler({ maxShare: 0.99 })(work)),
  "jobs at one Semaphore": Effect.map(
    Semaphore.make(1),
    (permit) => (work) => Idle.withIdleScheduler(permit.withPermit(work))
  ),
  "jobs that are interrupted": each((work) =>
    Effect.flatMap(Effect.forkChild(Idle.withIdleScheduler(Effect.never), { startImmediately: true }), (job) =>
      Effect.andThen(work, Fiber.interrupt(job))
    )
  ),
  "jobs in a group each": each((work) =>
    Effect.flatMap(IdleGroup.make({ priority: 1 }), (group) => Idle.withIdleScheduler({ group })(work))
  ),
  "jobs in one group that is steered": Effect.gen(function* () {
    const group = yield* IdleGroup.make({ minShare: 0.1 })
    const steer = Effect.all([Effect.yieldNow, group.pause, group.update({ priority: 1 }), group.resume])
    yield* Effect.forkScoped(Effect.replicateEffect(steer, 10))
    return (work) => Idle.withIdleScheduler({ group })(work)
  }),
  withoutIdleScheduler: each((work) => Idle.withIdleScheduler(Idle.withoutIdleScheduler(work))),
  withTimeSlicing: each(Idle.withTimeSlicing),
  layer: each((work) => Effect.provide(work, Idle.layer())),
  "lendPriority, each to its own job": each((work) =>
    Effect.flatMap(Effect.forkChild(Idle.withIdleScheduler(work)), (job) => Idle.lendPriority(Fiber.join(job)))
  ),
  "lendPriority, all to one job": Effect.map(
    Effect.forkScoped(Idle.withIdleScheduler(longJob)),
    (job) => (work) => Idle.lendPriority(Effect.andThen(Fiber.join(job), work))
  ),
  "lendPriority at a Deferred": each((work) =>
    Effect.flatMap(Deferred.make<unknown, unknown>(), (done) =>
      Effect.andThen(
        Effect.forkChild(Idle.withIdleScheduler(Deferred.into(work, done))),
        Idle.lendPriority(Deferred.await(done))
      )
    )
  ),
  forEach: each((work) => Idle.forEach([Idle.checkpoint, work], (effect) => effect)),
  "forEach with concurrency": each((work) =>
    Idle.forEach([Idle.checkpoint, work], (effect) => effect, { concurrency: 2 })
  ),
  whenIdle: before(Idle.whenIdle()),
  whileIdle: each((work) =>
    Effect.suspend(() => {
      let left = 1
      return Idle.whileIdle({ while: Effect.sync(() => left-- > 0), body: work })
    })
  ),
  idleUntilUrgent: each((work) => Effect.flatten(Idle.idleUntilUrgent(work))),
  "idleUntilUrgent, all for one result": Effect.map(
    Idle.idleUntilUrgent(longJob),
    (result) => (work) => Effect.andThen(result, work)
  ),
  dequeueWhileIdle: each((work) => Effect.flatMap(queueOfOne, (queue) => Idle.dequeueWhileIdle(queue, () => work))),
  dequeueBatchesWhileIdle: each((work) =>
    Effect.flatMap(queueOfOne, (queue) =>
      Idle.dequeueBatchesWhileIdle(queue, () => work, { size: 10, within: 10, drain: 1000 })
    )
  ),
  "handlers of one consumer": Effect.gen(function* () {
    const queue = yield* Queue.unbounded<Work>()
    yield* Effect.forkScoped(Idle.dequeueWhileIdle(queue, (task) => task, { concurrency: 10_000, urgentAbove: 100 }))
    return (work) => throughQueue((task) => Queue.offer(queue, task), work)
  }),
  "concurrent tasks of one queue": Effect.map(
    Idle.makeIdleQueue({ concurrency: 10_000 }),
    (queue) => (work) => throughQueue(queue.pushTask, work)
  ),
  makeIdleQueue: each((work) =>
    Effect.scoped(
      Effect.flatMap(Idle.makeIdleQueue({ ensureTasksRun: true }), (queue) => throughQueue(queue.pushTask, work))
    )
  ),
  "producers of one full queue": Effect.map(
    Idle.makeIdleQueue({ capacity: 10 }),
    (queue) => (work) => throughQueue(queue.pushTask, work)
  ),
  "waiters for one queue": Effect.map(
    Idle.makeIdleQueue(),
    (queue) => (work) => Effect.andThen(queue.pushTask(work), queue.awaitEmpty)
  ),
  "flushers of one queue": Effect.map(
    Idle.makeIdleQueue(),
    (queue) => (work) => Effect.andThen(queue.pushTask(work), queue.runTasksImmediately)
  ),
  "jobs under Observability": Effect.as(
    Observability.observe({ onSlice: () => {}, onStep: () => {}, onPending: () => {} }),
    (work) => Idle.withIdleScheduler(work)
  ),
  "IdleArray.sort": before(IdleArray.sort(rows, (a: { id: number }, b: { id: number }) => (a.id < b.id ? -1 : 1))),
  "IdleArray.map": before(IdleArray.map(rows, ({ id }) => id)),
  "IdleStream.paced": each((work) =>
    Idle.withIdleScheduler(Stream.runForEach(paced(Stream.make(Idle.checkpoint, work)), (effect) => effect))
  ),
  "IdleJson.parse": before(IdleJson.parse(text)),
  "IdleJson.parseStream": before(IdleJson.parseStream(Stream.make(bytes))),
  "IdleJson.stringify": before(IdleJson.stringify(rows)),
  "IdleJson.stringifyStream": before(Stream.runDrain(IdleJson.stringifyStream(rows))),
  "IdleSchema.decodeJson": before(IdleSchema.decodeJson(Rows)(text)),
  "IdleSchema.encodeJson": before(IdleSchema.encodeJson(Rows)(rows)),
  "IdleHttp.schemaBodyJson": before(
    Effect.suspend(() =>
      IdleHttp.schemaBodyJson(Rows)(
        HttpServerRequest.fromWeb(new Request("http://localhost", { method: "POST", body: text }))
      )
    )
  ),
  "IdleHttp.schemaJson": before(
    Effect.flatMap(IdleHttp.schemaJson(Rows)(rows), ({ body }) =>
      body._tag === "Stream" ? Stream.runDrain(body.stream) : Effect.void
    )
  ),
  "IdleHttpApi.sliced": Effect.flatMap(
    HttpApiClient.makeWith(IdleHttpApi.sliced(Api), { httpClient: answersWithRows, baseUrl: "http://localhost" }),
    (client) => before(client.rows.list())
  ),
  "IdleRpc.sliced": RpcSerialization.RpcSerialization.pipe(
    Effect.flatMap(({ codecFor }) => before(Effect.suspend(() => Schema.decodeUnknownEffect(codecFor(Rows))(rows)))),
    Effect.provide(IdleRpc.sliced(RpcSerialization.layerNdjson))
  ),
  requestIdleCallback: before(calledBack((callback) => Callback.requestIdleCallback(callback, { timeout: 60_000 }))),
  scheduleIdleCallback: before(calledBack((callback) => Callback.scheduleIdleCallback(callback, 1))),
  IdleQueue: before(calledBack((callback) => new Callback.IdleQueue().pushTask(callback))),
  IdleValue: before(calledBack((callback) => new Callback.IdleValue(callback))),
  yieldToIdle: before(Effect.promise(() => Callback.yieldToIdle()))
}
