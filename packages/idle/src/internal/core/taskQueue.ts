/**
 * Starts tasks in order. However many it holds, it has one task in a loop: a ticket with the priority of its first entry
 * and the timeout of its oldest. While the tasks need no idle time, the ticket is in the rush's loop.
 */
import { Entries, type Entry } from "./entries.ts"
import type { Host } from "./host.ts"
import { type Loop, probeOf } from "./loop.ts"
import type { Timeout } from "./overdue.ts"
import type { Rush } from "./rush.ts"
import { onTerms, type TaskOptions } from "./tasks.ts"

/** The page's state when a task was added. */
export interface TaskState {
  /** Milliseconds since the epoch. */
  readonly time: number
  readonly visibilityState: "visible" | "hidden"
}

/** How a task runs: in idle time, as urgent work, or with no break. */
export type Pace = "idle" | "urgent" | "unbroken"

export interface TaskQueueOptions<A> {
  readonly timeoutMillis: number
  readonly ensureTasksRun: boolean
  readonly slice?: number | undefined
  readonly timeout?: Timeout | undefined
  /** The name of its group, for observers. */
  readonly group?: string | undefined
  /** The rush that goes with a loop. */
  readonly rushOf: (loop: Loop<Host>) => Rush
  /** Whether the page may get no turn after this one, although the queue has not heard that it is being left. */
  readonly mayBeLastTurn: () => boolean
  /** For a queue that keeps its order among idle callbacks: whether one that was requested before a task still waits. */
  readonly isBehind?: (value: A, loop: Loop) => boolean
  /** Whether a task may start beside those that are running. By default it may not. */
  readonly mayOverlap?: (value: A) => boolean
  /** The tasks up to this serial number need no idle time, and later ones wait behind them. */
  readonly flushedUpTo?: () => number
  /** Whether no task needs idle time, for a reason other than the page's. */
  readonly isUrgent?: () => boolean
  /** Adds the ticket in place of the loop, and returns how to withdraw it. */
  readonly addTicket?: (loop: Loop, options: TaskOptions) => () => void
  /** Whether its tasks wait for something other than idle time, and so do not count as pending. */
  readonly isPaused?: () => boolean
  /** Starts a task, and must not throw. The queue waits for a call to `done`. */
  readonly start: (value: A, pace: Pace, loop: Loop) => void
  /** Is told when the page is hidden, left or back. */
  readonly onPage?: () => void
}

/** While newer entries keep overtaking an overdue one, it gets one turn in this many: the loop's 5%. */
const turnsPerOverdue = 20

export class TaskQueue<A> {
  readonly #findLoop: () => Loop<Host>
  #loop: Loop<Host>
  readonly #options: TaskQueueOptions<A>
  /** Those that have not started. All have the same timeout, so the oldest is the first to fall due. */
  readonly entries: Entries<A> = new Entries()
  /** The serial number of the last entry that was added. */
  lastSerial = 0
  #running = 0
  #overtaken = 0
  #backlog = 0
  /** Whether it has had no turn since it was last empty. */
  #fresh = true
  /** The tasks up to this serial number run with no break. */
  #unbrokenUpTo = 0
  #leaving = false
  #advancing = false
  #ticket: { readonly options: TaskOptions; readonly withdraw: () => void } | undefined
  #ticketNeeds: number | undefined
  #rushTicket: { readonly rush: Rush; readonly withdraw: () => void } | undefined
  #unsubscribe: (() => void) | undefined

  /** A queue may outlive a request, or a test's fake timers, so it asks for its loop each time. */
  constructor(findLoop: () => Loop<Host>, options: TaskQueueOptions<A>) {
    this.#findLoop = findLoop
    this.#loop = findLoop()
    this.#options = options
  }

  /** How many entries have not started. */
  get size(): number {
    return this.entries.size
  }

  /** That of the oldest entry that has not started, or `Infinity`. */
  get oldestSerial(): number {
    return this.entries.oldest?.serial ?? Infinity
  }

  /** Whether tasks need no idle time because the page is hidden. After adding one then, call `rush`. */
  get hidden(): boolean {
    return this.#options.ensureTasksRun && this.#loop.host.isHidden()
  }

  /** Whether they cannot count on a later turn either. */
  get leaving(): boolean {
    return this.#leaving && this.hidden
  }

  add(value: A, priority: number, needs: number, front: boolean): Entry<A> {
    const loop = this.#currentLoop()
    const addedAt = loop.host.now()
    const serial = ++this.lastSerial
    const entry: Entry<A> = {
      value,
      priority,
      needs,
      addedAt,
      serial,
      arrival: front ? -serial : serial,
      dueAt: addedAt + this.#options.timeoutMillis,
      older: undefined,
      newer: undefined,
      orderSlot: -1
    }
    this.entries.add(entry)
    // The loop hears nothing of an entry that needs no new ticket.
    loop.host.onWork?.()
    this.#book(loop)
    return entry
  }

  remove(entry: Entry<A>): void {
    this.entries.remove(entry)
    this.#book()
  }

  /** Runs the tasks that are here now with no break, as far as they do not wait. Those that they add come after. */
  runUnbroken(): void {
    this.#markUnbroken()
    this.advance()
  }

  #markUnbroken(): void {
    this.#unbrokenUpTo = this.lastSerial
    this.entries.release(Infinity)
  }

  /** Starts urgent tasks before it returns, unless the thread is due to be given back. */
  rush(): void {
    if (this.#advancing) return
    this.advance()
    this.#rushTicket?.rush.runNow(this.leaving || this.#options.mayBeLastTurn())
  }

  done(): void {
    this.#running--
    this.advance()
  }

  /** Call it when an entry has changed, or an option may answer differently. Calls from inside a task return at once, so the stack stays flat. */
  advance(): void {
    if (this.#advancing) return
    this.#advancing = true
    while (this.oldestSerial <= this.#unbrokenUpTo) {
      const next = this.#next()
      if (!next) break
      this.#start(next, "unbroken", this.#loop)
    }
    this.#advancing = false
    this.#book()
  }

  get #flushedUpTo(): number {
    return Math.max(this.#unbrokenUpTo, this.#options.flushedUpTo?.() ?? 0)
  }

  get #isFlushing(): boolean {
    return this.oldestSerial <= this.#flushedUpTo
  }

  /** The first entry, if it may start. A flush takes a batch at a time, so that newer entries cannot keep it going. */
  #next(): Entry<A> | undefined {
    const { entries } = this
    if (!this.#isFlushing) entries.release(Infinity)
    else if (!entries.first) entries.release(this.#flushedUpTo)
    const { first } = entries
    return first && this.#mayStart(first) ? first : undefined
  }

  /** A page that is being left will not see a suspended task end, so the rest do not wait for it. */
  #mayStart(entry: Entry<A>): boolean {
    return this.#running === 0 || this.leaving || !!this.#options.mayOverlap?.(entry.value)
  }

  #start(entry: Entry<A>, pace: Pace, loop: Loop): void {
    this.entries.remove(entry)
    this.#running++
    this.#options.start(entry.value, pace, loop)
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
    this.#rushTicket = undefined
    this.#loop = loop
  }

  /** Makes the tickets and the page listener match the entries. */
  #book(found = this.#currentLoop()): void {
    this.#moveTo(found)
    const next = this.#next()
    const isUrgent = !!next && this.#isUrgent
    this.#bookIdle(isUrgent ? undefined : next)
    this.#bookRush(isUrgent)
    if (this.size + this.#running === 0) {
      this.#unsubscribe?.()
      this.#unsubscribe = undefined
      this.#leaving = false
      this.#fresh = true
    } else if (this.#options.ensureTasksRun) {
      this.#unsubscribe ??= found.host.onHidden(this.#onHidden, this.#onShown)
    }
  }

  get #isUrgent(): boolean {
    return this.#isFlushing || this.hidden || !!this.#options.isUrgent?.()
  }

  #bookIdle(first: Entry<A> | undefined): void {
    const loop = this.#loop
    const backlog = this.#options.isPaused?.() ? 0 : this.size - (first ? 1 : 0)
    loop.backlog += backlog - this.#backlog
    this.#backlog = backlog

    const old = this.#ticket
    const { priority, dueAt } = old?.options ?? {}
    const needs = old && this.#ticketNeeds
    if (first?.priority !== priority || first?.needs !== needs || (first && this.entries.oldest!.dueAt) !== dueAt) {
      // The new ticket goes in first, so that the loop keeps its request to the host. The two count as one.
      if (old) loop.backlog--
      this.#ticketNeeds = first?.needs
      this.#ticket = undefined
      if (first) this.#addTicket(loop, first)
      if (old) {
        loop.backlog++
        old.withdraw()
      }
    }
    probeOf?.(loop)?.change()
  }

  #addTicket(loop: Loop<Host>, first: Entry<A>): void {
    const { addTicket, isBehind, slice, timeout } = this.#options
    const options: TaskOptions = {
      run: (overdue) => this.#onTurn(loop, overdue),
      terms: onTerms({
        fits: (millis) => this.#ticketNeeds! <= millis && !isBehind?.(first.value, loop),
        // Only a new period is sure to come after the platform's own idle callbacks.
        fresh: !!isBehind && this.#fresh && !!loop.host.requestGap
      }),
      priority: first.priority,
      dueAt: this.entries.oldest!.dueAt,
      since: () => (this.entries.first ?? first).addedAt,
      slice,
      timeout
    }
    this.#ticket = { options, withdraw: addTicket?.(loop, options) ?? loop.add(options) }
  }

  #bookRush(isWanted: boolean): void {
    const old = this.#rushTicket
    if (isWanted && !old) {
      const loop = this.#loop
      const rush = this.#options.rushOf(loop)
      const { group } = this.#options
      const run = (): void => this.#onRushTurn(loop, rush)
      this.#rushTicket = {
        rush,
        withdraw: rush.loop.add({ run, priority: 0, dueAt: Infinity, slice: Infinity, group })
      }
    } else if (old && !isWanted) {
      this.#rushTicket = undefined
      old.withdraw()
    }
  }

  #onRushTurn(loop: Loop<Host>, rush: Rush): void {
    this.#moveTo(loop)
    this.#rushTicket = undefined
    const next = this.#next()
    if (next && this.#isUrgent) this.#start(next, this.leaving ? "unbroken" : "urgent", rush.loop)
    this.#book(loop)
  }

  #onTurn(loop: Loop<Host>, overdue: boolean): void {
    this.#moveTo(loop)
    this.#ticket = undefined
    const first = this.#next()
    if (!first) return
    this.#fresh = false
    const oldest = this.entries.oldest!
    const fits = (): boolean =>
      first.dueAt <= this.#loop.slice.time || first.needs <= (this.#loop.period?.timeRemaining() ?? 0)
    const takeOldest =
      overdue &&
      first !== oldest &&
      this.#mayStart(oldest) &&
      (!fits() || (first.addedAt > oldest.dueAt && ++this.#overtaken % turnsPerOverdue === 0))
    this.#start(takeOldest ? oldest : first, "idle", loop)
    this.#book()
  }

  readonly #onHidden = (leaving: boolean): void => {
    this.#leaving ||= leaving
    if (leaving) this.#markUnbroken()
    this.#options.onPage?.()
    this.rush()
  }

  readonly #onShown = (): void => {
    this.#leaving = false
    this.#options.onPage?.()
    this.advance()
  }
}
