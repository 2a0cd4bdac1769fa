export interface Run {
  readonly latencies: ReadonlyArray<number>
  readonly millis: number
  readonly longestBlock: number
}

/** With fewer requests than this, p95 is one of the two slowest, and a ratio of those is noise. */
const fewestRequests = 40

const percentile = ({ latencies }: Run, share: number): number =>
  latencies.toSorted((a, b) => a - b)[Math.ceil(latencies.length * share) - 1]!

const row = (label: string, cells: ReadonlyArray<string>): string =>
  label.padEnd(16) + cells.map((cell) => cell.padStart(20)).join("")

const comparison = (normal: Run, idle: Run): string =>
  Math.min(normal.latencies.length, idle.latencies.length) < fewestRequests
    ? "The job was too short to compare latencies. Try a few megabytes of files."
    : `p95 on the default scheduler is ${(percentile(normal, 0.95) / percentile(idle, 0.95)).toFixed(1)} times that in idle time.`

export const table = (normal: Run, idle: Run): string => {
  const both = (cell: (run: Run) => string): Array<string> => [cell(normal), cell(idle)]
  const latency = (share: number): Array<string> => both((run) => `${percentile(run, share).toFixed(1)} ms`)
  return [
    row("", ["default scheduler", "withIdleScheduler"]),
    row(
      "requests",
      both((run) => String(run.latencies.length))
    ),
    row("latency p50", latency(0.5)),
    row("latency p95", latency(0.95)),
    row("latency max", latency(1)),
    row(
      "longest block",
      both((run) => `${run.longestBlock.toFixed(1)} ms`)
    ),
    row(
      "indexing time",
      both((run) => `${(run.millis / 1000).toFixed(2)} s`)
    ),
    "",
    comparison(normal, idle)
  ].join("\n")
}

/** Returns a function to call after each of `total` steps. It draws a line of 40 dots. */
export const progress = (label: string, total: number): (() => void) => {
  let done = 0
  let drawn = 0
  process.stdout.write(label.padEnd(20))
  return () => {
    done++
    for (; drawn < Math.floor((40 * done) / total); drawn++) process.stdout.write(".")
    if (done === total) process.stdout.write("\n")
  }
}
