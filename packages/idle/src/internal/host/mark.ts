/** Shows a slice in the performance panel. A recording keeps it, so it is cleared at once and no buffer grows. */
export const markSlice = (start: number, duration: number, overdue: boolean): void => {
  const name = overdue ? "effect-idle overdue slice" : "effect-idle slice"
  const devtools = { dataType: "track-entry", track: "effect-idle", color: overdue ? "error" : "primary" }
  performance.measure?.(name, { start, duration, detail: { devtools } })
  performance.clearMeasures?.(name)
}
