let state = 1

/** A fixed amount of arithmetic that no compiler can drop. */
export const work = (rounds: number): number => {
  let value = state
  for (let round = 0; round < rounds; round++) value = (Math.imul(value, 1664525) + 1013904223) ^ (value >>> 15)
  return (state = value)
}

/** How many rounds of `work` take a millisecond here. */
export const calibrate = (): number => {
  const rates = Array.from({ length: 7 }, () => {
    const start = performance.now()
    for (let call = 0; call < 300; call++) work(50_000)
    return (300 * 50_000) / (performance.now() - start)
  })
  return rates.sort((a, b) => a - b)[3]!
}
