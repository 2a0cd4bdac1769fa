import { median } from "./stats.ts"

export type Figures = Readonly<Record<string, number>>

/** The median of a row's figure. */
export type Lookup = (row: string, figure: string) => number

/** A ratio within one run, and its limits. */
export interface Target {
  readonly label: string
  readonly value: (of: Lookup) => number
  readonly atMost?: number
  readonly atLeast?: number
}

export interface Suite<Row extends string = string> {
  readonly rows: ReadonlyArray<Row>
  /** The heading of each figure. */
  readonly columns: Readonly<Record<string, string>>
  readonly rounds: number
  readonly targets?: ReadonlyArray<Target>
  /** Starts what the rows share, which `onEnd` is told how to stop. Gives the function that measures a row once. */
  setUp(onEnd: (stop: () => unknown) => void): Promise<{ measure(row: Row): Promise<Figures> }>
}

/** Each round's value of a row's figure. */
export type Results = (row: string, figure: string) => Array<number>

export const medians =
  (results: Results): Lookup =>
  (row, figure) =>
    median(results(row, figure))

/** Measures every row once in each round, starting one row later each time, so that drift favours none. */
export const runSuite = async (suite: Suite, rows: ReadonlyArray<string>, rounds: number): Promise<Results> => {
  const samples = new Map(rows.map((row) => [row, [] as Array<Figures>]))
  const stops: Array<() => unknown> = []
  try {
    const session = await suite.setUp((stop) => stops.unshift(stop))
    for (let round = 0; round < rounds; round++) {
      for (const index of rows.keys()) {
        const row = rows[(index + round) % rows.length]!
        samples.get(row)!.push(await session.measure(row))
      }
    }
  } finally {
    for (const stop of stops) await stop()
  }
  return (row, figure) =>
    samples
      .get(row)
      ?.map((figures) => figures[figure]!)
      .filter(Number.isFinite) ?? []
}
