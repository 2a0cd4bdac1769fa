import * as Effect from "effect/Effect"

/** Waits until the page has been drawn, so that it shows what is about to run before that can freeze it. */
export const painted: Effect.Effect<void> = Effect.callback<void>((resume) => {
  const frame = requestAnimationFrame(() => resume(Effect.void))
  return Effect.sync(() => cancelAnimationFrame(frame))
}).pipe(Effect.andThen(Effect.sleep(1)))

export interface Timing {
  readonly totalMillis: number
  /** The longest time between two frames, which includes garbage collection. */
  readonly freezeMillis: number
}

/** Runs a job, and gives its result with what a visitor felt of it. */
export const timed = <A, E>(job: Effect.Effect<A, E>): Effect.Effect<readonly [A, Timing], E> =>
  Effect.gen(function* () {
    let last = Infinity
    let freezeMillis = 0
    const onFrame = (): void => {
      frame = requestAnimationFrame(onFrame)
      const now = performance.now()
      freezeMillis = Math.max(freezeMillis, now - last)
      last = now
    }
    // A hidden tab draws no frames, and is not frozen.
    const onVisibility = (): void => void (last = Infinity)
    let frame = requestAnimationFrame(onFrame)
    document.addEventListener("visibilitychange", onVisibility)
    yield* Effect.addFinalizer(() =>
      Effect.sync(() => {
        cancelAnimationFrame(frame)
        document.removeEventListener("visibilitychange", onVisibility)
      })
    )
    yield* painted
    const start = performance.now()
    const result = yield* job
    const totalMillis = performance.now() - start
    yield* painted
    return [result, { totalMillis, freezeMillis }] as const
  }).pipe(Effect.scoped)
