/**
 * Pauses, resumes and steers idle work while it runs, and tells what it has used.
 *
 * ```ts
 * const search = IdleGroup.makeUnsafe({ name: "search", priority: 1 })
 * Effect.runFork(buildIndex.pipe(withIdleScheduler({ group: search })))
 * tab.onclick = () => search.updateUnsafe({ priority: -1 })
 * ```
 */
import * as Effect from "effect/Effect"
import { invalid, optionalNumber, requireOptions } from "./internal/core/options.ts"
import type { IdleGroup, IdleGroupOptions, IdleGroupUpdate } from "./internal/fiber/groupTypes.ts"
import { checkOptions, type Join, joinKey } from "./internal/fiber/options.ts"
import { Group } from "./internal/group/group.ts"
import { join } from "./internal/group/membership.ts"

export type { IdleGroup, IdleGroupOptions, IdleGroupStatus, IdleGroupUpdate } from "./internal/fiber/groupTypes.ts"

const requireRoom = (minShare = 0, maxShare = 1): void => {
  if (minShare > maxShare) throw invalid("minShare", `at most the group's maxShare of ${maxShare}`, minShare)
}

const checkUpdate = (update: IdleGroupUpdate): IdleGroupUpdate => {
  if (typeof update !== "object" || update === null) throw invalid("update", "an object", update)
  const { maxShare, priority } = checkOptions({ maxShare: update.maxShare, priority: update.priority })
  const minShare = optionalNumber("minShare", update.minShare, "from 0 to 1", (share) => share >= 0 && share <= 1)
  requireRoom(minShare, maxShare)
  return { priority, minShare, maxShare }
}

const checkGroupOptions = (options: IdleGroupOptions = {}): IdleGroupOptions => {
  requireOptions(options)
  const { name } = options
  if (name !== undefined && typeof name !== "string") throw invalid("name", "a string", name)
  return { name, ...checkUpdate(options) }
}

/** `make` for a module's top level or an event handler. */
export const makeUnsafe = (options?: IdleGroupOptions): IdleGroup => {
  const checked = checkGroupOptions(options)
  const group = new Group(checked.name)
  group.update(checked)

  const pauseUnsafe = (): void => group.setPaused(true)
  const resumeUnsafe = (): void => group.setPaused(false)
  const statusUnsafe: IdleGroup["statusUnsafe"] = () => group.status()
  const apply = (update: IdleGroupUpdate): void => {
    requireRoom(update.minShare ?? group.share.minShare, update.maxShare ?? group.limit.maxShare)
    group.update(update)
  }
  const handle: IdleGroup = {
    pause: Effect.sync(pauseUnsafe),
    pauseUnsafe,
    resume: Effect.sync(resumeUnsafe),
    resumeUnsafe,
    update: (update) => {
      const changes = checkUpdate(update)
      return Effect.sync(() => apply(changes))
    },
    updateUnsafe: (update) => apply(checkUpdate(update)),
    status: Effect.sync(statusUnsafe),
    statusUnsafe
  }
  const joinGroup: Join = (settings, own) => join(group, settings, own)
  return Object.assign(handle, { [joinKey]: joinGroup })
}

/** Makes a group. It needs no scope. Work that starts inside a group's work is in the group too. */
export const make = (options?: IdleGroupOptions): Effect.Effect<IdleGroup> => {
  const checked = checkGroupOptions(options)
  return Effect.sync(() => makeUnsafe(checked))
}
