import { type BrowserName, openTab } from "@effect-idle/harness/browsers"
import { serve } from "@effect-idle/harness/site"
import { setTimeout } from "node:timers/promises"
import type { Shape } from "../contenders.ts"
import { all, type Name } from "../names.ts"
import type { PageRun } from "../programs/page.ts"
import type { Figures, Suite, Target } from "../suite.ts"

/** It shares no factor with a frame or a period, so key presses land all over them. */
const keyMillis = 37

interface PageCase extends Omit<Shape, "steps"> {
  readonly browser?: BrowserName
  readonly stepMillis?: number
  readonly jobMillis?: number
  readonly frameMillis?: number
  readonly types?: boolean
  readonly throttle?: number
  readonly rounds?: number
  readonly targets?: ReadonlyArray<Target>
}

const page = (options: PageCase): Suite<Name> => {
  const { browser = "chromium", frameMillis = 0, jobMillis = 1000, rounds = 3, stepMillis = 0.1 } = options
  const { awaits = false, fibers = 1, targets = [], throttle, types = false } = options
  return {
    rows: all,
    columns: { key: "Key delay p95, ms", ...(frameMillis > 0 && { fps: "Frames a second" }), job: "Job, ms" },
    rounds,
    targets,
    setUp: async (onEnd) => {
      const site = await serve(new URL("../programs/page.ts", import.meta.url))
      onEnd(site.close)
      const tab = await openTab(browser)
      onEnd(tab.close)
      await tab.goto(site.url)
      // A browser that has just started is busy with itself.
      await setTimeout(browser === "firefox" ? 15_000 : 2000)
      const rate = await tab.evaluate<number>("fixture.calibrate()")
      if (throttle) await tab.throttle(throttle)
      const [step, frame, steps] = [rate * stepMillis, rate * frameMillis, jobMillis / stepMillis].map(Math.round)
      const measure = async (name: Name): Promise<Figures> => {
        const run: PageRun = { name, step: step!, frame: frame!, steps: steps!, fibers, awaits, types }
        await tab.goto(site.url)
        await tab.evaluate(`void fixture.run(${JSON.stringify(run)})`)
        const presses: Array<Promise<void>> = []
        while (site.posts.length === 0) {
          presses.push(tab.press())
          // Only Chromium's driver takes a key while the page has not handled the last one.
          await Promise.all([setTimeout(keyMillis), browser !== "chromium" && presses.at(-1)])
        }
        await Promise.all(presses)
        return JSON.parse(site.posts.pop()!) as Figures
      }
      return { measure }
    }
  }
}

const quiet: ReadonlyArray<Target> = [
  {
    label: "Key delay against the better of React's scheduler and HtmlScheduler",
    value: (of) => of("effect-idle", "key") / Math.min(of("React's scheduler", "key"), of("HtmlScheduler", "key")),
    atMost: 0.5
  },
  {
    label: "Job time against the blocking loop",
    value: (of) => of("effect-idle", "job") / of("blocking loop", "job"),
    atMost: 1.1
  }
]

const frameRate = (atLeast: number): Target => ({
  label: "Frame rate against no job",
  value: (of) => of("effect-idle", "fps") / of("no job", "fps"),
  atLeast
})

const againstPeers: Target = {
  label: "Job time against the fastest peer that holds 98% of the frame rate",
  value: (of) => {
    const peers = all.slice(1, -1).filter((name) => of(name, "fps") >= 0.98 * of("no job", "fps"))
    return of("effect-idle", "job") / Math.min(...peers.map((name) => of(name, "job")))
  },
  atMost: 1.15
}

export const pages: Record<string, Suite> = {
  quiet: page({ jobMillis: 2000, rounds: 5, targets: quiet }),
  typing: page({ types: true }),
  animated: page({ frameMillis: 8, rounds: 5, targets: [frameRate(0.98), againstPeers] }),
  "short-steps": page({ stepMillis: 0.01 }),
  "long-steps": page({ stepMillis: 1 }),
  fibers: page({ fibers: 10_000, jobMillis: 2000 }),
  promises: page({ awaits: true, jobMillis: 200 }),
  throttled: page({ throttle: 4, jobMillis: 400 }),
  "firefox-quiet": page({ browser: "firefox" }),
  "firefox-animated": page({ browser: "firefox", frameMillis: 8 }),
  "webkit-quiet": page({ browser: "webkit" }),
  "webkit-animated": page({ browser: "webkit", frameMillis: 8, targets: [frameRate(0.95)] })
}
