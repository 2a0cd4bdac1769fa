/** Metrics, warnings and a hook for idle work. Nothing here costs anything until it is provided or run. */
import type * as Duration from "effect/Duration"
import * as Effect from "effect/Effect"
import * as Layer from "effect/Layer"
import * as Metric from "effect/Metric"
import type * as Scope from "effect/Scope"
import { withoutIdleScheduler } from "./IdleScheduler.ts"
import { type IdleObserver, observeLoop } from "./internal/core/observe.ts"
import { invalid, optionalBoolean, requireFunction, requireOptions } from "./internal/core/options.ts"
import { quote } from "./internal/core/quote.ts"
import { loopFor, ProvidedHost } from "./internal/fiber/hostFor.ts"
import { nonNegativeMillis } from "./internal/fiber/options.ts"
import { schedulerOf } from "./internal/fiber/scheduler.ts"
import { markSlice, watchForFreeze } from "./internal/host/diagnostics.ts"

export type { IdleObserver, Slice } from "./internal/core/observe.ts"

const events = ["onPeriod", "onTask", "onStep", "onSlice", "onPending"] as const

/**
 * Watches all idle, urgent and time-sliced work on the current host, plain callbacks included, until the scope closes.
 *
 * ```ts
 * yield* observe({ onSlice: (slice) => timeline.push(slice) })
 * ```
 */
export const observe = (observer: IdleObserver): Effect.Effect<void, never, Scope.Scope> => {
  if (typeof observer !== "object" || observer === null) throw invalid("observer", "an object", observer)
  for (const event of events) if (observer[event] !== undefined) requireFunction(event, observer[event])
  const attach = Effect.withFiber((fiber) =>
    Effect.succeed(observeLoop(loopFor(schedulerOf(fiber)?.settings, fiber), observer))
  )
  return Effect.asVoid(Effect.acquireRelease(attach, (detach) => Effect.sync(detach)))
}

const millisHistogram = (name: string, description: string, boundaries: Array<number>): Metric.Histogram<number> =>
  Metric.histogram(name, {
    description,
    attributes: { time_unit: "milliseconds" },
    boundaries: [...boundaries, Infinity]
  })

/** The metrics that `layer` publishes. */
export const metrics: {
  readonly pending: Metric.Gauge<number>
  readonly waitTime: Metric.Histogram<number>
  readonly sliceLength: Metric.Histogram<number>
  readonly overdueRuns: Metric.Counter<number>
  readonly overruns: Metric.Counter<number>
  readonly runTime: Metric.Counter<number>
} = /* @__PURE__ */ (() => ({
  pending: Metric.gauge("effect_idle_pending", { description: "Tasks that wait for idle time" }),
  waitTime: millisHistogram("effect_idle_wait_time", "How long tasks waited", [1, 4, 16, 50, 250, 1000, 5000, 30_000]),
  sliceLength: millisHistogram(
    "effect_idle_slice_length",
    "How long slices held the thread",
    [0.25, 0.5, 1, 2, 4, 8, 16, 50, 250]
  ),
  overdueRuns: Metric.counter("effect_idle_overdue_runs", {
    description: "Tasks that ran after their timeout",
    incremental: true
  }),
  overruns: Metric.counter("effect_idle_overruns", {
    description: "Slices that ran over by more than 1 ms",
    incremental: true
  }),
  runTime: Metric.counter("effect_idle_run_time", {
    description: "Milliseconds for which work held the thread, by its group",
    incremental: true
  })
}))()

/** Every slice ends a step late, and a browser's clock may tick only this often. */
const overrunMillis = 1

/** Reading the processor time takes a system call, so it is done only this often. */
const freezeWatchMillis = 50

const remedies =
  "Use IdleJson for JSON, IdleSchema for a Schema, IdleStream.paced for a Stream, forEach for many elements or " +
  "forks, checkpoint in a generator's loop, yieldToIdle in an async loop, IdleArray for an array, or a Worker for " +
  "one long call."

export interface ObservabilityOptions {
  /** A fiber's step that blocks for longer gets a warning: 50 ms by default. `Infinity` also saves timing each step. */
  readonly longStep?: Duration.Input | undefined
  /** The least time between two warnings: 10 seconds by default. */
  readonly warnEvery?: Duration.Input | undefined
  /** Shows slices in the browser's performance panel, on a track named effect-idle, or on their group's own. */
  readonly markSlices?: boolean | undefined
}

/**
 * Publishes `metrics`, and warns of a step that is too long, which is the one fault that a scheduler cannot mend.
 * Provide it once: each instance counts all of its host's work.
 *
 * ```ts
 * program.pipe(Effect.provide(layer({ longStep: "16 millis" })))
 * ```
 */
export const layer = (options?: ObservabilityOptions): Layer.Layer<never> => {
  requireOptions(options)
  const longStep = nonNegativeMillis("longStep", options?.longStep) ?? 50
  const warnEvery = nonNegativeMillis("warnEvery", options?.warnEvery) ?? 10_000
  const markSlices = optionalBoolean("markSlices", options?.markSlices)

  const publish = Effect.withFiber((fiber) => {
    const { context } = fiber
    const { now } = loopFor(undefined, fiber).host
    let warnedAt: number | undefined
    let unreported = 0
    let wasFrozen: ((millis: number) => boolean) | undefined
    let watchedAt = -Infinity
    // A provided host may run on a test's time, which takes no processor time.
    const watchesForFreezes = longStep < Infinity && !fiber.getRef(ProvidedHost)
    const onStep: IdleObserver["onStep"] = ({ duration, group, span }) => {
      if (duration <= longStep || wasFrozen?.(duration)) return
      if (warnedAt !== undefined && now() - warnedAt < warnEvery) return void unreported++
      const where = span === undefined ? "outside any span" : `in ${quote(span)}`
      const whose = group === undefined ? "" : `of the group ${quote(group)} `
      const others = unreported > 0 ? ` (${unreported} more since the last warning)` : ""
      const message = `effect-idle: a step ${whose}${where} blocked for ${Math.round(duration)} ms${others}. ${remedies}`
      warnedAt = now()
      unreported = 0
      Effect.runForkWith(context)(Effect.logWarning(message))
    }
    const runTimes = new Map<string, Metric.Counter<number>>()
    const runTimeOf = (group: string | undefined): Metric.Counter<number> => {
      if (group === undefined) return metrics.runTime
      if (!runTimes.has(group)) runTimes.set(group, Metric.withAttributes(metrics.runTime, { group }))
      return runTimes.get(group)!
    }
    return observe({
      onPending: (count) => metrics.pending.updateUnsafe(count, context),
      onTask: ({ overdue, waited }) => {
        if (watchesForFreezes && now() - watchedAt > freezeWatchMillis) {
          wasFrozen = watchForFreeze()
          watchedAt = now()
        }
        metrics.waitTime.updateUnsafe(waited, context)
        if (overdue) metrics.overdueRuns.updateUnsafe(1, context)
      },
      onSlice: (slice) => {
        runTimeOf(slice.group).updateUnsafe(slice.duration, context)
        metrics.sliceLength.updateUnsafe(slice.duration, context)
        if (slice.duration > slice.budget + overrunMillis) metrics.overruns.updateUnsafe(1, context)
        if (markSlices) markSlice(slice)
      },
      ...(longStep < Infinity && { onStep })
    })
  })
  // A warning must not wait for idle time.
  return Layer.effectDiscard(
    Effect.andThen(
      Effect.addFinalizer(() => Metric.update(metrics.pending, 0)),
      withoutIdleScheduler(publish)
    )
  )
}
