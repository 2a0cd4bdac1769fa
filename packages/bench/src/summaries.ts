/** The kinds of table in docs/performance.md. Which peer is shown, and what is bold, follows from the results. */
import { quantity } from "./markdown.ts"
import type { Derived, Lookup, Summary } from "./suite.ts"

export interface Metric {
  readonly figure: string
  readonly unit: string
  /** Whether more is better. */
  readonly isRate?: boolean
  /** What the figure is divided by. */
  readonly over?: Derived
}

export const inMillis = (figure: string): Metric => ({ figure, unit: " ms" })

export const jobAgainstBlocking: Metric = { figure: "job", unit: "×", over: (of) => of("blocking loop", "job") }

/** Rounds of one contender differ by about this much, so a smaller lead is not a win. */
const leastLead = 1.02

/** A foreground is usable if it keeps this share of its rate, or waits no more than this much longer. */
const [usableShare, usableMillis] = [0.8, 25]

const isPeer = (row: string): boolean => !/^(no job|blocking|effect-idle)/.test(row)

/** Lower is better. */
const cost = (of: Lookup, row: string, { figure, isRate }: Metric): number =>
  isRate ? 1 / of(row, figure) : of(row, figure)

/** A row's value, in bold if it is a peer's and beats effect-idle's. */
const valueOf = (of: Lookup, row: string, metric: Metric): string => {
  const text = quantity(of(row, metric.figure) / (metric.over?.(of) ?? 1), metric.unit)
  return isPeer(row) && leastLead * cost(of, row, metric) < cost(of, "effect-idle", metric) ? `**${text}**` : text
}

const best = (of: Lookup, rows: ReadonlyArray<string>, metric: Metric): string | undefined =>
  rows
    .filter((row) => !Number.isNaN(of(row, metric.figure)))
    .toSorted((a, b) => cost(of, a, metric) - cost(of, b, metric))[0]

const isUsable = (of: Lookup, row: string, { figure, isRate }: Metric): boolean =>
  isRate
    ? of(row, figure) >= usableShare * of("no job", figure)
    : of(row, figure) <= of("no job", figure) + usableMillis

/**
 * One line: no job, effect-idle, the peer with the best foreground, and the usable peer with the best job. With no
 * foreground, it has only effect-idle and the peer with the best job.
 */
export const besideBestPeers =
  (title: string, rows: ReadonlyArray<string>, job: Metric, foreground?: Metric): Summary =>
  (of) => {
    const values = (row: string): string =>
      [foreground && valueOf(of, row, foreground), valueOf(of, row, job)].filter(Boolean).join(", ")
    const named = (row: string | undefined): string => (row ? `${row}: ${values(row)}` : "none")
    const peers = rows.filter(isPeer)
    if (!foreground) return [[title, values("effect-idle"), named(best(of, peers, job))]]
    const usable = peers.filter((row) => isUsable(of, row, foreground))
    return [
      [
        title,
        valueOf(of, "no job", foreground),
        values("effect-idle"),
        named(best(of, peers, foreground)),
        named(best(of, usable, job))
      ]
    ]
  }

/** A line for each contender. */
export const everyContender =
  (rows: ReadonlyArray<string>, metrics: ReadonlyArray<Metric>): Summary =>
  (of) =>
    rows.map((row) => [row, ...metrics.map((metric) => valueOf(of, row, metric))])

/** Adds a first column, for a table that holds several cases. */
export const titled =
  (title: string, summary: Summary): Summary =>
  (of) =>
    summary(of).map((cells, index) => [index === 0 ? title : "", ...cells])

/** The contenders in the opening table's columns: no job, plain Effect, a yield by hand and effect-idle. */
type Compared = readonly [noJob: string, plain: string, byHand: string, idle: string]

/** A line of the opening table for each label. A contender that has no such figure gets a dash. */
export const atAGlance =
  (rows: Compared, ...lines: ReadonlyArray<readonly [label: string, metric: Metric]>): Summary =>
  (of) =>
    lines.map(([label, metric]) => [label, ...rows.map((row) => valueOf(of, row, metric) || "–")])

/** A line for each label, with its values in one unit. */
export const labelled =
  (...lines: ReadonlyArray<readonly [label: string, unit: string, ...values: Array<Derived>]>): Summary =>
  (of) =>
    lines.map(([label, unit, ...values]) => [
      label,
      values
        .map((value) => quantity(value(of), unit))
        .filter(Boolean)
        .join("; ")
    ])
