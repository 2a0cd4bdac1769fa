/**
 * Runs tasks one at a time, in order. However many it holds, it has one task in the loop: a ticket with the priority of
 * its first entry and the timeout of its oldest.
 */
import { Entries, type Entry } from "./entries.ts"
import type { Host } from "./host.ts"
import type { Loop } from "./loop.ts"
import type { Timeout } from "./overdue.ts"
import type { Task } from "./tasks.ts"

/** The page's state when a task was added. */
export interface TaskState {
  /** Milliseconds since the epoch. */
  readonly time: number
  readonly visibilityState: "visible" | "hidden"
}

/** Why a task starts: its turn came, the queue was flushed, or the page is hidden and may get no later turn. */
export type Reason = "idle" | "flush" | "hidden"

export interface TaskQueueOptions<A> {
  readonly timeoutMillis: number
  readonly ensureTasksRun: boolean
  readonly slice?: number | undefined
  readonly timeout?: Timeout | undefined
  /** For a queue that keeps its order among idle callbacks: whether one that was requested before a task still waits. */
  readonly isBehind?: (value: A, loop: Loop) => boolean
  /** Starts a task, and must not throw. The queue waits for a call to `done`. */
  readonly start: (value: A, reason: Reason, loop: Loop) => void
  /** Tells tasks that have started not to wait for idle time any more. */
  readonly promote?: (reason: Reason) => void
}

/** While newer entries keep overtaking an overdue one, it gets one turn in this many: the loop's 5%. */
const turnsPerOverdue = 20

export class TaskQueue<A> {
  readonly #findLoop: () => Loop<Host>
  #loop: Loop<Host>
  readonly #options: TaskQueueOptions<A>
  // All entries have the same timeout, so the oldest is the first to fall due.
  readonly #entries = new Entries<A>()
  #arrivals = 0
  #running = 0
  #overtaken = 0
  #backlog = 0
  /** Whether it has had no turn since it was last empty. */
  #fresh = true
  #flushing = false
  #leaving = false
  #advancing = false
  #ticket: Task | undefined
  #ticketNeeds: number | undefined
  #unsubscribe: (() => void) | undefined

  /** A queue may outlive a request, or a test's fake timers, so it asks for its loop each time. */
  constructor(findLoop: () => Loop<Host>, options: TaskQueueOptions<A>) {
    this.#findLoop = findLoop
    this.#loop = findLoop()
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

  /** Whether tasks must not wait for idle time. */
  get isUrgent(): boolean {
    return this.#flushing || this.hidden
  }

  add(value: A, priority: number, needs: number, front: boolean): Entry<A> {
    const loop = this.#currentLoop()
    const addedAt = loop.host.now()
    const entry: Entry<A> = {
      value,
      priority,
      needs,
      addedAt,
      arrival: front ? -++this.#arrivals : ++this.#arrivals,
      dueAt: addedAt + this.#options.timeoutMillis,
      older: undefined,
      ahead: undefined,
      behind: undefined,
      newer: undefined,
      orderSlot: -1,
      dueSlot: -1
    }
    this.#entries.add(entry)
    // The loop hears nothing of an entry that needs no new ticket.
    loop.host.onWork?.()
    this.#book(loop)
    return entry
  }

  /** The entry keeps its place and its due time, so a key that is replaced again and again still runs. */
  replace(entry: Entry<A>, value: A, priority: number, needs: number): void {
    entry.value = value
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
    this.#options.promote?.(this.hidden ? "hidden" : "flush")
    this.advance()
  }

  done(): void {
    this.#running--
    this.advance()
  }

  /** Starts whatever must not wait for idle time. Calls from inside a task return at once, so the stack stays flat. */
  advance(): void {
    if (this.#advancing) return
    this.#advancing = true
    for (let first = this.#entries.first; first; first = this.#entries.first) {
      const hidden = this.hidden
      this.#leaving &&= hidden
      // A page that is being left will not see a suspended task end, so the rest do not wait for it.
      if (!(hidden || this.#flushing) || (this.#running > 0 && !this.#leaving)) break
      this.#start(first, hidden ? "hidden" : "flush")
    }
    this.#advancing = false
    this.#book()
  }

  #start(entry: Entry<A>, reason: Reason): void {
    this.#entries.remove(entry)
    this.#running++
    this.#options.start(entry.value, reason, this.#loop)
  }

  /** Inside one of its slices, there is no need to look for it. */
  #currentLoop(): Loop<Host> {
    return this.#loop.isOpen ? this.#loop : this.#findLoop()
  }

  /** The old ticket is left to fire: the request that it belongs to may be waiting, and may outlast this one. */
  #moveTo(loop: Loop<Host>): void {
    if (loop === this.#loop) return
    this.#loop.backlog -= this.#backlog
    this.#backlog = 0
    this.#ticket = undefined
    this.#loop = loop
  }

  /** Makes the ticket and the page listener match the entries. */
  #book(found = this.#currentLoop()): void {
    this.#moveTo(found)
    const loop = this.#loop
    const { ensureTasksRun, isBehind, slice, timeout } = this.#options
    const first = this.#running === 0 ? this.#entries.first : undefined
    const backlog = first ? this.size - 1 : this.size
    loop.backlog += backlog - this.#backlog
    this.#backlog = backlog

    const old = this.#ticket
    const { priority, dueAt } = old?.options ?? {}
    const needs = old && this.#ticketNeeds
    if (first?.priority !== priority || first?.needs !== needs || (first && this.#entries.oldest!.dueAt) !== dueAt) {
      // The new ticket goes in first, so that the loop keeps its request to the host. The two count as one.
      if (old) loop.backlog--
      this.#ticketNeeds = first?.needs
      this.#ticket =
        first &&
        loop.add({
          run: (overdue) => this.#onTurn(loop, overdue),
          fits: (millis) => this.#ticketNeeds! <= millis && !isBehind?.(first.value, loop),
          // Only a new period is sure to come after the platform's own idle callbacks.
          fresh: !!isBehind && this.#fresh && !!loop.host.requestGap,
          priority: first.priority,
          dueAt: this.#entries.oldest!.dueAt,
          since: () => (this.#entries.first ?? first).addedAt,
          slice,
          timeout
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
      this.#flushing = false
      this.#leaving = false
      this.#fresh = true
    }
  }

  #onTurn(loop: Loop<Host>, overdue: boolean): void {
    this.#moveTo(loop)
    this.#ticket = undefined
    const first = this.#entries.first
    if (!first || this.#running > 0) return
    this.#fresh = false
    const oldest = this.#entries.oldest!
    const fits = (): boolean =>
      first.dueAt <= this.#loop.slice.time || first.needs <= (this.#loop.period?.timeRemaining() ?? 0)
    const takeOldest =
      overdue &&
      first !== oldest &&
      (!fits() || (first.addedAt > oldest.dueAt && ++this.#overtaken % turnsPerOverdue === 0))
    this.#start(takeOldest ? oldest : first, "idle")
    this.#book()
  }

  readonly #onHidden = (leaving: boolean): void => {
    this.#leaving ||= leaving
    this.#options.promote?.("hidden")
    this.advance()
  }
}
