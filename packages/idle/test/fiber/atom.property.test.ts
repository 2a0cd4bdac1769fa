// Random graphs of atoms, with random changes, on plain Atom and as idle work.
import { describe, expect, it } from "@effect/vitest"
import { Effect, Layer } from "effect"
import * as Idle from "effect-idle"
import { TestIdle } from "effect-idle/testing"
import { AsyncResult, Atom, AtomRegistry } from "effect/reactivity"
import { TestClock } from "effect/testing"
import * as fc from "fast-check"
import { expectNothingLeft, steps } from "../support/basics.ts"

const sources = 3
const size = sources + 5

/** A derived atom reads earlier ones: `first`, then `either` or `or` as the switch says, then `last`. */
const derived = (index: number) => {
  const earlier = fc.nat(index - 1)
  return fc.record({ first: earlier, either: earlier, or: earlier, last: earlier, isMapped: fc.boolean() })
}

const graphs = fc.tuple(...Array.from({ length: size - sources }, (_, index) => derived(sources + index)))

const changes = fc.oneof(
  fc.record({ kind: fc.constant("set"), index: fc.nat(sources - 1) }),
  fc.record({ kind: fc.constant("mount"), index: fc.integer({ min: sources, max: size - 1 }) }),
  fc.record({ kind: fc.constant("refresh"), index: fc.integer({ min: sources, max: size - 1 }) }),
  fc.record({ kind: fc.constant("switch"), index: fc.constant(0) })
)

type Graph = typeof graphs extends fc.Arbitrary<infer A> ? A : never
type Change = typeof changes extends fc.Arbitrary<infer A> ? A : never
type Wrap = <A, E, R>(effect: Effect.Effect<A, E, R>) => Effect.Effect<A, E, R>

const same: Wrap = (effect) => effect

/** What can be seen after each change has settled. */
const history = (graph: Graph, script: Array<Change>, layer: Layer.Layer<never>, wrap: Wrap) =>
  Effect.gen(function* () {
    const services = Layer.succeed(Idle.Host, yield* Idle.Host)
    const registry = AtomRegistry.make({ scheduleTask: (task) => (queueMicrotask(task), () => {}) })
    const runtime = Atom.runtime(Layer.provideMerge(layer, services))
    const flag = Atom.keepAlive(Atom.make(false))
    const inputs = Array.from({ length: sources }, () => Atom.keepAlive(Atom.make(1)))
    const loads = inputs.map(() => 0)
    const open = Array.from({ length: size }, () => 0)
    const resource = (index: number) =>
      Effect.acquireRelease(
        Effect.sync(() => open[index]!++),
        () => Effect.sync(() => open[index]!--)
      )
    const atoms: Array<Atom.Atom<AsyncResult.AsyncResult<number>>> = inputs.map((input, index) =>
      runtime.atom((get) =>
        Effect.gen(function* () {
          const value = get(input)
          loads[index]!++
          yield* resource(index)
          return value
        }).pipe(wrap)
      )
    )
    for (const { either, first, isMapped, last, or } of graph) {
      const index = atoms.length
      const atom = runtime.atom((get) =>
        Effect.gen(function* () {
          yield* resource(index)
          let sum = yield* get.result(atoms[first]!)
          yield* steps(2, 1)
          sum += yield* get.result(atoms[get(flag) ? either : or]!)
          return sum + (yield* get.result(atoms[last]!))
        }).pipe(wrap)
      )
      atoms.push(isMapped ? Atom.mapResult(atom, (sum) => sum + 1) : atom)
    }
    const mounted = new Map<number, () => void>([[size - 1, registry.mount(atoms.at(-1)!)]])
    const seen = []
    for (const { index, kind } of [{ kind: "none", index: 0 }, ...script]) {
      if (kind === "set") registry.update(inputs[index]!, (value) => value + 1)
      if (kind === "switch") registry.update(flag, (value) => !value)
      if (kind === "refresh" && mounted.has(index)) registry.refresh(atoms[index]!)
      if (kind === "mount") {
        mounted.get(index)?.()
        if (!mounted.delete(index)) mounted.set(index, registry.mount(atoms[index]!))
      }
      yield* TestIdle.drain
      const values = [...mounted.keys()].map((key) => AsyncResult.getOrElse(registry.get(atoms[key]!), () => "none"))
      // Atom may build a node that is about to be dropped, depending on the order in which a parent tells its children.
      seen.push({ values, loads: loads.map((count, source) => open[source] && count), open: [...open] })
      loads.fill(0)
    }
    registry.dispose()
    yield* expectNothingLeft
    return [...seen, open]
  }).pipe(Effect.provide(Layer.provideMerge(TestIdle.layer, TestClock.layer())), Effect.runPromise)

describe.each([
  ["Atom.runtime(layer())", Idle.layer(), same],
  ["withIdleScheduler in each atom", Layer.empty, Idle.withIdleScheduler as Wrap],
  [
    "a timeout around it",
    Layer.empty,
    ((self) => Effect.orDie(Effect.timeout(Idle.withIdleScheduler(self), "1 hour"))) as Wrap
  ]
])("%s", (_, layer, wrap) => {
  it("gives the values, loads and finalizers of plain Atom", () =>
    fc.assert(
      fc.asyncProperty(graphs, fc.array(changes, { maxLength: 6 }), async (graph, script) => {
        expect(await history(graph, script, layer, wrap)).toEqual(await history(graph, script, Layer.empty, same))
      }),
      { seed: 1, numRuns: 30 }
    ))
})
