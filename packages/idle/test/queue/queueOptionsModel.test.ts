// Random options and operations on a queue whose tasks wait. A model hears of each start and end, and checks that it was
// allowed. After each operation, it checks that nothing which was due is left.
import { Effect, Exit, Fiber, Latch, Scope } from "effect"
import * as Idle from "effect-idle"
import { TestIdle } from "effect-idle/testing"
import { TestClock } from "effect/testing"
import * as fc from "fast-check"
import { expect, it } from "vitest"
import { expectNothingLeft, isDone, settle, start } from "../support/basics.ts"

const adds = ["push", "push", "unshift", "add", "add", "add"] as const
const others = ["open", "open", "grant", "flush", "give up", "hide", "show", "show", "close"] as const
const operation = fc.record({
  kind: fc.constantFrom(...adds, ...others),
  priority: fc.nat(1),
  n: fc.nat(2),
  waits: fc.boolean()
})
type Operation = typeof operation extends fc.Arbitrary<infer A> ? A : never

const options = fc.record({
  concurrency: fc.integer({ min: 1, max: 3 }),
  urgentAbove: fc.option(fc.nat(5), { nil: undefined }),
  ensureTasksRun: fc.boolean(),
  drain: fc.constantFrom(undefined, 1000)
})
type Options = typeof options extends fc.Arbitrary<infer A> ? A : never

interface Task {
  /** A replacement keeps these two. */
  readonly age: number
  readonly position: number
  readonly priority: number
  readonly key: number | undefined
  readonly gate: Latch.Latch
}

class Model {
  pending: Array<Task> = []
  running: Array<Task> = []
  flushes: Array<{ readonly upTo: number; readonly fiber?: Fiber.Fiber<void> }> = []
  /** Why all tasks may run now, if they may. */
  causes = new Set<"idle time" | "hidden" | "behind" | "closing">()
  readonly faults: Array<string> = []
  readonly options: Options

  constructor(options: Options) {
    this.options = options
  }

  get inOrder(): Array<Task> {
    return this.pending.toSorted((a, b) => a.priority - b.priority || a.position - b.position)
  }

  isFlushed(tasks: Array<Task>, flushes = this.flushes): boolean {
    return tasks.some(({ age }) => flushes.some(({ upTo }) => age <= upTo))
  }

  hasRoomFor({ key }: Task): boolean {
    const overlaps = key !== undefined && this.running.some((other) => other.key === key)
    return this.running.length < this.options.concurrency && !overlaps
  }

  setPending(tasks: Array<Task>): void {
    const { urgentAbove = Infinity } = this.options
    this.pending = tasks
    if (tasks.length > urgentAbove) this.causes.add("behind")
    else if (tasks.length <= urgentAbove / 2) this.causes.delete("behind")
  }

  onStart(task: Task): void {
    const isFlushing = this.isFlushed(this.pending)
    if (!this.pending.includes(task)) this.faults.push("a task started that was not pending")
    if (!this.hasRoomFor(task)) this.faults.push("a task started with no room for it")
    if (!isFlushing && this.causes.size === 0) this.faults.push("a task started with no cause")
    // A flush puts older tasks first.
    const overtaken = this.inOrder.slice(0, this.inOrder.indexOf(task))
    if (overtaken.some(({ age }) => !isFlushing || age < task.age)) this.faults.push("a task started out of order")
    this.setPending(this.pending.filter((other) => other !== task))
    this.running.push(task)
  }

  onWake(): void {
    if (this.causes.size === 0 && this.flushes.length === 0) this.faults.push("a task went on with no cause")
  }

  onEnd(task: Task): void {
    this.running = this.running.filter((other) => other !== task)
  }

  checkAtRest(): void {
    const isDue = (task: Task) => this.causes.size > 0 || this.isFlushed([task])
    expect(this.faults).toEqual([])
    expect(this.running.filter((task) => isDue(task) && task.gate.isOpen())).toEqual([])
    const due = this.inOrder.filter(isDue)
    // In a flush, it depends on the history which task is next.
    const candidates = this.isFlushed(due) ? this.pending : due.slice(0, 1)
    if (due.length > 0) expect(candidates.some((task) => !this.hasRoomFor(task))).toBe(true)
    for (const flush of this.flushes) {
      expect(isDone(flush.fiber!)).toBe(!this.isFlushed([...this.pending, ...this.running], [flush]))
    }
    this.flushes = this.flushes.filter(({ fiber }) => !isDone(fiber!))
  }
}

const check = Effect.fnUntraced(function* (options: Options, operations: Array<Operation>) {
  const queueScope = yield* Scope.make()
  const queue = yield* Scope.provide(Idle.makeIdleQueue<number>({ ...options, timeout: Infinity }), queueScope)
  const scopes = [0, 1, 2].map(() => Scope.makeUnsafe())
  const model = new Model(options)
  const effectOf = (task: Task) =>
    Effect.suspend(() => {
      model.onStart(task)
      return task.gate.isOpen()
        ? Effect.void
        : Effect.andThen(
            task.gate.await,
            Effect.sync(() => model.onWake())
          )
    }).pipe(Effect.onExit(() => Effect.sync(() => model.onEnd(task))))
  const rest = Effect.repeat(settle, { times: 2 })

  for (const [index, { kind, n, priority, waits }] of operations.entries()) {
    if (kind === "push" || kind === "unshift" || kind === "add") {
      const key = kind === "add" ? n : undefined
      const old = model.pending.find((task) => key !== undefined && task.key === key)
      const { age, position } = old ?? { age: index, position: kind === "unshift" ? -index - 1 : index }
      const task = { age, position, priority, key, gate: Latch.makeUnsafe(!waits) }
      model.setPending([...model.pending.filter((other) => other !== old), task])
      if (kind === "add") yield* Scope.provide(queue.add(n, effectOf(task), { priority }), scopes[n]!)
      else yield* queue[`${kind}Task`](effectOf(task), { priority })
    } else if (kind === "open") {
      model.running[n % model.running.length]?.gate.openUnsafe()
    } else if (kind === "grant") {
      model.causes.add("idle time")
      yield* TestIdle.grant()
    } else if (kind === "flush") {
      const flush = { upTo: index }
      model.flushes.push(flush)
      Object.assign(flush, { fiber: yield* start(queue.runTasksImmediately) })
    } else if (kind === "give up") {
      for (const { fiber } of model.flushes.splice(n % model.flushes.length, 1)) yield* Fiber.interrupt(fiber!)
    } else if (kind === "hide") {
      if (options.ensureTasksRun) model.causes.add("hidden")
      yield* TestIdle.hide
    } else if (kind === "show") {
      model.causes.delete("hidden")
      yield* TestIdle.show
    } else if (!model.causes.has("hidden")) {
      model.setPending(model.pending.filter((task) => task.key !== n))
      yield* Scope.close(scopes[n]!, Exit.void)
      scopes[n] = Scope.makeUnsafe()
      expect(model.running.filter((task) => task.key === n)).toEqual([])
    }
    yield* rest
    model.checkAtRest()
    model.causes.delete("idle time")
    expect(yield* queue.size).toBe(model.pending.length)
  }

  const drains = options.ensureTasksRun || options.drain !== undefined
  const { pending } = model
  if (drains) model.causes.add("closing")
  if (drains) for (const { gate } of [...model.running, ...pending]) gate.openUnsafe()
  yield* Scope.close(queueScope, Exit.void)
  yield* expectNothingLeft
  expect([model.faults, model.running, model.pending]).toEqual([[], [], drains ? [] : pending])
  expect(model.flushes.filter(({ fiber }) => !isDone(fiber!))).toEqual([])
})

it("a queue starts a task exactly when its options, a flush, the page or idle time allow it", () =>
  fc.assert(
    fc.asyncProperty(options, fc.array(operation, { maxLength: 40, size: "max" }), (options, operations) =>
      check(options, operations).pipe(
        Effect.scoped,
        Effect.provide(TestIdle.layer),
        Effect.provide(TestClock.layer()),
        Effect.runPromise
      )
    ),
    { seed: 5, numRuns: 200 }
  ))
