import type * as Context from "effect/Context"
import type * as Duration from "effect/Duration"
import * as Effect from "effect/Effect"
import * as Layer from "effect/Layer"
import { Scheduler } from "effect/Scheduler"
import type * as Scope from "effect/Scope"
import { maxPeriodMillis } from "./internal/core/deadline.ts"
import { invalid } from "./internal/core/options.ts"
import { reachingAtoms } from "./internal/fiber/atoms.ts"
import { checkOptions, type IdleOptions, optionalMillis } from "./internal/fiber/options.ts"
import { dispose, promote } from "./internal/fiber/promotion.ts"
import { contextFor, JobSchedulerImpl, schedulerOf } from "./internal/fiber/scheduler.ts"
import {
  defaultSettings,
  ownSettingsFor,
  promotable,
  renewDefaults,
  runIdle,
  WithoutIdle
} from "./internal/fiber/settings.ts"

export type { IdleOptions } from "./internal/fiber/options.ts"

/** An Effect scheduler that runs fibers in idle time only. */
export interface IdleScheduler extends Scheduler {
  /** Ends all waits for idle time. Its fibers carry on at normal priority. */
  dispose(): void
}

export interface IdleSchedulerOptions {
  /** How long work waits for idle time before it is overdue: 1 second by default, or on a server 2 ms once it has begun. */
  readonly timeout?: Duration.Input | undefined
  /** The most of the thread that all its work uses together, above 0 and at most 1. There is no limit by default. */
  readonly maxShare?: number | undefined
  /** A group from `effect-idle/IdleGroup` that all its work is in. */
  readonly group?: IdleOptions["group"]
  /** How long work holds the thread at a time, at most 50 ms. The default is the host's. */
  readonly slice?: Duration.Input | undefined
}

class DefaultScheduler extends JobSchedulerImpl {
  dispose(): void {
    const { base, promotions } = renewDefaults()
    this.settings = defaultSettings()
    dispose(promotions, base)
  }
}

/** The shared scheduler. Unlike others, it still takes new idle work after `dispose`. */
export const defaultIdleScheduler: IdleScheduler = /* @__PURE__ */ (() => new DefaultScheduler(defaultSettings()))()

/**
 * Makes a scheduler that is disposed with the scope.
 *
 * ```ts
 * const scheduler = yield* makeIdleScheduler({ slice: "2 millis" })
 * Effect.runFork(job, { scheduler })
 * ```
 */
export const makeIdleScheduler = (options?: IdleSchedulerOptions): Effect.Effect<IdleScheduler, never, Scope.Scope> => {
  const { join, maxShare, timeout } = checkOptions(options)
  const slice = optionalMillis("slice", options?.slice)
  if (slice !== undefined && !(slice > 0 && slice <= maxPeriodMillis)) {
    throw invalid("slice", "above 0 and at most 50 ms", options?.slice)
  }
  return Effect.acquireRelease(
    Effect.withFiber((fiber) => {
      const outer = ownSettingsFor(fiber, { join, maxShare, timeout })
      const [scheduler, promotion] = promotable({ ...outer, slice: slice ?? outer.slice })
      const disposeOwn = (): void => {
        promote(promotion, outer.base)
        promotion.end(true)
      }
      return Effect.succeed(Object.assign(scheduler, { dispose: disposeOwn }))
    }),
    (scheduler) => Effect.sync(scheduler.dispose)
  )
}

/**
 * Runs an effect, and the fibers that it forks, in idle time.
 *
 * One synchronous step cannot be split, so keep each short. There is no two-argument form, because `Effect.fn` and
 * `Array.map` pass extra arguments.
 *
 * ```ts
 * job.pipe(withIdleScheduler)
 * job.pipe(withIdleScheduler({ priority: 1, timeout: "5 seconds" }))
 * ```
 */
export const withIdleScheduler: <
  Arg extends Effect.Effect<unknown, unknown, unknown> | IdleOptions | undefined = undefined
>(
  selfOrOptions?: Arg
  // One signature, because `pipe` cannot infer through generic overloads.
) => [Arg] extends [Effect.Effect<infer A, infer E, infer R>]
  ? Effect.Effect<A, E, R>
  : <A, E, R>(self: Effect.Effect<A, E, R>) => Effect.Effect<A, E, R> = (first): never => {
  if (Effect.isEffect(first)) return runIdle(first, {}) as never
  const options = checkOptions(first as IdleOptions | undefined)
  return ((self: Effect.Effect<unknown>) => runIdle(self, options)) as never
}

/**
 * Runs a section of idle work at normal priority. Use it around a lock that normal work also takes, so that the lock
 * is never held while waiting for idle time.
 *
 * ```ts
 * semaphore.withPermit(commit).pipe(withoutIdleScheduler)
 * ```
 */
export const withoutIdleScheduler = <A, E, R>(self: Effect.Effect<A, E, R>): Effect.Effect<A, E, R> =>
  Effect.withFiber((fiber) => {
    const settings = schedulerOf(fiber)?.settings
    const section = Effect.provideService(self, WithoutIdle, true)
    if (settings === undefined) return section
    const normal = settings.promotions.scheduler ?? settings.base
    return Effect.updateContext(section, () => contextFor(fiber, undefined, normal) as Context.Context<R>)
  })

/** Runs everything that it is provided to on `defaultIdleScheduler`. */
export const setIdleScheduler: Layer.Layer<never> = /* @__PURE__ */ reachingAtoms(
  /* @__PURE__ */ Layer.succeed(Scheduler, defaultIdleScheduler)
)

/**
 * Runs everything that it is provided to on a scheduler of its own, which is disposed with the Layer.
 *
 * In `Atom.runtime`, it reaches the atoms through a `Supervisor`. Join it to a `Supervisor.layer` with
 * `Layer.provideMerge`, because `Layer.merge` keeps only one of the two.
 *
 * ```ts
 * job.pipe(Effect.provide(layer({ timeout: "10 seconds" })))
 * ```
 */
export const layer = (options?: IdleSchedulerOptions): Layer.Layer<never> =>
  reachingAtoms(Layer.effect(Scheduler, makeIdleScheduler(options)))
