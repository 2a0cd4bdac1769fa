import { type BrowserName, openTab } from "@effect-idle/harness/browsers"
import { serve } from "@effect-idle/harness/site"
import { setTimeout } from "node:timers/promises"
import type { Shape } from "../contenders.ts"
import { all, type Name } from "../names.ts"
import type { PageRun } from "../programs/page.ts"
import { quantile } from "../stats.ts"
import type { Figures, Suite, Target } from "../suite.ts"

/** It shares no factor with a frame or a period, so key presses land all over them. */
const keyMillis = 37

interface PageCase extends Omit<Shape, "steps"> {
  readonly browser?: BrowserName
  readonly stepMillis?: number
  readonly jobMillis?: number
  readonly frameMillis?: number
  /** Where key presses go: to a listener, into a text field, or there are none. */
  readonly keys?: "listener" | "field" | "none"
  readonly throttle?: number
  readonly rounds?: number
  readonly targets?: ReadonlyArray<Target>
}

const page = (options: PageCase): Suite<Name> => {
  const { browser = "chromium", frameMillis = 0, jobMillis = 1000, rounds = 3, stepMillis = 0.1 } = options
  const { awaits = false, fibers = 1, targets = [], throttle, keys = "listener" } = options
  return {
    rows: all,
    columns: {
      // The other browsers stamp a driver's key event only when the page gets it.
      ...(keys !== "none" &&
        (browser === "chromium" ? { key: "Key delay p95, ms" } : { trip: "Key round trip p95, ms" })),
      ...(frameMillis > 0 && { fps: "Frames a second", late: "Frame delay p95, ms" }),
      job: "Job, ms"
    },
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
        const run: PageRun = {
          name,
          step: step!,
          frame: frame!,
          steps: steps!,
          fibers,
          awaits,
          types: keys === "field"
        }
        await tab.goto(site.url)
        await tab.evaluate(`void fixture.run(${JSON.stringify(run)})`)
        const presses: Array<Promise<{ readonly at: number; readonly trip: number }>> = []
        for (const giveUpAt = Date.now() + 120_000; site.posts.length === 0;) {
          const [at, start] = [Date.now(), performance.now()]
          if (at > giveUpAt) throw new Error(`${name} did not finish in two minutes`)
          if (keys !== "none") presses.push(tab.press().then(() => ({ at, trip: performance.now() - start })))
          // Only Chromium's driver takes a key while the page has not handled the last one.
          await Promise.all([setTimeout(keyMillis), browser !== "chromium" && presses.at(-1)])
        }
        const figures = JSON.parse(site.posts.pop()!) as Figures
        const during = (await Promise.all(presses)).filter(({ at }) => at >= figures["from"]! && at <= figures["to"]!)
        return {
          ...figures,
          trip: quantile(
            during.map(({ trip }) => trip),
            0.95
          )
        }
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

const animated: PageCase = { frameMillis: 8, keys: "none" }

export const pages: Record<string, Suite> = {
  quiet: page({ jobMillis: 2000, rounds: 5, targets: quiet }),
  typing: page({ keys: "field" }),
  animated: page({ ...animated, rounds: 5, targets: [frameRate(0.98), againstPeers] }),
  "animated-keys": page({ frameMillis: 8 }),
  "short-steps": page({ stepMillis: 0.01 }),
  "long-steps": page({ stepMillis: 1 }),
  fibers: page({ fibers: 10_000, jobMillis: 2000 }),
  promises: page({ awaits: true, jobMillis: 200 }),
  throttled: page({ throttle: 4, jobMillis: 400 }),
  "firefox-quiet": page({ browser: "firefox" }),
  "firefox-animated": page({ browser: "firefox", ...animated }),
  "webkit-quiet": page({ browser: "webkit" }),
  "webkit-animated": page({ browser: "webkit", ...animated, targets: [frameRate(0.95)] })
}
