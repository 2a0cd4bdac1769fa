/** The way from some work to the loop. Its limits may keep a task out, and a group or time slicing may steer it. */
import { addWithin } from "../core/limit.ts"
import type { Loop } from "../core/loop.ts"
import type { TaskOptions } from "../core/tasks.ts"
import type { Settings, Steering } from "./model.ts"

/** It is set when some work is first steered, so a program in which none is pays for none of this. */
export let steeringOf: ((settings: Settings | undefined) => Steering | undefined) | undefined

/** The same settings, with this steering. */
export const steered = (settings: Settings, steering: Steering): Settings => {
  steeringOf ??= (each) => each?.steering
  return { ...settings, steering }
}

/** Adds a task for work with these settings to the loop. Returns how to withdraw it. */
export const addTask = (settings: Settings, loop: Loop, options: TaskOptions): (() => void) =>
  steeringOf?.(settings)?.add(loop, options, settings) ?? addWithin(loop, options, settings.limits)

/** Counts the time since `start` as used by work with these settings. */
export const charge = (settings: Settings, loop: Loop, start: number, hasMore: boolean): void => {
  for (const limit of settings.limits) limit.charge(loop.host, start)
  steeringOf?.(settings)?.charge(loop, start, hasMore)
}
