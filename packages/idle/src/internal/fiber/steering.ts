/** The way from some work to the loop. Its limits may keep a task out, and a group or time slicing may steer it. */
import type { LoopHost } from "../core/host.ts"
import { addWithin } from "../core/limit.ts"
import type { Loop } from "../core/loop.ts"
import type { TaskOptions } from "../core/tasks.ts"
import type { Settings } from "./job.ts"

/** A queue, as a group sees it. */
export interface SteeredQueue {
  /** How many tasks have not started. */
  readonly size: number
  /** Is told when the group has been paused, resumed or updated. */
  onUpdate(): void
}

/** Has a say in when some work's tasks run, as a group has. */
export interface Steering {
  /** The name that observers see. */
  readonly name?: string | undefined
  readonly isPaused?: boolean
  /** That of time-sliced work, which needs no idle time. It is used whatever host the fibers were given. */
  readonly host?: LoopHost
  /** Call it when a queue gets its first task, and the result when none is left. */
  readonly addQueue?: (queue: SteeredQueue) => () => void
  /** Takes the place of `addWithin`. */
  readonly add: (loop: Loop, options: TaskOptions, settings: Settings) => () => void
  /** The work has held the thread since `start`. */
  readonly charge: (loop: Loop, start: number, hasMore: boolean) => void
}

/** It is set when some work is first steered, so a program in which none is pays for none of this. */
export let steeringOf: ((settings: Settings | undefined) => Steering | undefined) | undefined

/** The same settings, with this steering. */
export const steered = (settings: Settings, steering: Steering): Settings => {
  steeringOf ??= (each) => each?.steering
  return { ...settings, steering }
}

export const isTimeSliced = (settings: Settings): boolean => !!steeringOf?.(settings)?.host

/** Adds a task for work with these settings to the loop. Returns how to withdraw it. */
export const addTask = (settings: Settings, loop: Loop, options: TaskOptions): (() => void) =>
  steeringOf?.(settings)?.add(loop, options, settings) ?? addWithin(loop, options, settings.limits)

/** Counts the time since `start` as used by work with these settings. */
export const charge = (settings: Settings, loop: Loop, start: number, hasMore: boolean): void => {
  for (const limit of settings.limits) limit.charge(loop.host, start)
  steeringOf?.(settings)?.charge(loop, start, hasMore)
}
