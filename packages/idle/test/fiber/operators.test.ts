// Ordinary programs for the concurrent operators. Each has one possible result, wherever it is cut.
import { describe, expect, it } from "@effect/vitest"
import {
  type Cause,
  Clock,
  Deferred,
  Effect,
  Exit,
  Fiber,
  Option,
  PubSub,
  Queue,
  Request,
  RequestResolver,
  Result,
  Schedule,
  Sink,
  Stream,
  TxRef
} from "effect"
import * as Idle from "effect-idle"
import { runCut, runPlain } from "../support/cut.ts"

const seeds = 20

/** The program gives this result under every seed, as it, or its `plain` twin, does on plain Effect. */
const gives = (name: string, result: unknown, program: Effect.Effect<unknown, unknown>, plain = program) =>
  it(name, async () => {
    expect(await runPlain(plain), "plain Effect").toEqual(Exit.succeed(result))
    for (let seed = 0; seed < seeds; seed++) {
      expect(await runCut(program, seed), `seed ${seed}`).toEqual(Exit.succeed(result))
    }
  })

const emits = (name: string, elements: Array<unknown>, stream: Stream.Stream<unknown, unknown>) =>
  gives(name, elements, Stream.runCollect(stream))

const range = (length: number) => Array.from({ length }, (_, index) => index)
const unbounded = { concurrency: "unbounded" } as const
const two = { concurrency: 2 }
const immediately = { startImmediately: true }

/** Takes several steps and never waits. */
const busy = <A>(value: A, steps = 5) =>
  Effect.as(
    Effect.replicateEffect(
      Effect.sync(() => {}),
      steps
    ),
    value
  )

const after = <A>(millis: number, value: A) => Effect.andThen(Effect.sleep(millis), busy(value))

/** Gives what `body` noted, in order. */
const noting = (body: (note: <A>(value: A) => Effect.Effect<A>) => Effect.Effect<unknown, unknown>) =>
  Effect.suspend(() => {
    const notes: Array<unknown> = []
    const note = <A>(value: A) => Effect.tap(busy(value), () => Effect.sync(() => notes.push(value)))
    return Effect.as(body(note), notes)
  })

/** Gives `body` a counter that takes some steps between its read and its write, and never waits. */
const counting = (body: (next: Effect.Effect<number>) => Effect.Effect<unknown, unknown>) =>
  Effect.suspend(() => {
    let count = 0
    return body(Effect.suspend(() => Effect.map(busy(count), (read) => (count = read + 1))))
  })

describe("Effect", () => {
  gives(
    "all subscribes before it publishes",
    [[0, 1, 2], true],
    Effect.flatMap(PubSub.unbounded<number>(), (pubSub) =>
      Effect.all(
        [Stream.runCollect(Stream.take(Stream.fromPubSub(pubSub), 3)), PubSub.publishAll(pubSub, range(3))],
        two
      )
    )
  )
  gives(
    "all, of a record",
    { a: 1, b: 2, c: 3 },
    counting((next) => Effect.all({ a: next, b: next, c: next }, unbounded))
  )
  gives(
    "all starts nothing after a failure",
    ["first"],
    noting((note) => Effect.ignore(Effect.all([Effect.flip(note("first")), note("second"), note("third")], two)))
  )
  gives(
    "all, in result mode",
    [Result.succeed(1), Result.fail(2)],
    counting((next) => Effect.all([next, Effect.flip(next)], { ...two, mode: "result" }))
  )
  gives(
    "forEach",
    [1, 2, 3, 4, 5],
    counting((next) => Effect.forEach(range(5), () => next, two))
  )
  gives(
    "forEach fills a free place at once",
    [10, 15, 30, 35],
    Effect.forEach([10, 15, 20, 20], (millis) => Effect.andThen(after(millis, 0), Clock.currentTimeMillis), two)
  )
  gives(
    "zip",
    [1, 2],
    counting((next) => Effect.zip(next, next, { concurrent: true }))
  )
  gives(
    "zipWith",
    12,
    counting((next) => Effect.zipWith(next, next, (a, b) => 10 * a + b, { concurrent: true }))
  )
  gives(
    "replicateEffect",
    [1, 2, 3, 4],
    counting((next) => Effect.replicateEffect(next, 4, unbounded))
  )

  const isEven = (n: number) => n % 2 === 0
  const evenOrFail = (next: Effect.Effect<number>) => Effect.filterOrFail(next, isEven, (n) => n)
  gives(
    "partition",
    [
      [2, 4],
      [1, 3]
    ],
    counting((next) => Effect.partition(range(4), () => evenOrFail(next), two))
  )
  gives(
    "validate",
    [1, 3],
    counting((next) => Effect.flip(Effect.validate(range(4), () => evenOrFail(next), two)))
  )
  gives(
    "filter",
    [1, 3],
    counting((next) => Effect.filter(range(4), () => Effect.map(next, isEven), two))
  )
  gives(
    "filterMapEffect",
    [2, 4],
    counting((next) => Effect.filterMapEffect(range(4), () => Effect.result(evenOrFail(next)), two))
  )

  gives("race keeps its winner", "first", Effect.race(busy("first"), Effect.succeed("second")))
  gives("race passes over a failure", "second", Effect.race(Effect.flip(busy("first")), after(1, "second")))
  gives("raceFirst", "first", Effect.flip(Effect.raceFirst(Effect.flip(busy("first")), Effect.succeed("second"))))
  gives("raceAll", "b", Effect.raceAll([Effect.never, busy("b", 9), busy("c", 1)]))
  gives("raceAllFirst", "b", Effect.raceAllFirst([after(1, "a"), busy("b", 9), Effect.fail("c")]))
  gives(
    "race, between two that one Deferred wakes",
    "first",
    Effect.gen(function* () {
      const go = yield* Deferred.make<void>()
      yield* Effect.forkChild(Effect.delay(Deferred.succeed(go, undefined), 1))
      return yield* Effect.race(
        Effect.andThen(Deferred.await(go), busy("first")),
        Effect.as(Deferred.await(go), "second")
      )
    })
  )

  gives("timeout, in time", "done", Effect.timeout(after(5, "done"), 10))
  gives(
    "timeout, too late",
    "TimeoutError",
    Effect.map(Effect.flip(Effect.timeout(after(20, 0), 10)), (e) => e._tag)
  )
  gives("timeoutOption of zero, for an effect that never waits", Option.some(1), Effect.timeoutOption(busy(1), 0))
  gives("timeoutOrElse", "else", Effect.timeoutOrElse(after(20, "done"), { duration: 10, orElse: () => busy("else") }))

  gives(
    "cached",
    [1, 1, 1],
    counting((next) =>
      Effect.flatMap(Effect.cached(Effect.delay(next, 1)), (get) => Effect.replicateEffect(get, 3, unbounded))
    )
  )
  gives(
    "cachedWithTTL",
    [1, 1, 1, 2],
    counting((next) =>
      Effect.flatMap(Effect.cachedWithTTL(next, 10), (get) =>
        Effect.all([get, get, Effect.delay(get, 5), Effect.delay(get, 20)], unbounded)
      )
    )
  )
  gives(
    "cachedInvalidateWithTTL",
    [1, 1, 2],
    counting((next) =>
      Effect.flatMap(Effect.cachedInvalidateWithTTL(next, 10), ([get, invalidate]) =>
        Effect.all([get, get, Effect.andThen(invalidate, get)], unbounded)
      )
    )
  )

  const { forkChild, forkDetach, forkScoped } = Effect
  const forkIn = <A>(effect: Effect.Effect<A>, options?: typeof immediately) =>
    Effect.flatMap(Effect.scope, (scope) => Effect.forkIn(effect, scope, options))
  for (const [name, fork] of Object.entries<typeof forkIn>({ forkChild, forkDetach, forkScoped, forkIn })) {
    gives(
      `${name} starts the child when the parent waits`,
      ["parent", "child"],
      noting((note) => Effect.scoped(Effect.flatMap(Effect.tap(fork(note("child")), note("parent")), Fiber.join)))
    )
    gives(
      `${name}, started immediately, has subscribed when it returns`,
      "hello",
      Effect.gen(function* () {
        const pubSub = yield* PubSub.unbounded<string>()
        const first = Effect.flatMap(Effect.andThen(busy(0), PubSub.subscribe(pubSub)), PubSub.take)
        const child = yield* fork(Effect.scoped(first), immediately)
        yield* PubSub.publish(pubSub, "hello")
        return yield* Fiber.join(child)
      }).pipe(Effect.scoped)
    )
  }
  gives(
    "yieldNow lets a child reach its first wait",
    ["child", "parent"],
    noting((note) =>
      Effect.all([Effect.forkChild(Effect.andThen(busy(0, 20), note("child"))), Effect.yieldNow, note("parent")])
    )
  )
  gives(
    "awaitAllChildren",
    [0, 1, 2],
    noting((note) => Effect.awaitAllChildren(Effect.forEach(range(3), (n) => Effect.forkChild(note(n)))))
  )
  gives(
    "tx, with txRetry",
    3,
    Effect.gen(function* () {
      const total = yield* TxRef.make(0)
      const add = TxRef.get(total).pipe(
        Effect.flatMap(busy),
        Effect.flatMap((n) => TxRef.set(total, n + 1)),
        Effect.tx
      )
      yield* Effect.replicateEffect(Effect.forkChild(add), 3)
      return yield* Effect.tx(Effect.flatMap(TxRef.get(total), (n) => (n < 3 ? Effect.txRetry : Effect.succeed(n))))
    })
  )
})

describe("requests", () => {
  interface Size extends Request.Request<number> {
    readonly _tag: "Size"
    readonly id: number
  }
  const Size = Request.tagged<Size>("Size")
  /** Answers each request with the size of its batch. */
  const sizes = () => RequestResolver.fromFunctionBatched<Size>((entries) => entries.map(() => entries.length))
  const ask = (count: number, resolver: () => RequestResolver.RequestResolver<Size>, forEach = Effect.forEach) =>
    Effect.flatMap(Effect.sync(resolver), (resolver) =>
      forEach(range(count), (id) => Effect.andThen(busy(id), Effect.request(Size({ id }), resolver)), unbounded)
    )

  gives("concurrent requests are one batch", Array(30).fill(30), ask(30, sizes))
  gives(
    "so are those of the library's forEach",
    Array(30).fill(30),
    ask(30, sizes, Idle.forEach as never),
    ask(30, sizes)
  )
  gives(
    "batchN",
    [3, 3, 3, 2, 2],
    ask(5, () => RequestResolver.batchN(sizes(), 3))
  )
  gives(
    "grouped",
    [3, 2, 3, 2, 3],
    ask(5, () => RequestResolver.grouped(sizes(), ({ request }) => request.id % 2))
  )
  gives(
    "setDelay",
    [4, 4, 4, 4],
    ask(4, () => RequestResolver.setDelay(sizes(), 5))
  )
})

describe("Stream", () => {
  /** One element in each chunk, and no waits. */
  const numbers = (count: number, from = 0) =>
    Stream.mapEffect(Stream.fromIterable(range(count)), (n) => busy(from + n))
  /** Emits each number at that time, from the stream's start. */
  const at = (...times: Array<number>) =>
    Stream.mapEffect(Stream.fromIterable(times), (time, index) => after(time - (times[index - 1] ?? 0), time))
  const collectAll = (streams: ReadonlyArray<Stream.Stream<unknown, unknown>>) =>
    Effect.forEach(streams, (stream) => Stream.runCollect(stream), unbounded)
  const chunks = Stream.rechunk(Stream.range(0, 19), 3)

  emits("merge", [1, 2, 3, 4], Stream.merge(at(1, 3), at(2, 4)))
  emits("merge, until the left ends", [1, 2, 3], Stream.merge(at(1, 3), at(2, 4), { haltStrategy: "left" }))
  emits("merge, until either ends", [0, 1, 2], Stream.merge(numbers(3), Stream.never, { haltStrategy: "either" }))
  emits("mergeLeft", [1, 3], Stream.mergeLeft(at(1, 3), at(2)))
  emits("mergeRight", [2, 4], Stream.mergeRight(at(1, 3), at(2, 4)))
  emits("mergeResult", [Result.succeed(1), Result.fail(2)], Stream.mergeResult(at(1), at(2)))
  emits("mergeAll", [1, 2, 3, 4, 9], Stream.mergeAll([at(1, 3), at(2, 9), at(4)], two))
  gives(
    "mergeEffect",
    [1, "effect", 3],
    noting((note) => Stream.runForEach(Stream.mergeEffect(at(1, 3), Effect.delay(note("effect"), 2)), note))
  )
  gives(
    "drainFork",
    [1, 2, 3],
    noting((note) => Stream.runForEach(Stream.drainFork(at(1, 3), Stream.tap(at(2, 4), note)), note))
  )

  emits(
    "flatMap",
    [10, 15, 20, 30],
    Stream.flatMap(Stream.make(10, 15), (n) => at(n, 2 * n), two)
  )
  emits("flatten", [1, 2, 3, 4], Stream.flatten(Stream.make(at(1, 4), at(2, 3)), unbounded))
  emits(
    "switchMap",
    [11, 21, 35],
    Stream.switchMap(at(10, 20), (n) => Stream.map(at(1, 15), (m) => n + m))
  )
  emits(
    "mapEffect",
    [30, 10, 20],
    Stream.mapEffect(Stream.make(30, 10, 20), (n) => after(n, n), unbounded)
  )
  emits(
    "mapEffect, unordered",
    [10, 20, 30],
    Stream.mapEffect(Stream.make(30, 10, 20), (n) => after(n, n), { ...unbounded, unordered: true })
  )
  gives(
    "mapEffect, with a shared count",
    [1, 2, 3, 4],
    counting((next) => Stream.runCollect(Stream.mapEffect(numbers(4), () => next, two)))
  )
  gives(
    "flattenEffect",
    [1, 2, 3],
    counting((next) => Stream.runCollect(Stream.flattenEffect(Stream.make(next, next, next), unbounded)))
  )
  gives(
    "tap",
    range(4),
    noting((note) => Stream.runDrain(Stream.tap(numbers(4), note, two)))
  )
  gives(
    "tapBoth",
    [0, 1, 2],
    noting((note) => Stream.runDrain(Stream.tapBoth(numbers(3), { onElement: note, onError: note, ...two })))
  )
  gives(
    "tapSink",
    range(4),
    noting((note) => Stream.runDrain(Stream.tapSink(numbers(4), Sink.forEach(note))))
  )
  emits(
    "bind and bindEffect",
    [
      { a: 1, b: 1 },
      { a: 2, b: 2 }
    ],
    Stream.Do.pipe(
      Stream.bind("a", () => at(1, 2), two),
      Stream.bindEffect("b", ({ a }) => busy(a), two)
    )
  )

  for (const [name, buffer] of Object.entries({ buffer: Stream.buffer, bufferArray: Stream.bufferArray })) {
    emits(name, range(8), buffer(numbers(8), { capacity: 2 }))
    emits(`${name}, dropping`, [0, 1], buffer(numbers(8), { capacity: 2, strategy: "dropping" }))
    emits(`${name}, sliding`, [6, 7], buffer(numbers(8), { capacity: 2, strategy: "sliding" }))
  }

  gives(
    "share gives its only consumer every element",
    range(20),
    Effect.scoped(Effect.flatMap(Stream.share(chunks, { capacity: 4 }), Stream.runCollect))
  )
  gives(
    "share, with two consumers",
    [
      [1, 2, 3],
      [1, 2, 3]
    ],
    Effect.scoped(Effect.flatMap(Stream.share(at(1, 2, 3), { capacity: 4 }), (shared) => collectAll([shared, shared])))
  )
  gives(
    "broadcast",
    [range(20), range(20)],
    Effect.scoped(Effect.flatMap(Stream.broadcast(chunks, { capacity: 4 }), (shared) => collectAll([shared, shared])))
  )
  gives(
    "broadcastN",
    [range(20), range(20)],
    Effect.scoped(Effect.flatMap(Stream.broadcastN(chunks, { n: 2, capacity: 2 }), collectAll))
  )

  emits(
    "zip",
    [
      [0, 10],
      [1, 11]
    ],
    Stream.zip(numbers(3), numbers(2, 10))
  )
  emits(
    "zipLatest",
    [
      [1, 2],
      [3, 2],
      [3, 4]
    ],
    Stream.zipLatest(at(1, 3), at(2, 4))
  )
  emits(
    "zipLatestWith",
    [3, 5, 7],
    Stream.zipLatestWith(at(1, 3), at(2, 4), (a, b) => a + b)
  )
  emits(
    "zipLatestAll",
    [
      [1, 2, 3],
      [4, 2, 3]
    ],
    Stream.zipLatestAll(at(1, 4), at(2), at(3))
  )
  emits("interleave", [0, 10, 1, 11, 2], Stream.interleave(numbers(3), numbers(2, 10)))
  emits("race keeps its winner", [0, 1, 2], Stream.race(numbers(3), Stream.make(10)))
  emits("raceAll", [1, 5], Stream.raceAll(at(2, 3), at(1, 5), Stream.never))

  const evens = (n: number) => (n % 2 === 0 ? Result.succeed(n) : Result.fail(n))
  const halves = [
    [0, 2, 4],
    [1, 3, 5]
  ]
  gives(
    "partition",
    halves,
    Effect.scoped(Effect.flatMap(Stream.partition(numbers(6), evens, { capacity: 1 }), collectAll))
  )
  gives(
    "partitionEffect",
    halves,
    Effect.scoped(
      Effect.flatMap(
        Stream.partitionEffect(numbers(6), (n) => busy(evens(n)), two),
        collectAll
      )
    )
  )
  gives(
    "partitionQueue",
    halves,
    Effect.scoped(
      Effect.flatMap(Stream.partitionQueue(numbers(6), evens), (queues) => collectAll(queues.map(Stream.fromQueue)))
    )
  )
  const collectGroups = (groups: Stream.Stream<readonly [unknown, Stream.Stream<number>]>) =>
    Stream.mapEffect(groups, ([, group]) => Stream.runCollect(group), unbounded)
  emits("groupBy", halves, collectGroups(Stream.groupBy(numbers(6), (n) => busy([n % 2, n] as const))))
  emits("groupByKey", halves, collectGroups(Stream.groupByKey(numbers(6), (n) => n % 2, { bufferSize: 1 })))

  // Where it ends each group depends on how fast the consumer is.
  emits("aggregate", range(5), Stream.flattenIterable(Stream.aggregate(numbers(5), Sink.take(2))))
  emits("aggregateWithin", [[1, 2], [15]], Stream.aggregateWithin(at(1, 2, 15), Sink.take(5), Schedule.spaced(10)))
  emits("groupedWithin, by size", [[0, 1, 2], [3, 4, 5], [6]], Stream.groupedWithin(numbers(7), 3, 10))
  emits(
    "groupedWithin, by time",
    [
      [1, 2],
      [15, 16]
    ],
    Stream.groupedWithin(at(1, 2, 15, 16), 3, 10)
  )
  emits("debounce", [3, 21], Stream.debounce(at(1, 2, 3, 20, 21), 5))
  emits("debounce, of a burst", [4], Stream.debounce(numbers(5), 5))
  emits(
    "throttle, enforced",
    [1, 15],
    Stream.throttle(at(1, 2, 15, 16), { cost: () => 1, units: 1, duration: 10, strategy: "enforce" })
  )
  emits(
    "throttleEffect, shaped",
    [0, 10, 20],
    Stream.mapEffect(
      Stream.throttleEffect(numbers(3), { cost: () => busy(1), units: 1, duration: 10 }),
      () => Clock.currentTimeMillis
    )
  )
  emits("timeout", [1, 5], Stream.timeout(at(1, 5, 30), 10))
  emits("timeoutOrElse", [1, 0], Stream.timeoutOrElse(at(1, 30), { duration: 10, orElse: () => numbers(1) }))
  emits("interruptWhen", [1, 2], Stream.interruptWhen(at(1, 2, 9), Effect.sleep(5)))
  emits("haltWhen", [1, 2, 9], Stream.haltWhen(at(1, 2, 9, 10), Effect.sleep(5)))

  emits(
    "callback",
    range(5),
    Stream.callback<number>(
      (queue) =>
        Effect.andThen(
          Stream.runForEach(numbers(5), (n) => Queue.offer(queue, n)),
          Queue.end(queue)
        ),
      { bufferSize: 2 }
    )
  )
  emits("toQueue", range(6), Stream.unwrap(Effect.map(Stream.toQueue(numbers(6), { capacity: 2 }), Stream.fromQueue)))
  emits(
    "toPubSub",
    range(6),
    Stream.unwrap(
      Effect.map(Stream.toPubSub(Stream.concat(numbers(6), Stream.never), { capacity: 2 }), (pubSub) =>
        Stream.take(Stream.fromPubSub(pubSub), 6)
      )
    )
  )
  emits(
    "toPubSubTake",
    range(6),
    Stream.unwrap(Effect.map(Stream.toPubSubTake(numbers(6), { capacity: 2 }), Stream.fromPubSubTake))
  )
  gives(
    "runIntoQueue",
    range(6),
    Effect.gen(function* () {
      const queue = yield* Queue.bounded<number, Cause.Done>(2)
      yield* Effect.forkChild(Stream.runIntoQueue(numbers(6), queue))
      return yield* Stream.runCollect(Stream.fromQueue(queue))
    })
  )
  gives(
    "runIntoPubSub",
    range(6),
    Effect.gen(function* () {
      const pubSub = yield* PubSub.bounded<number>(2)
      yield* Effect.forkChild(Stream.runIntoPubSub(numbers(6), pubSub))
      return yield* Stream.runCollect(Stream.take(Stream.fromPubSub(pubSub), 6))
    })
  )
  emits(
    "toAsyncIterableEffect",
    range(4),
    Stream.unwrap(
      Effect.map(Stream.toAsyncIterableEffect(numbers(4)), (iterable) => Stream.fromAsyncIterable(iterable, String))
    )
  )
  emits(
    "toReadableStreamEffect",
    range(4),
    Stream.unwrap(
      Effect.map(Stream.toReadableStreamEffect(numbers(4)), (readable) =>
        Stream.fromReadableStream({ evaluate: () => readable, onError: String })
      )
    )
  )
})
