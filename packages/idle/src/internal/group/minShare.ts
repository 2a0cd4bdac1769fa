/**
 * Gives a group its `minShare`. Each millisecond that its work runs, in idle time or not, puts off the time at which it
 * is next owed a slice. One more task waits in the loop for that time, and runs the first of the group's own.
 */
import { byPriority, type Waiting } from "../core/heap.ts"
import type { Loop } from "../core/loop.ts"
import { onTerms, type TaskOptions } from "../core/tasks.ts"

/** The rest of the thread stays with other work, however much the groups ask for. */
const maxTotal = 0.9

/** A shorter slice would lose much of the share to starting and stopping. */
const shortestMillis = 1

/** Where other work takes long turns, a share needs long slices. This is half a frame. */
const longestMillis = 8

/** A group is at most this far ahead of its share after a quiet spell, and this far behind after a freeze. */
const horizonMillis = 250

/** A task of the group that is in the loop, and needs no period. */
export interface Claim extends Waiting {
  readonly loop: Loop
  readonly options: TaskOptions
  readonly addedAt: number
  /** The length of its slices, if the user chose one. */
  readonly slice: number | undefined
  /** Takes the task out of the loop, and runs it. */
  readonly run: () => void
}

/** What the groups that have work in each loop ask for together. */
const totals = new WeakMap<Loop, number>()

export class MinShare {
  minShare = 0
  readonly #claims = byPriority<Claim>()
  #owedAt = -Infinity
  /** When it last had something to run. Nothing is owed for the time since. */
  #activeAt = -Infinity
  /** Its task in the loop, and its part of that loop's total. */
  #booked: { readonly claim: Claim; readonly minShare: number; readonly withdraw: () => void } | undefined

  set(minShare: number): void {
    if (minShare === this.minShare) return
    this.minShare = minShare
    this.forget()
  }

  /** From now on, it is neither ahead of its share nor behind. */
  forget(): void {
    this.#owedAt = this.#claims.first?.loop.host.now() ?? -Infinity
    this.#book()
  }

  /** Returns how to take the claim back. */
  add(claim: Claim): () => void {
    const { host } = claim.loop
    const time = host.now()
    if (!this.#claims.first && this.#owedAt < time) {
      this.#owedAt = this.#owedAt > -Infinity ? Math.min(time, this.#owedAt + time - this.#activeAt) : time
    }
    this.#claims.add(claim)
    if (this.#claims.first === claim) this.#book()
    return () => {
      this.#claims.remove(claim)
      this.#activeAt = host.now()
      if (this.#booked?.claim === claim) this.#book()
    }
  }

  charge(loop: Loop, start: number): void {
    if (this.minShare === 0) return
    const time = loop.host.now()
    // A slice that the clock did not see still counts, or the group would be owed the next one at once.
    const millis = time > start || loop.slice.check() > 0 ? time - start : shortestMillis
    const earned = millis / this.#shareIn(loop)
    const owedAt = Math.max(this.#owedAt, start - horizonMillis) + earned
    this.#owedAt = Math.min(owedAt, time + Math.max(horizonMillis, earned))
    this.#activeAt = time
    this.#book()
  }

  #shareIn(loop: Loop): number {
    const own = this.#booked?.claim.loop === loop ? this.#booked.minShare : 0
    const total = (totals.get(loop) ?? 0) - own + this.minShare
    return this.minShare * Math.min(1, maxTotal / total)
  }

  /** Long enough to catch up with what it is owed. */
  #sliceIn(loop: Loop): number {
    const share = this.#shareIn(loop)
    const owed = ((loop.host.now() - this.#owedAt) * share) / (1 - share)
    return Math.min(Math.max(owed, shortestMillis), longestMillis)
  }

  /** Makes its task match the first claim and the time at which that is owed. */
  #book(): void {
    const { minShare } = this
    const claim = minShare > 0 ? this.#claims.first : undefined
    this.#booked?.withdraw()
    this.#booked = undefined
    if (!claim) return
    const { loop, options } = claim
    const sliceIn = (): number => this.#sliceIn(loop)
    const count = (change: number): void => {
      totals.set(loop, (totals.get(loop) ?? 0) + change * minShare)
      // It is no work of its own.
      loop.backlog -= change
    }
    count(1)
    const remove = loop.add({
      run: claim.run,
      priority: Infinity,
      dueAt: this.#owedAt,
      terms: onTerms({ request: true, fits: () => false }),
      isOwed: true,
      since: options.since ?? (() => claim.addedAt),
      group: options.group,
      get slice() {
        return claim.slice ?? sliceIn()
      }
    })
    const withdraw = (): void => {
      count(-1)
      remove()
    }
    this.#booked = { claim, minShare, withdraw }
  }
}
