/** Waits for idle time. Each is one object with no closures, because a job may park thousands of fibers in one step. */
import type { Task, TaskOptions } from "../core/agenda.ts"
import type { Loop } from "../core/loop.ts"
import type { Owner } from "../core/ration.ts"
import { stackDepth, thread } from "./adapter.ts"
import type { Gate, Waiter } from "./gate.ts"
import { mustNotWait } from "./policy.ts"
import type { FiberRecord, Parked, Settings, Work } from "./record.ts"
import { sprintsOf } from "./sprint.ts"
import { takeTurn } from "./turn.ts"

/** Where and until when something waits. */
export interface Terms extends Pick<Settings, "base" | "gates">, Omit<TaskOptions, "run"> {
  readonly loop: Loop
}

/** The terms for work with these settings. `shift` is added to its priority. */
export const termsFor = (settings: Settings, loop: Loop, shift: number): Terms => {
  const { base, gates, owner, slice, timeout } = settings
  const priority = settings.priority + shift
  return {
    loop,
    base,
    gates,
    priority,
    dueAt: owner.dueAt(loop.ration, priority, timeout, loop.host.now()),
    slice,
    owner
  }
}

/** A task in a loop, which leaves it if one of the gates opens first. */
export class Wait implements TaskOptions, Waiter {
  readonly priority: number
  readonly dueAt: number
  readonly slice: number | undefined
  readonly owner: Owner | undefined
  readonly request: boolean | undefined
  protected readonly loop: Loop
  protected readonly proceed: () => void
  readonly #gates: ReadonlyArray<Gate>
  readonly #task: Task

  constructor(terms: Terms, proceed: () => void) {
    const { gates, loop } = terms
    this.priority = terms.priority
    this.dueAt = terms.dueAt
    this.slice = terms.slice
    this.owner = terms.owner
    this.request = terms.request
    this.loop = loop
    this.proceed = proceed
    this.#gates = gates
    this.#task = loop.add(this)
    for (const gate of gates) if (!(gate.lasting && loop.host.perRequest)) gate.waiting.add(this)
  }

  cancel(): void {
    this.loop.remove(this.#task)
    for (const gate of this.#gates) gate.waiting.delete(this)
  }

  run(_overdue: boolean): void {
    this.release()()
  }

  release(): () => void {
    this.cancel()
    return this.proceed
  }
}

/** A fiber's wait. If it turns out that the fiber must not wait, `proceed` is called with no idle time. */
export class ParkedFiber extends Wait implements Parked {
  readonly #record: FiberRecord
  readonly #base: Settings["base"]
  /** The work whose turn it takes, or what to call in idle time instead. */
  readonly #next: Work | ((overdue: boolean) => void)

  constructor(record: FiberRecord, terms: Terms, proceed: () => void, next: Work | ((overdue: boolean) => void)) {
    super(record.overdue ? { ...terms, dueAt: -Infinity } : terms, proceed)
    this.#record = record
    this.#base = terms.base
    this.#next = next
    record.parked = this
    record.stopwatch?.stop()
    record.overdue = false
    record.overrun = 0
    record.settledDepth = stackDepth(record.fiber)
    // A request may be abandoned with its fibers, and has idle time anyway.
    if (record.started && !this.loop.host.perRequest) thread.parked.add(record)
    if (mustNotWait(record)) this.hurry()
  }

  override cancel(): void {
    const record = this.#record
    super.cancel()
    record.stopwatch?.start()
    record.parked = undefined
    thread.parked.delete(record)
  }

  override run(overdue: boolean): void {
    const next = this.#next
    this.cancel()
    if (typeof next === "function") return next(overdue)
    this.#record.started = true
    takeTurn(next.lane, this.loop, this.proceed, this.#record.fiber)
  }

  override release(): () => void {
    super.cancel()
    return () => {
      // The default scheduler gets a new gate after `dispose`, which must not catch this fiber again.
      if (typeof this.#next !== "function") this.#record.freedFrom = this.#next
      this.resume()
    }
  }

  resume(): void {
    if (this.#record.parked !== this) return
    this.cancel()
    this.proceed()
  }

  hurry(): void {
    sprintsOf(this.loop).add(this.#record, this.#base)
  }
}
