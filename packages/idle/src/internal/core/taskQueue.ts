/**
 * Runs tasks one at a time, in order. However many it holds, it has one task in the loop: a ticket with the priority of
 * its first entry and the timeout of its oldest.
 */
import { byPriority, type Waiting } from "./heap.ts"
import type { Loop, Task } from "./loop.ts"
import { optionalNumber } from "./options.ts"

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
  readonly owner?: object | undefined
  /** Starts a job, and must not throw. The queue waits for a call to `done`. */
  readonly start: (job: A, reason: Reason) => void
  /** Tells jobs that have started not to wait for idle time any more. */
  readonly hurry?: (reason: Reason) => void
}

export interface Entry<A> extends Waiting {
  job: A
  priority: number
  needs: number
  readonly addedAt: number
  older: Entry<A> | undefined
  newer: Entry<A> | undefined
}

/** While newer entries keep overtaking an overdue one, it gets one turn in this many: the loop's 5%. */
const turnsPerOverdue = 20

export const optionalTaskTime = (name: string, value: unknown): number | undefined =>
  optionalNumber(name, value, "zero or more", (millis) => millis >= 0)

export class TaskQueue<A> {
  /** How many entries have not started. */
  size = 0
  readonly #loop: Loop
  readonly #options: TaskQueueOptions<A>
  readonly #ready = byPriority<Entry<A>>()
  // All entries have the same timeout, so a list by age is in order of due time.
  #oldest: Entry<A> | undefined
  #newest: Entry<A> | undefined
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
      older: this.#newest,
      newer: undefined,
      orderSlot: -1,
      dueSlot: -1
    }
    if (this.#newest) this.#newest.newer = entry
    else this.#oldest = entry
    this.#newest = entry
    this.#ready.add(entry)
    this.size++
    this.#book()
    return entry
  }

  /** The entry keeps its place and its due time, so a key that is replaced again and again still runs. */
  replace(entry: Entry<A>, job: A, priority: number, needs: number): void {
    entry.job = job
    entry.needs = needs
    if (priority !== entry.priority) {
      this.#ready.remove(entry)
      entry.priority = priority
      this.#ready.add(entry)
    }
    this.#book()
  }

  remove(entry: Entry<A>): void {
    this.#unlink(entry)
    this.#book()
  }

  /** The entries that have not started, oldest first. */
  entries(): Array<Entry<A>> {
    const entries = []
    for (let entry = this.#oldest; entry; entry = entry.newer) entries.push(entry)
    return entries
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
    for (let first; (first = this.#ready.first);) {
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
    this.#unlink(entry)
    this.#running++
    this.#options.start(entry.job, reason)
  }

  #unlink(entry: Entry<A>): void {
    const { newer, older } = entry
    if (older) older.newer = newer
    else this.#oldest = newer
    if (newer) newer.older = older
    else this.#newest = older
    entry.older = entry.newer = undefined
    this.#ready.remove(entry)
    this.size--
  }

  /** Makes the ticket and the page listener match the entries. */
  #book(): void {
    const loop = this.#loop
    const { ensureTasksRun, owner, slice } = this.#options
    const first = this.#running === 0 ? this.#ready.first : undefined
    const backlog = first ? this.size - 1 : this.size
    loop.backlog += backlog - this.#backlog
    this.#backlog = backlog

    const old = this.#ticket
    const { priority, needs, dueAt } = old?.options ?? {}
    if (first?.priority !== priority || first?.needs !== needs || (first && this.#oldest!.dueAt) !== dueAt) {
      // The new ticket goes in first, so that the loop keeps its request to the host.
      this.#ticket =
        first &&
        loop.add({
          run: this.#onTurn,
          priority: first.priority,
          needs: first.needs,
          dueAt: this.#oldest!.dueAt,
          since: this.#oldest!.addedAt,
          slice,
          owner
        })
      if (old) loop.remove(old)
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
    const first = this.#ready.first!
    const oldest = this.#oldest!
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
