import { median } from "./stats.ts"

export type Figures = Readonly<Record<string, number>>

/** The median of a row's figure, or `NaN` if it was not measured. */
export type Lookup = (row: string, figure: string) => number

/** A value that is worked out from one run's medians. */
export type Derived = (of: Lookup) => number

/** A derived value and its limits. Only the long form shows it. */
export interface Target {
  readonly label: string
  readonly value: Derived
  readonly atMost?: number
  readonly atLeast?: number
}

/** A suite's lines in docs/performance.md: the cells that come before its name. */
export type Summary = (of: Lookup) => ReadonlyArray<ReadonlyArray<string>>

/** Takes a function to call when the suite ends. */
export type OnEnd = (stop: () => unknown) => void

export interface Suite<Row extends string = string> {
  readonly rows: ReadonlyArray<Row>
  /** The heading of each figure. */
  readonly columns: Readonly<Record<string, string>>
  readonly rounds?: number
  readonly targets?: ReadonlyArray<Target>
  readonly summary: Summary
  /** Its lines in the small table that opens the page, if it has any. */
  readonly headline?: Summary
  /** Starts what the rows share. Gives the function that measures a row once. */
  setUp(onEnd: OnEnd): Promise<{ measure(row: Row): Promise<Figures> }>
}

/** The fewest with which a median sets aside one disturbed round. */
export const defaultRounds = 3

/** Each row's figures, round by round. */
export type Samples = Readonly<Record<string, ReadonlyArray<Figures>>>

export const valuesOf = (samples: Samples, row: string, figure: string): Array<number> =>
  samples[row]?.map((figures) => figures[figure]!).filter(Number.isFinite) ?? []

export const medians =
  (samples: Samples): Lookup =>
  (row, figure) =>
    median(valuesOf(samples, row, figure))

/** A row's figure over that of the row `base`. */
export const ratio =
  (figure: string, base: string, row = "effect-idle"): Derived =>
  (of) =>
    of(row, figure) / of(base, figure)
