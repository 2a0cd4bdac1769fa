/** Work is in the group that it was given, and in each that the work around it is in. This steers its tasks by them all. */
import { addWithin } from "../core/limit.ts"
import type { Loop } from "../core/loop.ts"
import type { TaskOptions } from "../core/tasks.ts"
import type { Settings, SteeredQueue } from "../fiber/model.ts"
import type { CheckedOptions } from "../fiber/options.ts"
import { steered } from "../fiber/steering.ts"
import type { Group, GroupTask } from "./group.ts"
import type { PermitWait, WithWaits } from "./permits.ts"

class Membership implements WithWaits {
  readonly name: string | undefined
  /** Each once, however often it was joined. */
  readonly groups: ReadonlyArray<Group>

  constructor(group: Group, outer: Membership | undefined) {
    this.name = group.name ?? outer?.name
    this.groups = [...new Set([group, ...(outer?.groups ?? [])])]
  }

  get isPaused(): boolean {
    return this.groups.some((group) => group.isPaused)
  }

  add(loop: Loop, options: TaskOptions, settings: Settings): () => void {
    const task = new SteeredTask(this, settings, loop, { ...options, group: this.name })
    return () => task.end()
  }

  addQueue(queue: SteeredQueue): () => void {
    for (const { queues } of this.groups) queues.add(queue)
    return () => {
      for (const { queues } of this.groups) queues.delete(queue)
    }
  }

  addWait(wait: PermitWait): () => void {
    for (const { waits } of this.groups) waits.add(wait)
    return () => {
      for (const { waits } of this.groups) waits.delete(wait)
    }
  }

  charge(loop: Loop, start: number): void {
    for (const group of this.groups) group.charge(loop, start)
  }
}

let arrivals = 0

class SteeredTask implements GroupTask {
  waitsFor: GroupTask["waitsFor"] = "nothing"
  readonly count: number
  readonly #membership: Membership
  readonly #settings: Settings
  readonly #loop: Loop
  readonly #options: TaskOptions
  #dueAt: number
  #pausedAt: number | undefined
  #withdraw: (() => void) | undefined
  /** How to take back its claim on each group's `minShare`. */
  #claims: Array<() => void> = []

  constructor(membership: Membership, settings: Settings, loop: Loop, options: TaskOptions) {
    this.count = options.isTicket ? 0 : 1
    this.#membership = membership
    this.#settings = settings
    this.#loop = loop
    this.#options = options
    this.#dueAt = options.dueAt
    for (const group of membership.groups) {
      group.useHost(loop.host)
      group.tasks.add(this)
    }
    this.place()
  }

  place(): void {
    const loop = this.#loop
    const time = loop.host.now()
    this.#leave()
    // A pause does not count towards the timeout.
    this.#dueAt += time - (this.#pausedAt ?? time)
    this.#pausedAt = this.#membership.isPaused ? time : undefined
    if (this.#pausedAt !== undefined) {
      this.waitsFor = "resume"
      return
    }
    const priority = this.#settings.groupPriority?.() ?? this.#options.priority
    const options = { ...this.#options, priority, dueAt: this.#dueAt, run: this.#run }
    this.waitsFor = "its share"
    this.#withdraw = addWithin({ host: loop.host, add: this.#enter }, options, this.#settings.limits)
  }

  end(): void {
    this.#leave()
    for (const { tasks } of this.#membership.groups) tasks.delete(this)
  }

  readonly #run = (overdue = false): void => {
    this.end()
    this.#options.run(overdue)
  }

  /** Its limits let it into the loop. When its turn comes, one of them may send it out again to rest. */
  readonly #enter = (options: TaskOptions): (() => void) => {
    const run = (overdue: boolean): void => {
      this.waitsFor = "its share"
      this.#dropClaims()
      options.run(overdue)
    }
    const withdraw = this.#loop.add({ ...options, run })
    this.waitsFor = "idle time"
    this.#claim(options)
    return withdraw
  }

  /** A share comes without a period, so a task that needs one has no claim on it. */
  #claim(options: TaskOptions): void {
    const loop = this.#loop
    const { priority, terms } = options
    if (terms?.fits?.(0) === false) return
    // A limit may have begun to rest since.
    const run = (): void =>
      this.#settings.limits.some((limit) => limit.restLeft(loop.host) > 0) ? this.place() : this.#run()
    const claim = {
      loop,
      options,
      run,
      priority,
      slice: this.#settings.slice,
      addedAt: loop.host.now(),
      arrival: arrivals++,
      orderSlot: -1
    }
    this.#claims = this.#membership.groups.map(({ share }) => share.add({ ...claim }))
  }

  #dropClaims(): void {
    for (const drop of this.#claims.splice(0)) drop()
  }

  #leave(): void {
    this.#dropClaims()
    this.#withdraw?.()
    this.#withdraw = undefined
  }
}

/** The settings of the same work, in one more group. */
export const join = (group: Group, settings: Settings, options: CheckedOptions): Settings => {
  const limits = [...new Set([group.limit, ...settings.limits])]
  const groupPriority = options.priority === undefined ? () => group.priority ?? settings.groupPriority?.() : undefined
  // Idle work is steered by nothing else.
  return steered(
    { ...settings, limits, groupPriority },
    new Membership(group, settings.steering as Membership | undefined)
  )
}
