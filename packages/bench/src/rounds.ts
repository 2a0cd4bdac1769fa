import { watchSteal } from "./steal.ts"
import type { Figures, Samples, Suite } from "./suite.ts"

/** Beyond this share of stolen time, a round says more about the machine than about the contenders. */
const mostSteal = 0.03

/** The share of the time that was stolen in each round that counts, and in each that was set aside. */
export interface Steal {
  readonly kept: ReadonlyArray<number>
  readonly dropped: ReadonlyArray<number>
}

interface Round {
  readonly figures: ReadonlyMap<string, Figures>
  readonly steal: number
}

/**
 * Measures every row once in each round, starting one row later each time, so that drift favours none. A round with too
 * much steal time is repeated, and the calmer of the two counts. There are at most as many repeats as rounds.
 */
export const runSuite = async (
  suite: Pick<Suite, "setUp">,
  rows: ReadonlyArray<string>,
  rounds: number,
  watch: () => () => number = watchSteal
): Promise<{ readonly samples: Samples; readonly steal: Steal }> => {
  const kept: Array<Round> = []
  const dropped: Array<number> = []
  const stops: Array<() => unknown> = []
  try {
    const session = await suite.setUp((stop) => stops.unshift(stop))
    const measureRound = async (): Promise<Round> => {
      const stolen = watch()
      const figures = new Map<string, Figures>()
      for (const index of rows.keys()) {
        const row = rows[(index + kept.length) % rows.length]!
        figures.set(row, await session.measure(row))
      }
      return { figures, steal: stolen() }
    }
    while (kept.length < rounds) {
      let round = await measureRound()
      while (round.steal > mostSteal && dropped.length < rounds) {
        const repeat = await measureRound()
        dropped.push(Math.max(round.steal, repeat.steal))
        if (repeat.steal < round.steal) round = repeat
      }
      kept.push(round)
    }
  } finally {
    for (const stop of stops) await stop()
  }
  return {
    samples: Object.fromEntries(rows.map((row) => [row, kept.map(({ figures }) => figures.get(row)!)])),
    steal: { kept: kept.map(({ steal }) => steal), dropped }
  }
}

const percent = (share: number): string => `${(100 * share).toFixed(1)}%`

export const isDisturbed = ({ kept }: Steal): boolean => Math.max(...kept) > mostSteal

export const describeSteal = (steal: Steal): string => {
  const { dropped, kept } = steal
  const sentences = [`Steal time was at most ${percent(Math.max(...kept))} in the rounds that count.`]
  if (dropped.length > 0) sentences.push(`Rounds with ${dropped.map(percent).join(", ")} were repeated.`)
  if (isDisturbed(steal)) sentences.push("**The repeats ran out: measure this suite again.**")
  return sentences.join(" ")
}
