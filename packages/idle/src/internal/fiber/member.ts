/** Finding a fiber's member and its job, and telling its watchers. */
import type { Loop } from "../core/loop.ts"
import type { AnyFiber } from "../effect/fiber.ts"
import { memberKey } from "../effect/patches.ts"
import { type Optional, optionalService } from "../effect/services.ts"
import type { Job, Member, Pause, Waiter, Watcher } from "./model.ts"

/** Copies of the library read each other's, so another shape needs another key. */
export const CurrentJob: Optional<Job> = /* @__PURE__ */ optionalService("effect-idle/CurrentJob/2")

/** The fiber's member, if it has one. */
export const peek = (fiber: AnyFiber | undefined): Member | undefined =>
  (fiber as { [memberKey]?: Member } | undefined)?.[memberKey]

/** Whether a fiber is part of a job. A job in its context does not say, because contexts get captured. */
export const belongsTo = (member: Member, job: Job): boolean =>
  job.makerId === member.fiber.id ? job.isRunning() : member.bornIn === job

export const addWatcher = (member: Member, watcher: Watcher): void => {
  member.watchers ??= new Set()
  member.watchers.add(watcher)
}

export const notify = (member: Member, child?: Member): void =>
  member.watchers?.forEach((watcher) => watcher(member, child))

export const setPause = (member: Member, pause: Pause | undefined): void => {
  member.pause = pause
  notify(member)
}

export const resumeIfPaused = ({ pause }: Member): void => pause?.waiter.resume(pause)

export const hurryIfPaused = ({ pause }: Member): void => pause?.waiter.hurry(pause)

/** Those that have paused fibers, oldest first. A Cloudflare request's are left out, as it may be abandoned. */
export const allWaiters: Set<Waiter> = new Set()

export const listWaiter = (waiter: Waiter, loop: Loop, change: "add" | "delete"): void => {
  if (!loop.host.perRequest) allWaiters[change](waiter)
  waiter.settings.promotions.onWait?.(waiter, change)
}
