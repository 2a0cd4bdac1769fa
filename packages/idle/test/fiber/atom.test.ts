import { describe, expect } from "@effect/vitest"
import { Effect, FiberSet, Layer, Stream, SubscriptionRef, Supervisor } from "effect"
import * as Idle from "effect-idle"
import { assertIdle, TestIdle } from "effect-idle/testing"
import { AsyncResult, Atom, AtomRegistry } from "effect/reactivity"
import { expectNothingLeft, note, settle, steps, test } from "../support/basics.ts"

/** A registry, and a runtime that has `layer` on the test's host. */
const setup = Effect.fnUntraced(function* (layer: Layer.Layer<never>) {
  const host = Layer.succeed(Idle.Host, yield* Idle.Host)
  // The registry drops an unused atom in a microtask, which `settle` waits for.
  const registry = AtomRegistry.make({ scheduleTask: (task) => (queueMicrotask(task), () => {}) })
  yield* Effect.addFinalizer(() => Effect.sync(() => registry.dispose()))
  return { registry, runtime: Atom.runtime(Layer.provideMerge(layer, host)) }
})

const same = <A>(self: A) => self

describe.each([
  ["Atom.runtime(layer())", Idle.layer(), same],
  ["Atom.runtime(setIdleScheduler)", Idle.setIdleScheduler, same],
  ["withIdleScheduler in an atom", Layer.empty, Idle.withIdleScheduler as typeof same]
])("%s", (_, layer, idle) => {
  test("runs no step outside a slice, although Atom flushes", function* (log) {
    const { registry, runtime } = yield* setup(layer)
    const atom = runtime.atom(idle(Effect.as(steps(20, 1, note(log, "step")), "done")))
    registry.mount(atom)
    yield* settle
    expect(log).toEqual([])
    yield* TestIdle.grant(5)
    expect(log).toHaveLength(5)
    yield* TestIdle.grant(50)
    expect(AsyncResult.getOrThrow(registry.get(atom))).toBe("done")
    assertIdle.noSliceLongerThan(yield* TestIdle.snapshot, 1)
    yield* expectNothingLeft
  })

  test("is interrupted and cleaned up with its atom, with no idle time", function* (log) {
    const { registry, runtime } = yield* setup(layer)
    const job = Effect.gen(function* () {
      yield* Effect.addFinalizer(() => note(log, "released"))
      yield* Effect.forkScoped(
        Effect.onInterrupt(Effect.never, () => note(log, "fork")),
        { startImmediately: true }
      )
      yield* Effect.onInterrupt(steps(100, 1), () => note(log, "job"))
    })
    registry.mount(runtime)
    const unmount = registry.mount(runtime.atom(idle(job)))
    yield* TestIdle.grant(10)
    unmount()
    yield* settle
    expect(log).toEqual(["job", "fork", "released"])
    yield* expectNothingLeft
  })
})

describe("Atom.runtime(layer())", () => {
  test("has the Layer's options", function* () {
    const { registry, runtime } = yield* setup(Idle.layer({ slice: 5 }))
    registry.mount(runtime.atom(steps(10, 1)))
    yield* TestIdle.grant(5)
    expect((yield* TestIdle.snapshot).slices).toMatchObject([{ duration: 5 }])
  })

  test("makes functions, streams and every pull idle work", function* (log) {
    const { registry, runtime } = yield* setup(Idle.layer())
    const noted = (...names: Array<string>) =>
      Stream.fromIterable(names, { chunkSize: 1 }).pipe(Stream.tap((name) => note(log, name)))
    const fn = runtime.fn((name: string) => note(log, name))
    const concurrent = runtime.fn((name: string) => note(log, name), { concurrent: true })
    const pull = runtime.pull(noted("first pull", "second pull"))
    for (const atom of [fn, concurrent]) registry.mount(atom)
    for (const [name, begin] of Object.entries({
      fn: () => registry.set(fn, "fn"),
      concurrent: () => registry.set(concurrent, "concurrent"),
      stream: () => registry.mount(runtime.atom(noted("stream"))),
      "first pull": () => registry.mount(pull),
      "second pull": () => registry.set(pull, undefined)
    })) {
      begin()
      yield* settle
      expect(log).toEqual([])
      yield* TestIdle.grant()
      expect(log.splice(0)).toEqual([name])
    }
  })

  test("follows a SubscriptionRef", function* () {
    const { registry, runtime } = yield* setup(Idle.layer())
    const ref = yield* SubscriptionRef.make(1)
    const atom = runtime.subscriptionRef(Effect.succeed(ref))
    registry.mount(atom)
    yield* SubscriptionRef.set(ref, 2)
    yield* TestIdle.grant()
    expect(AsyncResult.getOrThrow(registry.get(atom))).toBe(2)
  })

  test("leaves other atoms normal, even one that an idle atom reads", function* (log) {
    const { registry, runtime } = yield* setup(Idle.layer())
    const plain = Atom.make(note(log, "plain"))
    registry.mount(runtime.atom((get) => Effect.sync(() => log.push(get.once(plain)._tag))))
    yield* TestIdle.grant()
    expect(log).toEqual(["plain", "Success"])
  })

  test("leaves a runner that was made in withoutIdleScheduler normal", function* (log) {
    const { registry, runtime } = yield* setup(Idle.layer())
    const atom = runtime.atom(Idle.withoutIdleScheduler(FiberSet.makeRuntime()))
    registry.mount(atom)
    yield* TestIdle.grant()
    AsyncResult.getOrThrow(registry.get(atom))(note(log, "normal"))
    yield* settle
    expect(log).toEqual(["normal"])
  })

  test("keeps a job that is run with the runtime's context idle", function* (log) {
    const { registry, runtime } = yield* setup(Idle.layer())
    registry.mount(runtime)
    const job = Effect.catchCause(steps(1, 1, note(log, "job")), Effect.logError)
    Effect.runForkWith(AsyncResult.getOrThrow(registry.get(runtime)))(job)
    yield* settle
    expect(log).toEqual([])
    yield* TestIdle.grant()
    expect(log).toEqual(["job"])
  })

  test("releases its other Layers with no idle time", function* (log) {
    const resource = Layer.effectDiscard(Effect.addFinalizer(() => note(log, "released")))
    const { registry, runtime } = yield* setup(Layer.merge(Idle.layer(), resource))
    registry.mount(runtime)()
    yield* settle
    expect(log).toEqual(["released"])
  })

  test("works beside a Supervisor that is provided to it", function* (log) {
    const other = Supervisor.layer({ onStart() {}, onEnd: () => log.push("end"), onBlock() {}, onUnblock() {} })
    const { registry, runtime } = yield* setup(Layer.provideMerge(Idle.layer(), other))
    registry.mount(runtime.atom(note(log, "job")))
    expect(log).toEqual([])
    yield* TestIdle.grant()
    expect(log).toEqual(["job", "end"])
  })
})

test("outside an atom, the Layer adds no Supervisor", function* () {
  const context = yield* Layer.build(Idle.layer())
  expect(context.mapUnsafe.has(Supervisor.Supervisor.key)).toBe(false)
})

test("an atom that is restarted in the middle of its build keeps the parents that it has yet to read", function* (log) {
  const { registry, runtime } = yield* setup(Idle.layer())
  const input = Atom.make(0)
  const source = Atom.make(() => log.push("loaded"))
  const sum = runtime.atom((get) =>
    Effect.gen(function* () {
      const first = get(input)
      yield* steps(5, 1)
      return first + get(source)
    })
  )
  registry.mount(sum)
  yield* TestIdle.drain
  for (const value of [10, 20]) {
    registry.set(input, value)
    yield* TestIdle.grant(2)
  }
  yield* TestIdle.drain
  expect([registry.get(sum), log]).toMatchObject([{ value: 21 }, ["loaded"]])
})
