// Random programs, each run on plain Effect and as idle work that is cut at random steps.
import { afterEach, describe, expect, it } from "@effect/vitest"
import { Deferred, Effect, Exit, Fiber, Latch, PubSub, Queue, Scheduler, Semaphore, Stream, TxRef } from "effect"
import * as Idle from "effect-idle"
import * as fc from "fast-check"
import { type Outcome, runCut, runPlain } from "../support/cut.ts"
import { interruptLeftovers } from "../support/leaks.ts"

// Some programs leave a detached fiber waiting, in plain Effect too.
afterEach(interruptLeftovers)

type Program = Effect.Effect<unknown>

/** One step of a run, which is several steps with no wait between them. */
interface Step {
  /** The run's place in the program. */
  readonly path: string
  /** Tells apart the runs at one place, which a stream or a transaction may repeat. */
  readonly run: number
}

/** What all the fibers of a program share. */
const makeWorld = (log: Array<Step>) =>
  Effect.all({
    log: Effect.succeed(log),
    deferred: Deferred.make<void>(),
    latch: Latch.make(),
    queue: Queue.unbounded<number>(),
    pubSub: PubSub.unbounded<number>(),
    semaphore: Semaphore.make(1),
    counter: TxRef.make(0)
  })

type World = Effect.Success<ReturnType<typeof makeWorld>>

/** A program as data, so that a failure prints it. */
interface Node {
  readonly kind: keyof typeof kinds
  readonly options: Record<string, unknown>
  readonly parts: ReadonlyArray<Node>
}

interface Place {
  readonly world: World
  readonly node: Node
  /** A run of logged steps. */
  readonly run: (name: string, steps?: number) => Program
  /** A plain statement that is logged. No scheduler is asked before it. */
  readonly mark: (name: string) => void
}

/** A kind of program: how many smaller ones it holds, its options, and the effect. */
const kind = <Options>(
  parts: number,
  options: { [K in keyof Options]: fc.Arbitrary<Options[K]> },
  build: (options: Options, parts: Array<Program>, place: Place) => Program
) => ({ parts, options: fc.record(options), build })

const oneOf = fc.constantFrom
const immediately = fc.boolean()
const concurrency = oneOf(1, 2, "unbounded" as const)
const unbounded = { concurrency: "unbounded" } as const
const forks = { child: Effect.forkChild, detached: Effect.forkDetach, scoped: Effect.forkScoped }
const fork = oneOf("child", "detached", "scoped")
const races = { race: Effect.race, raceFirst: Effect.raceFirst }
const signal = oneOf("deferred", "latch", "queue", "pubSub", "counter")
const items = [0, 1, 2]

const reaches = (ref: TxRef.TxRef<number>, count: number) =>
  Effect.tx(Effect.flatMap(TxRef.get(ref), (value) => (value < count ? Effect.txRetry : Effect.succeed(value))))

const send = (world: World) => ({
  deferred: Deferred.succeed(world.deferred, undefined),
  latch: world.latch.open,
  queue: Queue.offer(world.queue, 1),
  pubSub: PubSub.publish(world.pubSub, 1),
  counter: Effect.tx(TxRef.update(world.counter, (count) => count + 1))
})

const receive = (world: World) => ({
  deferred: Deferred.await(world.deferred),
  latch: world.latch.await,
  queue: Queue.take(world.queue),
  pubSub: Effect.scoped(Effect.flatMap(PubSub.subscribe(world.pubSub), PubSub.take)),
  counter: reaches(world.counter, 1)
})

const emit = (each: Program, from = 0) =>
  Stream.mapEffect(Stream.fromIterable(items), (item) => Effect.as(each, from + item))

const sorted = (stream: Stream.Stream<number>) =>
  Effect.map(Stream.runCollect(stream), (values) => values.toSorted((a, b) => a - b))

const keysOf = <A extends object>(table: A) => Object.keys(table) as Array<keyof A>

const complete = (deferred: Deferred.Deferred<void>) => Deferred.doneUnsafe(deferred, Effect.void)

/** Ways to wake a fiber inside a step. */
const wakers = {
  succeed: (deferred: Deferred.Deferred<void>) => Deferred.succeed(deferred, undefined),
  sync: (deferred: Deferred.Deferred<void>) => Effect.sync(() => complete(deferred)),
  map: (deferred: Deferred.Deferred<void>) => Effect.map(Effect.yieldNow, () => complete(deferred)),
  suspend: (deferred: Deferred.Deferred<void>) => Effect.suspend(() => Effect.succeed(complete(deferred)))
}

/** Ways to run a plain statement after an effect. */
const sequels = {
  gen: (first: Program, next: () => void) =>
    Effect.gen(function* () {
      yield* first
      next()
    }),
  map: (first: Program, next: () => void) => Effect.map(first, next),
  flatMap: (first: Program, next: () => void) => Effect.flatMap(first, () => Effect.succeed(next()))
}

const quietSteps = Effect.replicateEffect(
  Effect.sync(() => 0),
  3
)

/** Bodies of a loop. Under plain Effect, none of them waits or yields. */
const bodies = {
  steps: quietSteps,
  timeout: Effect.timeout(quietSteps, "1 minute"),
  race: Effect.race(quietSteps, Effect.never),
  all: Effect.all([quietSteps, quietSteps, quietSteps], { concurrency: 2 }),
  nested: Effect.timeout(Effect.all([quietSteps, quietSteps], unbounded), "1 minute"),
  fork: Effect.flatMap(Effect.forkChild(quietSteps, { startImmediately: true }), Fiber.join)
}

const waits = {
  yieldNow: Effect.yieldNow,
  io: Effect.callback<void>((resume) => void setImmediate(() => resume(Effect.void)))
}

// Every kind ends, and has one possible result, in whatever order its waits end.
const kinds = {
  run: kind(0, { steps: fc.integer({ min: 2, max: 6 }) }, ({ steps }, _, { run }) => run("run", steps)),

  yieldNow: kind(0, {}, (_, __, { run }) => Effect.all([run("before"), Effect.yieldNow, run("after")])),

  promise: kind(0, {}, (_, __, { run }) =>
    Effect.all([run("before"), Effect.promise(() => Promise.resolve("settled")), run("after")])
  ),

  sequence: kind(3, {}, (_, parts) => Effect.all(parts)),

  all: kind(3, { concurrency }, (options, parts) => Effect.all(parts, options)),

  join: kind(2, { fork, immediately }, ({ fork, immediately }, [child, meanwhile], { mark, run }) =>
    Effect.gen(function* () {
      const fiber = yield* forks[fork](child, { startImmediately: immediately })
      mark("forked")
      return [yield* meanwhile, yield* Fiber.join(fiber), yield* run("joined")]
    }).pipe(Effect.scoped)
  ),

  // A child that is not interrupted here is left to its parent or its scope.
  abandon: kind(2, { fork, immediately, interrupt: fc.boolean() }, (options, [child, meanwhile]) =>
    Effect.gen(function* () {
      const fiber = yield* forks[options.fork](child, { startImmediately: options.immediately })
      const result = yield* meanwhile
      if (options.interrupt) yield* Fiber.interrupt(fiber)
      return result
    }).pipe(Effect.scoped)
  ),

  // The listener runs inside the waker's step, and then something follows that is no step of its own.
  wake: kind(1, { waker: oneOf(...keysOf(wakers)), sequel: oneOf(...keysOf(sequels)) }, (options, [then], place) =>
    Effect.gen(function* () {
      const deferred = yield* Deferred.make<void>()
      const listen = Effect.andThen(Deferred.await(deferred), then)
      const listener = yield* Effect.forkChild(listen, { startImmediately: true })
      yield* sequels[options.sequel](wakers[options.waker](deferred), () => place.mark("woke"))
      return yield* Fiber.join(listener)
    })
  ),

  // Only Effect's limit of operations lets the sibling run. A low one keeps the loop short.
  endless: kind(0, { body: oneOf(...keysOf(bodies)), wait: oneOf(...keysOf(waits)) }, ({ body, wait }) =>
    Effect.raceFirst(waits[wait], Effect.forever(bodies[body], { disableYield: true })).pipe(
      Effect.provideService(Scheduler.MaxOpsBeforeYield, 64)
    )
  ),

  // The winner is certain only if the first to start never waits.
  race: kind(2, { race: oneOf("race", "raceFirst") }, ({ race }, [first, second], { node }) => {
    const winner = races[race](Effect.as(first, "first"), Effect.as(second, "second"))
    return node.parts[0]!.kind === "run" ? winner : Effect.asVoid(winner)
  }),

  // These two reach across the program. Nobody waits for a listener, because its signal may never come.
  send: kind(0, { signal }, ({ signal }, _, { run, world }) =>
    Effect.all([run("before"), send(world)[signal], run("after")], { discard: true })
  ),

  listen: kind(1, { signal, immediately }, ({ immediately, signal }, [then], { world }) =>
    Effect.asVoid(Effect.forkDetach(Effect.andThen(receive(world)[signal], then), { startImmediately: immediately }))
  ),

  handOver: kind(3, { signal: oneOf("deferred", "latch", "queue", "counter") }, ({ signal }, [a, b, c], place) =>
    Effect.flatMap(makeWorld(place.world.log), (own) => {
      const receiver = Effect.all([a, Effect.asVoid(receive(own)[signal]), place.run("received"), b])
      const sender = Effect.all([c, Effect.asVoid(send(own)[signal]), place.run("sent")])
      return Effect.all([receiver, sender], unbounded)
    })
  ),

  queue: kind(2, { capacity: oneOf(0, 1, 2, 8) }, ({ capacity }, [produce, consume]) =>
    Effect.flatMap(Queue.bounded<number>(capacity), (queue) => {
      const producer = Effect.forEach(items, (item) => Effect.andThen(produce, Queue.offer(queue, item)))
      const consumer = Effect.forEach(items, () => Effect.tap(Queue.take(queue), consume))
      return Effect.all([producer, consumer], unbounded)
    })
  ),

  // The subscribers start first, and do not wait before they subscribe, so they miss nothing.
  pubSub: kind(2, { capacity: oneOf(1, 2, 8) }, ({ capacity }, [produce, consume], { run }) =>
    Effect.flatMap(PubSub.bounded<number>(capacity), (pubSub) => {
      const subscriber = (each: Program) =>
        Effect.gen(function* () {
          yield* run("subscribe")
          const subscription = yield* PubSub.subscribe(pubSub)
          return yield* Effect.forEach(items, () => Effect.tap(PubSub.take(subscription), each))
        }).pipe(Effect.scoped)
      const publisher = Effect.forEach(items, (item) => Effect.andThen(PubSub.publish(pubSub, item), produce))
      return Effect.all([subscriber(consume), subscriber(run("received")), publisher], unbounded)
    })
  ),

  semaphore: kind(3, { permits: oneOf(1, 2) }, ({ permits }, parts) =>
    Effect.flatMap(Semaphore.make(permits), (semaphore) =>
      Effect.forEach(parts, (part) => semaphore.withPermit(part), unbounded)
    )
  ),

  lock: kind(0, {}, (_, __, { run, world }) =>
    world.semaphore.withPermit(Effect.all([run("locked"), Effect.yieldNow, run("unlocking")]))
  ),

  transaction: kind(2, { waits: fc.boolean() }, ({ waits }, parts, { run }) =>
    Effect.flatMap(TxRef.make(0), (total) => {
      const add = Effect.gen(function* () {
        const value = yield* TxRef.get(total)
        yield* run("add")
        if (waits) yield* Effect.yieldNow
        yield* TxRef.set(total, value + 1)
      }).pipe(Effect.tx)
      const adders = parts.map((part) => Effect.tap(part, add))
      return Effect.all([Effect.tap(reaches(total, parts.length), run("reached")), ...adders], unbounded)
    })
  ),

  stream: kind(2, { operator: oneOf("merge", "flatMap", "mapEffect", "buffer", "zip", "share") }, (options, [a, b]) => {
    const source = emit(a)
    const operators = {
      merge: () => sorted(Stream.merge(source, emit(b, 10))),
      flatMap: () => sorted(Stream.flatMap(source, (n) => Stream.fromEffect(Effect.as(b, n)), { concurrency: 2 })),
      mapEffect: () => Stream.runCollect(Stream.mapEffect(source, (n) => Effect.as(b, n), { concurrency: 2 })),
      buffer: () => Stream.runCollect(Stream.tap(Stream.buffer(source, { capacity: 1 }), () => b)),
      zip: () => Stream.runCollect(Stream.zip(source, emit(b, 10))),
      share: () =>
        Effect.flatMap(Stream.share(source, { capacity: 2 }), (shared) =>
          Stream.runCollect(Stream.tap(shared, () => b))
        ).pipe(Effect.scoped)
    }
    return operators[options.operator]()
  })
}

const build = (node: Node, world: World, path: string): Program => {
  const run = (name: string, steps = 3) =>
    Effect.gen(function* () {
      let step: Step | undefined
      const log = () => world.log.push((step ??= { path: `${path} ${name}`, run: world.log.length }))
      for (let count = 0; count < steps; count++) {
        yield* count % 2 === 0 ? Effect.sync(log) : Effect.map(Effect.sync(log), log)
        log()
      }
      return name
    })
  const mark = (name: string) => void world.log.push({ path: `${path} ${name}`, run: world.log.length })
  const parts = node.parts.map((part, index) => build(part, world, `${path}.${index}`))
  return kinds[node.kind].build(node.options as never, parts, { world, node, run, mark })
}

/** Programs that are up to three levels deep, and have none of the given kinds. */
const programsWithout = (...excluded: Array<Node["kind"]>) => {
  const names = (Object.keys(kinds) as Array<Node["kind"]>).filter((name) => !excluded.includes(name))
  const nodesOf = (names: Array<Node["kind"]>, part: fc.Arbitrary<Node>): fc.Arbitrary<Node> =>
    fc.oneof(
      ...names.map((name) =>
        fc.record(
          {
            kind: fc.constant(name),
            options: kinds[name].options,
            parts: fc.tuple(...Array.from({ length: kinds[name].parts }, () => part))
          },
          { noNullPrototype: true }
        )
      )
    )
  const leaves = names.filter((name) => kinds[name].parts === 0)
  const branches = names.filter((name) => kinds[name].parts > 0)
  const leaf = nodesOf(leaves, fc.constant(undefined as never))
  const deeper = (part: fc.Arbitrary<Node>) =>
    fc.oneof(
      { withCrossShrink: true },
      { arbitrary: leaf, weight: 1 },
      { arbitrary: nodesOf(branches, part), weight: 2 }
    )
  return nodesOf(branches, deeper(deeper(leaf)))
}

interface Observed {
  readonly outcome: Outcome
  readonly log: Array<Step>
}

const observe = async (node: Node, runner: (program: Program) => Promise<Outcome>): Promise<Observed> => {
  const log: Array<Step> = []
  const outcome = await runner(Effect.flatMap(makeWorld(log), (world) => build(node, world, "0")))
  return { outcome, log }
}

const compare = (
  programs: fc.Arbitrary<Node>,
  seed: number,
  check: (cut: Observed, plain: Observed) => void,
  { inGroup = false, plainly = runPlain } = {}
) =>
  fc.assert(
    fc.asyncProperty(programs, fc.noShrink(fc.nat()), async (node, cuts) => {
      const plain = await observe(node, plainly)
      expect(plain.outcome).toSatisfy((outcome) => Exit.isExit(outcome) && Exit.isSuccess(outcome))
      check(await observe(node, (program) => runCut(program, cuts, inGroup)), plain)
    }),
    { seed, numRuns: 200 }
  )

/** The places of the runs that have another's step between two of their own. */
const torn = ({ log }: Observed) =>
  log.filter((step, index) => index !== step.run && log[index - 1] !== step).map((step) => step.path)

describe("a random program that is cut at random steps", () => {
  const programs = programsWithout()

  it("has no run of steps torn apart, unless plain Effect tears it too", () =>
    compare(programs, 1, (cut, plain) => {
      const tornAnyway = torn(plain)
      expect(torn(cut).filter((path) => !tornAnyway.includes(path))).toEqual([])
    }))

  it("does not hang", () =>
    compare(programs, 2, (cut) => {
      expect(cut.outcome).not.toBeTypeOf("string")
    }))

  it("has its one possible result", () =>
    compare(programs, 3, (cut, plain) => {
      expect(cut.outcome).toEqual(plain.outcome)
    }))

  it("has that result, and no run torn apart, in a group that is paused, resumed and updated at random steps", () => {
    const check = (cut: Observed, plain: Observed) => {
      expect(cut.outcome).toEqual(plain.outcome)
      expect(torn(cut).filter((path) => !torn(plain).includes(path))).toEqual([])
    }
    return compare(programs, 6, check, { inGroup: true })
  })
})

// A PubSub wakes its subscribers in the middle of a step, a promise calls back in a microtask, and a transaction does
// not pause. A cut can change which of several valid orders those give. So it can, seldom, for a contended Semaphore.
it.each([
  ["a Semaphore", "wake", 4],
  ["wake-ups inside a step", "semaphore", 5]
] as const)("a random program with %s takes its steps in plain Effect's order", (_, left, seed) => {
  const paths = ({ log }: Observed) => log.map((step) => step.path)
  // Effect's own dispatchers also run one fiber's tasks in a batch, which no program can rely on.
  const makeDispatcher = () => ({ scheduleTask: (task: () => void) => void setImmediate(task), flush() {} })
  const oneByOne = { executionMode: "async", shouldYield: () => false, makeDispatcher } as const
  const plainly = (program: Program) => runPlain(Effect.provideService(program, Scheduler.Scheduler, oneByOne))
  const programs = programsWithout(left, "race", "endless", "abandon", "pubSub", "stream", "promise", "transaction")
  return compare(programs, seed, (cut, plain) => expect(paths(cut)).toEqual(paths(plain)), { plainly })
})

// A cut race has started its loser, and takes a few more operations to interrupt it. These bodies have no race.
describe.each(["steps", "all", "fork"] as const)("a loop of %s", (name) => {
  const body = bodies[name]

  /** How many times it has gone round when Effect's limit of operations first lets another fiber run. */
  const rounds = (before: Program) =>
    Effect.gen(function* () {
      yield* before
      let count = 0
      const sibling = yield* Effect.forkChild(Effect.sync(() => count))
      for (; !sibling.pollUnsafe() && count < 2000; count++) yield* body
      return yield* Fiber.join(sibling)
    }).pipe(Effect.provideService(Scheduler.MaxOpsBeforeYield, 256))

  it.each([
    ["from its start", Effect.void],
    [
      "after a child that was cut and then really waited",
      Effect.all([quietSteps, Effect.tap(quietSteps, waits.io)], unbounded)
    ]
  ])("yields where plain Effect does, %s", async (_, before) => {
    const program = Effect.andThen(Effect.andThen(Effect.yieldNow, quietSteps), rounds(before))
    const plain = await runPlain(program)
    for (let seed = 0; seed < 5; seed++) expect(await runCut(program, seed)).toEqual(plain)
  })
})

it("a sibling ends a loop of concurrent forEach calls that are each cut", async () => {
  const loop = Effect.forever(
    Idle.forEach([1, 2, 3, 4, 5, 6], () => quietSteps, unbounded),
    { disableYield: true }
  )
  const program = Effect.provideService(Effect.raceFirst(waits.io, loop), Scheduler.MaxOpsBeforeYield, 256)
  expect(await runCut(program, 0)).toEqual(Exit.void)
})

describe("the runners", () => {
  it("cut a run of steps, at the same places for the same seed", async () => {
    const pauses = async (seed: number) => {
      const seen: Array<number> = []
      let count = 0
      const step = Effect.sync(() => {
        count++
        setImmediate(() => seen.push(count))
      })
      await runCut(Effect.replicateEffect(step, 100), seed)
      return [...new Set(seen)]
    }
    const first = await pauses(1)
    expect(first.length).toBeGreaterThan(10)
    expect(await pauses(1)).toEqual(first)
    expect(await pauses(6)).not.toEqual(first)
  })

  it("report a program that does not end", async () => {
    expect(await runPlain(Effect.never)).toBe("hangs")
    expect(await runCut(Effect.never, 1)).toBe("hangs")
    expect(await runCut(Effect.forever(Effect.yieldNow), 1)).toBe("spins")
  })
})
