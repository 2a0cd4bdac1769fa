/** A stretch of time, on the clock of `performance.now`. */
export interface Span {
  readonly start: number
  readonly end: number
}

/**
 * Runs a job beside the fastest timer that the host allows, and gives the spans between its ticks. The longest is the
 * longest block, whoever caused it, plus at most the timer's own period.
 */
export const gapsDuring = async (job: () => unknown): Promise<Array<Span>> => {
  const gaps: Array<Span> = []
  let start = performance.now()
  const tick = (): void => void gaps.push({ start, end: (start = performance.now()) })
  const timer = setInterval(tick, 1)
  try {
    await job()
  } finally {
    clearInterval(timer)
  }
  tick()
  return gaps
}

export const lengthOf = ({ end, start }: Span): number => end - start
