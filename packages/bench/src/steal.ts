/** Steal time: how long a virtual machine's cores were ready to run while its host ran something else. */
import { existsSync, readFileSync } from "node:fs"

const file = "/proc/stat"

/** Its first line counts ticks: user, nice, system, idle, iowait, irq, softirq, steal. Later columns repeat some of those. */
const ticksIn = (stat: string): { readonly all: number; readonly stolen: number } => {
  const ticks = stat.split("\n", 1)[0]!.split(/ +/).slice(1, 9).map(Number)
  return { all: ticks.reduce((sum, count) => sum + count, 0), stolen: ticks[7] ?? 0 }
}

const readStat = (): string => (existsSync(file) ? readFileSync(file, "utf8") : "")

/** Starts a watch. Its function gives the share of the cores' time that was stolen since, or 0 if the system does not tell. */
export const watchSteal = (read = readStat): (() => number) => {
  const before = ticksIn(read())
  return () => {
    const after = ticksIn(read())
    return after.all > before.all ? (after.stolen - before.stolen) / (after.all - before.all) : 0
  }
}
