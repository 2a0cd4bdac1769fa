import { bytesAddedTo, measureBundle } from "@effect-idle/harness/size"
import type { Derived, Suite } from "../suite.ts"
import { labelled } from "../summaries.ts"

const callback = async (names: string): Promise<number> =>
  (await measureBundle(`export ${names} from "effect-idle/callback"`)).bytes

const bundles = {
  "withIdleScheduler, in a program that sleeps and provides a service": () => bytesAddedTo("usual"),
  "withIdleScheduler, in one with neither Duration nor Context": () => bytesAddedTo("bare"),
  "all of callback": () => callback("*"),
  "callback's IdleQueue": () => callback("{ IdleQueue }")
}

type Bundle = keyof typeof bundles

const rows = Object.keys(bundles) as Array<Bundle>

const [usual, bare, wholeCallback, queueAlone] = rows.map(
  (row): Derived =>
    (of) =>
      of(row, "bytes") / 1000
) as [Derived, Derived, Derived, Derived]

export const size: Suite<Bundle> = {
  rows,
  columns: { bytes: "Bytes" },
  rounds: 1,
  targets: [
    { label: "withIdleScheduler, kB", value: usual, atMost: 7.5 },
    { label: "All of callback, kB", value: wholeCallback, atMost: 6 }
  ],
  summary: labelled(
    ["`withIdleScheduler`, added to a program that uses `Duration` and `Context`", " kB", usual],
    ["The same in a program that uses neither", " kB", bare],
    ["All of `effect-idle/callback`", " kB", wholeCallback],
    ["Its `IdleQueue` alone", " kB", queueAlone]
  ),
  setUp: async () => ({ measure: async (row) => ({ bytes: await bundles[row]() }) })
}
