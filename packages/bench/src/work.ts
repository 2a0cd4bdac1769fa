/** The steps in a job that never ends. */
export const endless = 1e9

const state = new Int32Array([1])

/**
 * A fixed amount of arithmetic that no compiler can drop. Each round waits for the last and all values are 32-bit
 * integers, so it takes the same time in every optimising tier, inlined or not.
 */
export const work = (rounds: number): number => {
  // In a page that was reloaded, Firefox's loop takes up to twice as long, from moment to moment, if it names `Math`.
  const { imul } = Math
  let value = state[0]! | 0
  for (let left = rounds | 0; left > 0; left = (left - 1) | 0) {
    value = imul(imul(value | 1, 1664525) ^ left, 22695477)
  }
  state[0] = value
  return value & 1023
}

/** How many rounds of `work` take a millisecond here. A disturbance only slows a try, so the quickest counts. */
export const calibrate = (): number => {
  const rates = Array.from({ length: 21 }, () => {
    const start = performance.now()
    for (let call = 0; call < 100; call++) work(50_000)
    return (100 * 50_000) / (performance.now() - start)
  })
  return Math.max(...rates)
}
