import { type BrowserName, openTab, type Tab } from "@effect-idle/harness/browsers"
import { serve } from "@effect-idle/harness/site"
import { setTimeout } from "node:timers/promises"
import { quantile } from "./stats.ts"
import type { Figures, OnEnd } from "./suite.ts"

/** It shares no factor with a frame or a period, so key presses land all over them. */
const keyMillis = 37

export interface OpenPage {
  readonly tab: Tab
  /** Loads the page afresh, calls its `run`, and gives the figures that it posts. Keys may be pressed meanwhile. */
  readonly run: (argument: object, pressesKeys: boolean) => Promise<Figures>
}

/** Opens a file of `programs/` in a browser for as long as the suite runs. */
export const inTab = async (file: string, browser: BrowserName, onEnd: OnEnd): Promise<OpenPage> => {
  const site = await serve(new URL(`programs/${file}`, import.meta.url))
  onEnd(site.close)
  const tab = await openTab(browser)
  onEnd(tab.close)
  await tab.goto(site.url)
  // A browser that has just started is busy with itself.
  await setTimeout(browser === "firefox" ? 15_000 : 2000)
  const run: OpenPage["run"] = async (argument, pressesKeys) => {
    const call = `fixture.run(${JSON.stringify(argument)})`
    const post = '(result) => fetch("/", { method: "POST", body: JSON.stringify(result) })'
    await tab.goto(site.url)
    await tab.evaluate(`void ${call}.catch(String).then(${post})`)
    const presses: Array<Promise<{ readonly at: number; readonly trip: number }>> = []
    for (const giveUpAt = Date.now() + 120_000; site.posts.length === 0;) {
      const [at, start] = [Date.now(), performance.now()]
      if (at > giveUpAt) throw new Error(`${call} did not finish in two minutes`)
      if (pressesKeys) presses.push(tab.press().then(() => ({ at, trip: performance.now() - start })))
      // Only Chromium's driver takes a key while the page has not handled the last one.
      await Promise.all([setTimeout(keyMillis), browser !== "chromium" && presses.at(-1)])
    }
    const figures = JSON.parse(site.posts.pop()!) as Figures | string
    const pressed = await Promise.all(presses)
    if (typeof figures === "string") throw new Error(`${call} failed: ${figures}`)
    const trips = pressed.filter(({ at }) => at >= figures["from"]! && at <= figures["to"]!).map(({ trip }) => trip)
    return { ...figures, trip: quantile(trips, 0.95) }
  }
  return { tab, run }
}
