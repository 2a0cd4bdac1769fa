/** What steering a group gains, and what being in one costs. */
import { minShares, stepKinds, type SwitcherName, switchers, withMinShare } from "../groups.ts"
import { inProcess } from "../inProcess.ts"
import { inTab } from "../inTab.ts"
import { quantity } from "../markdown.ts"
import type { ViewsRun } from "../programs/views.ts"
import { type Derived, ratio, type Suite } from "../suite.ts"
import { everyContender, inMillis, labelled } from "../summaries.ts"
import { saturated, server } from "./servers.ts"

/** Each view takes 400 ms, and the switch comes early in the first. */
const [stepMillis, steps, switchMillis] = [0.1, 4000, 50]

const viewSwitch: Suite<SwitcherName> = {
  rows: switchers,
  columns: { ready: "From the switch until the view is ready, ms", key: "Key delay p95, ms", job: "Both views, ms" },
  targets: [
    { label: "The view's wait against postTask", value: ratio("ready", "postTask with setPriority"), atMost: 1.1 }
  ],
  summary: everyContender(switchers, ["ready", "key"].map(inMillis)),
  setUp: async (onEnd) => {
    const { run, tab } = await inTab("views.ts", "chromium", onEnd)
    const step = Math.round(stepMillis * (await tab.evaluate<number>("fixture.calibrate()")))
    return { measure: (name) => run({ name, step, steps, switchMillis } satisfies ViewsRun, true) }
  }
}

const shareOf =
  (minShare: number): Derived =>
  (of) =>
    of(withMinShare(minShare), "share")

/** The requests that are answered, against those that fit in the part of the thread that the group is not owed. */
const restKept =
  (minShare: number): Derived =>
  (of) =>
    ratio("requests", "no job", withMinShare(minShare))(of) / (1 - minShare)

const minShare = server("node24", {
  ...saturated,
  rows: ["no job", ...minShares.map(withMinShare)],
  targets: minShares.flatMap((share) => [
    {
      label: `Job's share of the thread with ${share}, %`,
      value: shareOf(share),
      atLeast: 80 * share,
      atMost: 120 * share
    },
    { label: `What requests keep of the rest with ${share}`, value: restKept(share), atLeast: 0.9 }
  ]),
  summarise: () => (of) =>
    minShares.map((share) => [
      String(share),
      quantity(shareOf(share)(of), "%"),
      quantity(100 * restKept(share)(of), "%")
    ])
})

const costOf =
  (row: string): Derived =>
  (of) =>
    of(row, "ratio")

const grouped: Suite = {
  rows: stepKinds,
  columns: { alone: "In no group, ms", grouped: "In a group, ms", ratio: "Median ratio of a pair" },
  targets: stepKinds.map((row) => ({ label: `In a group against in none, ${row}`, value: costOf(row), atMost: 1.03 })),
  summary: labelled(
    ...stepKinds.map((row) => [`A job of ${row} in a group, against one in none`, "×", costOf(row)] as const)
  ),
  setUp: inProcess("grouped.ts")
}

export const groupSuites: Record<string, Suite> = { "view-switch": viewSwitch, "min-share": minShare, grouped }
