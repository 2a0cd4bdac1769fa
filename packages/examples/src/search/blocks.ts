import * as Effect from "effect/Effect"

/** Runs a job, and gives its time and the longest that a 1 ms timer had to wait meanwhile, garbage collection included. */
export const watchBlocks = Effect.fnUntraced(function* <E>(job: Effect.Effect<void, E>) {
  const start = performance.now()
  let last = start
  let longestBlock = 0
  const tick = (): void => {
    const now = performance.now()
    longestBlock = Math.max(longestBlock, now - last)
    last = now
  }
  const timer = setInterval(tick, 1)
  yield* Effect.ensuring(
    job,
    Effect.sync(() => clearInterval(timer))
  )
  // The job's last block has had no tick after it.
  tick()
  return { millis: last - start, longestBlock }
})
