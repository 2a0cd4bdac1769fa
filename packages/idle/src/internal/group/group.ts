/** A group's settings, what it has used, and the work that waits in it. */
import type { LoopHost } from "../core/host.ts"
import { Limit } from "../core/limit.ts"
import type { Loop } from "../core/loop.ts"
import type { IdleGroupStatus, IdleGroupUpdate } from "../fiber/groupTypes.ts"
import { currentHold } from "../fiber/hold.ts"
import type { SteeredQueue } from "../fiber/model.ts"
import { MinShare } from "./minShare.ts"
import { type PermitWait, putPausedWaitersLast, reorder } from "./permits.ts"

/** A task of the group's work, which may be in the loop or be kept out of it. */
export interface GroupTask {
  readonly waitsFor: IdleGroupStatus["waitsFor"]
  /** How many jobs it stands for. A queue counts its own tasks. */
  readonly count: number
  /** Puts it where it belongs, now that one of its groups has changed. */
  place(): void
}

export class Group {
  readonly name: string | undefined
  priority: number | undefined
  isPaused = false
  readonly limit: Limit = new Limit(1)
  readonly share: MinShare = new MinShare()
  readonly tasks: Set<GroupTask> = new Set()
  readonly queues: Set<SteeredQueue> = new Set()
  readonly waits: Set<PermitWait> = new Set()
  #ranMillis = 0
  #host: LoopHost | undefined

  constructor(name: string | undefined) {
    this.name = name
    putPausedWaitersLast()
  }

  /** Its times mean nothing on another host's clock, as when each of several tests has its own. */
  useHost(host: LoopHost): void {
    if (host === this.#host) return
    this.#host = host
    this.limit.restUntil = -Infinity
    this.limit.chargedTo = -Infinity
    this.share.forget()
  }

  setPaused(isPaused: boolean): void {
    if (isPaused === this.isPaused) return
    this.isPaused = isPaused
    this.#moveTasks()
    reorder(this.waits)
    // Its own work may be the caller.
    if (currentHold && !currentHold.urgent && currentHold.job.settings.steering?.isPaused) {
      const { slice } = currentHold.loop
      slice.end = slice.time
      slice.doubt()
    }
  }

  update({ maxShare = this.limit.maxShare, minShare, priority = this.priority }: IdleGroupUpdate): void {
    const { limit } = this
    const movesTasks = priority !== this.priority || maxShare !== limit.maxShare
    // A rest that the old share called for ends.
    if (maxShare !== limit.maxShare) limit.restUntil = -Infinity
    limit.maxShare = maxShare
    this.priority = priority
    if (minShare !== undefined) this.share.set(minShare)
    if (movesTasks) this.#moveTasks()
  }

  #moveTasks(): void {
    for (const task of this.tasks) task.place()
    for (const queue of this.queues) queue.onUpdate()
  }

  charge(loop: Loop, start: number): void {
    this.#ranMillis += loop.host.now() - start
    this.share.charge(loop, start)
  }

  status(): IdleGroupStatus {
    const reasons = new Set<IdleGroupStatus["waitsFor"]>()
    let waiting = 0
    for (const task of this.tasks) {
      waiting += task.count
      reasons.add(task.waitsFor)
    }
    for (const queue of this.queues) waiting += queue.size
    // What is nearest to running speaks for the group.
    const waitsFor = (["idle time", "its share", "resume"] as const).find((reason) => reasons.has(reason)) ?? "nothing"
    const { isPaused: paused, name, priority = 0 } = this
    return { name, priority, paused, waiting, ranMillis: this.#ranMillis, waitsFor }
  }
}
