/** Lehmer's generator: the same numbers, between 0 and 1, in every run. */
export const seededRandom = (): (() => number) => {
  let seed = 1
  return () => (seed = (seed * 48271) % 2147483647) / 2147483647
}
