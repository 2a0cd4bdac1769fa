/**
 * Runs tasks one at a time, in order. However many it holds, it has one task in the loop: a ticket with the priority of
 * its first entry and the timeout of its oldest.
 */
import { Entries, type Entry } from "./entries.ts"
import type { Loop, Task } from "./loop.ts"
import type { Owner } from "./ration.ts"

/** The page's state when a task was added. */
export interface TaskState {
  /** Milliseconds since the epoch. */
  readonly time: number
  readonly visibilityState: "visible" | "hidden"
}

/** Why a task starts: its turn came, the queue was flushed, or the page is hidden and may get no later turn. */
export type Reason = "idle" | "flush" | "hidden"

export interface TaskQueueOptions<A> {
  readonly timeout: number
  readonly ensureTasksRun: boolean
  readonly slice?: number | undefined
  readonly owner?: Owner | undefined
  /** Starts a job, and must not throw. The queue waits for a call to `done`. */
  readonly start: (job: A, reason: Reason) => void
  /** Tells jobs that have started not to wait for idle time any more. */
  readonly hurry?: (reason: Reason) => void
}

/** While newer entries keep overtaking an overdue one, it gets one turn in this many: the loop's 5%. */
const turnsPerOverdue = 20

export class TaskQueue<A> {
  readonly #loop: Loop
  readonly #options: TaskQueueOptions<A>
  // All entries have the same timeout, so the oldest is the first to fall due.
  readonly #entries = new Entries<A>()
  #arrivals = 0
  #running = 0
  #overtaken = 0
  #backlog = 0
  #flushing = false
  #leaving = false
  #advancing = false
  #ticket: Task | undefined
  #unsubscribe: (() => void) | undefined

  constructor(loop: Loop, options: TaskQueueOptions<A>) {
    this.#loop = loop
    this.#options = options
  }

  /** How many entries have not started. */
  get size(): number {
    return this.#entries.size
  }

  /** Whether tasks must run now because the page is hidden. After adding one then, call `advance`. */
  get hidden(): boolean {
    return this.#options.ensureTasksRun && this.#loop.host.isHidden()
  }

  add(job: A, priority: number, needs: number, front: boolean): Entry<A> {
    const addedAt = this.#loop.host.now()
    const entry: Entry<A> = {
      job,
      priority,
      needs,
      addedAt,
      arrival: front ? -++this.#arrivals : ++this.#arrivals,
      dueAt: addedAt + this.#options.timeout,
      older: undefined,
      ahead: undefined,
      behind: undefined,
      newer: undefined,
      orderSlot: -1,
      dueSlot: -1
    }
    this.#entries.add(entry)
    this.#book()
    return entry
  }

  /** The entry keeps its place and its due time, so a key that is replaced again and again still runs. */
  replace(entry: Entry<A>, job: A, priority: number, needs: number): void {
    entry.job = job
    entry.needs = needs
    this.#entries.setPriority(entry, priority)
    this.#book()
  }

  remove(entry: Entry<A>): void {
    this.#entries.remove(entry)
    this.#book()
  }

  /** The entries that have not started, oldest first. */
  entries(): Array<Entry<A>> {
    return this.#entries.toArray()
  }

  /** Stops waiting for idle time until the queue is empty. */
  flush(): void {
    this.#flushing = true
    this.#options.hurry?.(this.hidden ? "hidden" : "flush")
    this.advance()
  }

  done(): void {
    this.#running--
    this.advance()
  }

  /** Starts whatever must not wait for idle time. Calls from inside a job return at once, so the stack stays flat. */
  advance(): void {
    if (this.#advancing) return
    this.#advancing = true
    for (let first; (first = this.#entries.first);) {
      const hidden = this.hidden
      this.#leaving &&= hidden
      // A page that is being left will not see a suspended job end, so the rest do not wait for it.
      if (!(hidden || this.#flushing) || (this.#running > 0 && !this.#leaving)) break
      this.#start(first, hidden ? "hidden" : "flush")
    }
    this.#advancing = false
    this.#book()
  }

  #start(entry: Entry<A>, reason: Reason): void {
    this.#entries.remove(entry)
    this.#running++
    this.#options.start(entry.job, reason)
  }

  /** Makes the ticket and the page listener match the entries. */
  #book(): void {
    const loop = this.#loop
    const { ensureTasksRun, owner, slice } = this.#options
    const first = this.#running === 0 ? this.#entries.first : undefined
    const backlog = first ? this.size - 1 : this.size
    loop.backlog += backlog - this.#backlog
    this.#backlog = backlog

    const old = this.#ticket
    const { priority, needs, dueAt } = old?.options ?? {}
    if (first?.priority !== priority || first?.needs !== needs || (first && this.#entries.oldest!.dueAt) !== dueAt) {
      // The new ticket goes in first, so that the loop keeps its request to the host. The two count as one.
      if (old) loop.backlog--
      this.#ticket =
        first &&
        loop.add({
          run: this.#onTurn,
          priority: first.priority,
          needs: first.needs,
          dueAt: this.#entries.oldest!.dueAt,
          since: () => this.#entries.first!.addedAt,
          slice,
          owner
        })
      if (old) {
        loop.backlog++
        loop.remove(old)
      }
    }
    loop.probe?.change()

    if (this.size + this.#running > 0) {
      if (ensureTasksRun) this.#unsubscribe ??= loop.host.onHidden(this.#onHidden)
    } else {
      this.#unsubscribe?.()
      this.#unsubscribe = undefined
      this.#flushing = this.#leaving = false
    }
  }

  readonly #onTurn = (overdue: boolean): void => {
    this.#ticket = undefined
    const first = this.#entries.first!
    const oldest = this.#entries.oldest!
    const fits = (): boolean =>
      first.dueAt <= this.#loop.budget.time || first.needs <= (this.#loop.period?.timeRemaining() ?? 0)
    const takeOldest =
      overdue &&
      first !== oldest &&
      (!fits() || (first.addedAt > oldest.dueAt && ++this.#overtaken % turnsPerOverdue === 0))
    this.#start(takeOldest ? oldest : first, "idle")
    this.#book()
  }

  readonly #onHidden = (leaving: boolean): void => {
    this.#leaving ||= leaving
    this.#options.hurry?.("hidden")
    this.advance()
  }
}
