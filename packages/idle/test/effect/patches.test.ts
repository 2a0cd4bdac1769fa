// These pin the private parts of Effect that the scheduler relies on. If one fails after an upgrade, mend internal/effect.
import { afterEach, expect, it } from "@effect/vitest"
import {
  Cause,
  Context,
  Deferred,
  Effect,
  Exit,
  Fiber,
  Latch,
  Pool,
  Queue,
  Scope,
  Semaphore,
  Supervisor,
  TxRef
} from "effect"
import { Atom, AtomRegistry } from "effect/reactivity"
import { Scheduler } from "effect/Scheduler"
import * as Fields from "../../src/internal/effect/fiber.ts"
import type { AnyFiber } from "../../src/internal/effect/fiber.ts"
import { isStartedByAtom, Transaction } from "../../src/internal/effect/services.ts"
import { letRun } from "../../src/internal/effect/steps.ts"
import { waitersOf } from "../../src/internal/effect/waiters.ts"
import { protectFirstStep } from "../../src/internal/fiber/firstStep.ts"
import { peek } from "../../src/internal/fiber/member.ts"
import { patchedMemberOf as watch, supervised } from "../../src/internal/fiber/supervisor.ts"
import { interruptLeftovers } from "../support/leaks.ts"

// These tests stop fibers in the middle, to look at them.
afterEach(interruptLeftovers)

type Any = Effect.Effect<unknown, unknown>

const read = <A>(f: (fiber: AnyFiber) => A) => Effect.sync(() => f(Fiber.getCurrent()!))
const watched = <A, E>(effect: Effect.Effect<A, E>) => Effect.andThen(read(watch), effect)
const pending = Effect.callback<void>(() => {})

/** Starts an effect on a scheduler that asks `shouldYield` before each step, and only collects its tasks. */
const fork = (effect: Any, shouldYield: (fiber: AnyFiber) => boolean = () => false, tasks: Array<() => void> = []) => {
  const makeDispatcher = () => ({ scheduleTask: (task: () => void) => void tasks.push(task), flush: () => {} })
  const yields = (fiber: AnyFiber) => !Fields.isInterrupted(fiber) && shouldYield(fiber)
  const scheduler: Scheduler = { executionMode: "async", shouldYield: yields, makeDispatcher }
  return Effect.runFork(effect, { scheduler })
}

it("the task scheduled right after shouldYield says yes resumes the fiber, for one step unasked", () => {
  const tasks: Array<() => void> = []
  const fiber = fork(
    read(() => "ran"),
    () => true,
    tasks
  )
  expect([tasks.length, fiber.pollUnsafe()]).toEqual([1, undefined])
  tasks[0]!()
  expect(fiber.pollUnsafe()).toMatchObject({ value: "ran" })
})

it("a fiber's cache and dispatcher are kept until its scheduler changes", () => {
  const parts = read((fiber) => [fiber.cache, fiber.currentDispatcher])
  const seen: Array<Array<unknown>> = []
  const note = Effect.map(parts, (pair) => seen.push(pair))
  const other = fork(pending).cache.scheduler
  fork(Effect.all([note, note, Effect.provideService(note, Scheduler, other)]))
  expect(seen.map((pair) => pair.map((part, i) => part === seen[0]![i])).slice(1)).toEqual([
    [true, true],
    [false, false]
  ])
})

it("_stack has a frame for each wrapper, which stays until the fiber leaves it", () => {
  const depth = read(Fields.stackDepth)
  expect(Effect.runSync(Effect.map(depth, (n) => n))).toBe(Effect.runSync(depth) + 1)
  const inside = Effect.flatMap(read(Fields.markPosition), () => read(Fields.markPosition))
  const outside = Effect.flatMap(inside, (isInside) => Effect.map(read(isInside), (answer) => answer))
  const marked = Effect.withFiber((fiber) => Effect.map(read(Fields.markPosition(fiber)), (answer) => answer))
  expect([marked, outside].map((effect) => Effect.runSync(Effect.map(effect, Boolean)))).toEqual([true, false])
})

it("_children holds the forks that end with the fiber", () => {
  let child: unknown
  const forks = Effect.map(Effect.andThen(Effect.forkDetach(pending), Effect.forkChild(pending)), (f) => (child = f.id))
  expect(Array.from(Fields.childrenOf(fork(Effect.andThen(forks, pending))), ({ id }) => id)).toEqual([child])
})

it("Fiber.interrupt calls interruptUnsafe, which sets _interruptedCause even in an uninterruptible fiber", () => {
  const done = Deferred.makeUnsafe<void>()
  const fiber = fork(Effect.uninterruptible(Deferred.await(done)))
  const seen = [Fields.isInterrupted(fiber)]
  watch(fiber).pause = { waiter: { resume: () => void seen.push(Fields.isInterrupted(fiber)) } } as never
  fork(Fiber.interrupt(fiber))
  expect([seen, fiber.pollUnsafe()]).toEqual([[false, true], undefined])
  Deferred.doneUnsafe(done, Exit.void)
})

const places: Array<[string, (here: Any) => Any, boolean]> = [
  ["an uninterruptible region", Effect.uninterruptible, false],
  ["an acquisition", (here) => Effect.acquireUseRelease(here, Effect.succeed, () => Effect.void), false],
  ["the step after a finalizer", (here) => Effect.andThen(Effect.ensuring(Effect.void, read(Boolean)), here), false],
  ["a finalizer after success", (here) => Effect.ensuring(Effect.void, Effect.ignore(here)), true],
  ["a finalizer after failure", (here) => Effect.ensuring(Effect.fail("no"), Effect.ignore(here)), true],
  ["a scope's finalizer", (here) => Effect.scoped(Effect.addFinalizer(() => Effect.ignore(here))), true]
]

const isFinalizing = (program: (here: Any) => Any) => {
  let answer: boolean | undefined
  fork(program(read((fiber) => (answer = watch(fiber).finalizerDepth >= 0))))
  return answer
}

it.each(places)("getCont and the OnExit frame tell whether %s is clean-up", (_, program, expected) => {
  expect(isFinalizing((here) => watched(program(here)))).toBe(expected)
})

it.each(places)("guessFinalizerDepth tells whether %s is clean-up", (_, program, expected) => {
  expect(isFinalizing(program)).toBe(expected)
})

it("guessFinalizerDepth takes an uninterruptible Effect.as for a finalizer", () => {
  expect(isFinalizing((here) => Effect.uninterruptible(Effect.as(here, 1)))).toBe(true)
})

it("only SetInterruptible frames lie between nested finalizers, so the way across is clean-up", () => {
  const steps: Array<boolean> = []
  let between = false
  const inner = Effect.ensuring(
    Effect.void,
    read(() => (between = true))
  )
  const both = Effect.ensuring(
    Effect.uninterruptible(inner),
    read(() => (between = false))
  )
  fork(both, (fiber) => (watch(fiber), between && steps.push(watch(fiber).finalizerDepth >= 0), false))
  expect(new Set(steps)).toEqual(new Set([true]))
})

it("mayWaitForFibers holds for a wait with clean-up near the top of the stack", () => {
  const waits = [
    Fiber.join(fork(pending)),
    Effect.race(pending, pending),
    Deferred.await(Deferred.makeUnsafe()),
    Semaphore.makeUnsafe(0).withPermit(pending),
    Semaphore.makeUnsafe(0).take(1),
    pending
  ]
  expect(waits.map((wait) => Fields.mayWaitForFibers(fork(wait)))).toEqual([true, true, true, true, true, false])
})

it("the supervisor field can be set on a running fiber, and keeps the user's supervisor", () => {
  const latch = Latch.makeUnsafe()
  const seen: Array<unknown> = []
  const own = { onStart() {}, onEnd() {}, onUnblock() {}, onBlock: (_: unknown, on: unknown) => void seen.push(on) }
  const fiber = Effect.runForkWith(Context.make(Supervisor.Supervisor, own))(watched(latch.await))
  expect([seen[0], peek(fiber)!.blockedOn].map((on) => on === latch)).toEqual([true, true])
  fiber.interruptUnsafe()
  expect(peek(fiber)!.blockedOn).toBeUndefined()
})

it("a fiber that blocked before it had a supervisor still reports that it woke", () => {
  const fiber = fork(pending)
  watch(fiber).blockedOn = fiber
  fiber.interruptUnsafe()
  expect(peek(fiber)!.blockedOn).toBeUndefined()
})

it("a supervisor in the context sees a fork, with its parent, before it runs", () => {
  const watchForks = read((fiber) => (watch(fiber), fiber.setContext(supervised(fiber.context))))
  const parent = fork(Effect.all([watchForks, Effect.forkDetach(pending), pending]))
  expect(Array.from(peek(parent)!.children!, (child) => child.parent === peek(parent))).toEqual([true])
})

const blockedOn = (wait: Any) => peek(fork(watched(wait)))!.blockedOn

it("blockedOn is the fiber or primitive that is waited for, and nothing for I/O", () => {
  const [fiber, deferred, semaphore] = [fork(pending), Deferred.makeUnsafe(), Semaphore.makeUnsafe(0)]
  const queue = Effect.runSync(Queue.unbounded())
  expect(blockedOn(Fiber.join(fiber))).toBe(fiber)
  expect(blockedOn(Deferred.await(deferred))).toBe(deferred)
  expect(blockedOn(Queue.take(queue))).toBe(queue)
  expect(blockedOn(semaphore.take(1))).toBe(semaphore)
  expect(blockedOn(Effect.never)).toBe(Effect.never)
  expect(blockedOn(pending)).toBeNull()
})

it.each<[string, Any]>([
  ["a race", Effect.race(pending, pending)],
  ["a concurrent forEach", Effect.forEach([1, 2], () => pending, { concurrency: 2 })],
  ["a join of many", Effect.suspend(() => Fiber.joinAll([fork(pending), fork(pending)]))]
])("blockedOn is a set or array of fibers for %s", (_, wait) => {
  const members = blockedOn(wait)
  expect(members instanceof Set || Array.isArray(members)).toBe(true)
  expect(Array.from(members as Iterable<unknown>, Fiber.isFiber)).toEqual([true, true])
})

/** Queues two users behind a holder, then swaps in a set with the waiters reversed. Gives the order of service. */
const serveReversed = (resource: object, use: (effect: Any) => Any) => {
  const tasks: Array<() => void> = []
  const order: Array<string> = []
  const holder = fork(use(pending), undefined, tasks)
  const users = ["first", "second"].map((name) => fork(watched(use(read(() => order.push(name)))), undefined, tasks))
  for (const user of users) expect(peek(user)!.blockedOn).toBe(resource)
  const state = waitersOf(resource)!
  state.waiters = new Set(Array.from(state.waiters).reverse())
  holder.interruptUnsafe()
  for (const task of tasks) task()
  return order
}

it("a Semaphore serves its waiters in the order of a set that can be replaced", () => {
  const semaphore = Semaphore.makeUnsafe(1)
  expect(serveReversed(semaphore, semaphore.withPermits(1))).toEqual(["second", "first"])
  expect(waitersOf(Latch.makeUnsafe())).toBeUndefined()
})

it.effect("so does a Pool, whose waiters are their own wakers, and whose availableHead is a free item", () =>
  Effect.gen(function* () {
    const pool = yield* Pool.make({ acquire: Effect.void, size: 1 })
    yield* Pool.use(pool, Effect.succeed)
    expect(serveReversed(pool, (effect) => Pool.use(pool, () => effect))).toEqual(["second", "first"])
    const state = waitersOf(pool)!
    const holder = fork(Pool.use(pool, () => pending))
    const waiter = fork(Pool.use(pool, Effect.succeed))
    expect(state.availableHead).toBeUndefined()
    holder.interruptUnsafe()
    expect([Boolean(state.availableHead), waiter.pollUnsafe()]).toEqual([true, undefined])
    for (const wake of state.waiters) (wake as () => void)()
    expect(waiter.pollUnsafe()).toMatchObject({ _tag: "Success" })
  })
)

it.each<[string, (body: () => Generator<Any, void, never>) => Any]>([
  ["Effect.gen", (body) => Effect.gen(body)],
  ["Effect.fn with a span", (body) => Effect.fn("span")(body)()],
  ["a scope and a handler", (body) => Effect.ignore(Effect.scoped(Effect.gen(body)))]
])("protectFirstStep reaches the first line of %s, and then lets go", (_, wrap) => {
  const over = { step: () => false }
  const task = { slice: over, loop: { slice: over } }
  let lines = 0
  protectFirstStep(task as never)
  const program = wrap(function* () {
    while (++lines < 100) yield* Effect.sync(() => {})
  })
  fork(program, () => !task.slice.step())
  expect(lines).toBeGreaterThan(0)
  expect(lines).toBeLessThan(10)
})

it("inline continuations go through succeedWith, and an Exit from it costs a step", () => {
  const stepsOf = (unasked: boolean) => {
    let steps = 0
    const slice = { step: () => true } as never
    const start = read((fiber) => (watch(fiber), letRun(fiber, slice, unasked ? Infinity : 0)))
    fork(start.pipe(Effect.map(String), Effect.map(String), Effect.map(String)), () => (steps++, false))
    letRun()
    return steps
  }
  expect(stepsOf(false) - stepsOf(true)).toBe(3)
})

it("a fiber with a deferred interruption sleeps on, and only cleans up when it is resumed", () => {
  const [ready, log] = [Deferred.makeUnsafe<void>(), [] as Array<string>]
  const note = (entry: string) => Effect.sync(() => void log.push(entry))
  const fiber = fork(Deferred.await(ready).pipe(Effect.andThen(note("step")), Effect.ensuring(note("finalizer"))))
  Fields.interruptAtNextStep(fiber, Cause.interrupt())
  log.push("marked")
  Deferred.doneUnsafe(ready, Exit.void)
  expect([log, Exit.hasInterrupts(fiber.pollUnsafe()!)]).toEqual([["marked", "finalizer"], true])
})

it("Effect.catchCause around Scope.close has a shape that other effects lack", () => {
  const caught = (effect: Any) => Effect.catchCause(effect, () => Effect.void)
  const close = Scope.close(Scope.makeUnsafe(), Exit.void)
  const shapes = [caught(close), close, caught(pending)].map((effect) => Fields.mayCloseScope(effect as never))
  expect(shapes).toEqual([true, false, false])
})

it("a transaction is in the context under its key, and its journal is empty again after the commit", () => {
  const transaction = read((fiber) => fiber.getRef(Transaction)!)
  const inside = Effect.andThen(TxRef.get(Effect.runSync(TxRef.make(0))), transaction)
  const [meta, size] = Effect.runSync(Effect.tx(Effect.map(inside, (found) => [found, found.journal.size] as const)))
  expect([size, meta.journal.size, meta.attempt]).toEqual([1, 0, 1])
})

it("Atom flushes a fiber before it observes it", () => {
  const seen: Array<boolean> = []
  const makeDispatcher = () => {
    const fiber = Fiber.getCurrent()!
    return { scheduleTask() {}, flush: () => void seen.push(isStartedByAtom(fiber)) }
  }
  const scheduler: Scheduler = {
    executionMode: "async",
    shouldYield: (fiber) => !Fields.isInterrupted(fiber),
    makeDispatcher
  }
  const atom = Atom.make(Effect.provideService(pending, Scheduler, scheduler))
  AtomRegistry.make().mount(atom)
  expect([seen, isStartedByAtom(fork(pending))]).toEqual([[true], false])
})

it("Effect.sync goes on through getCont, whose frame may hand the value back as a step", () => {
  const asked: Array<string> = []
  const spy = read((fiber) => {
    const internals = fiber as unknown as { getCont: (name: string) => unknown }
    const { getCont } = internals
    internals.getCont = (name) => {
      internals.getCont = getCont
      asked.push(name)
      return { [name]: (value: number) => Exit.succeed(value + 1) }
    }
    return 1
  })
  expect([Effect.runSync(Effect.map(spy, (value) => value * 10)), asked]).toEqual([20, ["~effect/Effect/successCont"]])
})

it("an atom's node is built by a method of its class, and knows its parents and children", () => {
  const registry = AtomRegistry.make()
  const parent = Atom.make(1)
  const child = Atom.make((get) => get(parent))
  registry.mount(child)
  const [parentNode, node] = [parent, child].map((atom) => registry.getNodes().get(atom))
  expect(Object.getOwnPropertyNames(Object.getPrototypeOf(node))).toEqual(
    expect.arrayContaining(["build", "affectedBy", "currentState"])
  )
  expect([[...node!.parents], [...parentNode!.children]]).toEqual([[parentNode], [node]])
  expect(node).toHaveProperty("lifetime.addFinalizer")
  expect(node).toHaveProperty("registry.scheduleNodeRemoval")
  registry.dispose()
})
