import type { BrowserName } from "@effect-idle/harness/browsers"
import type { Shape } from "../contenders.ts"
import { inTab } from "../inTab.ts"
import { all, type Name } from "../names.ts"
import type { PageRun } from "../programs/page.ts"
import { type Figures, ratio, type Suite, type Target } from "../suite.ts"
import { atAGlance, besideBestPeers, inMillis, jobAgainstBlocking, type Metric } from "../summaries.ts"

/** Enough key presses for the 95th percentile not to be the worst of them. */
const usualJobMillis = 800

/** Longer than the job of any contender that is close to the best, and enough to know the pace of the others. */
const steadyLimitMillis = 2500

/** A queue of very many tasks gets faster as it empties, so its early pace would overstate its time. */
const longQueueLimitMillis = 60_000

/** Long enough for some tens of timers and of messages. */
const waitsLimitMillis = 500

/** Effect's default yields after a count of steps, whatever the page does. More cases would only show it block. */
const pageAware = all.filter((name) => name !== "Effect's default")

interface PageCase extends Omit<Shape, "steps"> {
  readonly browser?: BrowserName
  readonly rows?: ReadonlyArray<Name>
  readonly stepMillis?: number
  readonly jobMillis?: number
  readonly limitMillis?: number
  readonly frameMillis?: number
  /** Where key presses go: to a listener, into a text field, or there are none. */
  readonly keys?: "listener" | "field" | "none"
  readonly throttle?: number
  readonly targets?: ReadonlyArray<Target>
}

const frameRate: Metric = { figure: "fps", unit: " fps", isRate: true }

const page = (title: string, options: PageCase): Suite<Name> => {
  const { browser = "chromium", frameMillis = 0, stepMillis = 0.1 } = options
  // WebKit has no `scheduler.yield`.
  const rows = (options.rows ?? pageAware).filter(
    (name) => browser !== "webkit" || name !== "scheduler.yield() by hand"
  )
  const { jobMillis = usualJobMillis } = options
  const { awaits = false, fibers = 1, keys = "listener", limitMillis = steadyLimitMillis, targets = [] } = options
  // The other browsers stamp a driver's key event only when the page gets it.
  const [key, keyHeading] = browser === "chromium" ? ["key", "Key delay p95, ms"] : ["trip", "Key round trip p95, ms"]
  return {
    rows,
    columns: {
      ...(keys !== "none" && { [key]: keyHeading }),
      ...(frameMillis > 0 && { fps: "Frames a second", late: "Frame delay p95, ms" }),
      timer: "Timer delay p95, ms",
      message: "Message delay p95, ms",
      job: "Job, ms",
      done: "Steps run, %"
    },
    targets,
    summary: besideBestPeers(title, rows, jobAgainstBlocking, keys === "none" ? frameRate : inMillis(key)),
    setUp: async (onEnd) => {
      const { run, tab } = await inTab("page.ts", browser, onEnd)
      const rate = await tab.evaluate<number>("fixture.calibrate()")
      if (options.throttle) await tab.throttle(options.throttle)
      const shared: Omit<PageRun, "name" | "findsWaits"> = {
        step: Math.round(rate * stepMillis),
        frame: Math.round(rate * frameMillis),
        steps: Math.round(jobMillis / stepMillis),
        fibers,
        awaits,
        limitMillis,
        types: keys === "field"
      }
      const once = (argument: PageRun) => run(argument, keys !== "none")
      const waitsOf = new Map<Name, Figures>()
      return {
        measure: async (name) => {
          const figures = await once({ ...shared, name, findsWaits: false })
          // Timers cut idle periods short, so they get a run of their own. One for each row keeps the suite short.
          const waits =
            waitsOf.get(name) ?? (await once({ ...shared, name, findsWaits: true, limitMillis: waitsLimitMillis }))
          waitsOf.set(name, waits)
          return { ...waits, ...figures }
        }
      }
    }
  }
}

const againstReact = (label: string, figure: string, atMost: number): Target => ({
  label: `${label} against React's scheduler`,
  value: ratio(figure, "React's scheduler"),
  atMost
})

const againstBlocking = (atMost: number): Target => ({
  label: "Job time against the blocking loop",
  value: ratio("job", "blocking loop"),
  atMost
})

/** No scheduler can beat a plain loop at the same work. One that seems to shows that the steps' cost was not steady. */
const sameWork: Target = {
  label: "The quickest contender's job time against the blocking loop",
  value: (of) =>
    Math.min(
      ...all
        .slice(2)
        .map((name) => of(name, "job"))
        .filter(Number.isFinite)
    ) / of("blocking loop", "job"),
  atLeast: 0.97
}

const againstBoth: Target = {
  label: "Key delay against the better of React's scheduler and HtmlScheduler",
  value: (of) => of("effect-idle", "key") / Math.min(of("React's scheduler", "key"), of("HtmlScheduler", "key")),
  atMost: 0.5
}

const frameRateKept = (atLeast: number): Target => ({
  label: "Frame rate against no job",
  value: ratio("fps", "no job"),
  atLeast
})

/** Where a key waits for a frame anyway, a job should add nothing. The limit allows for the spread between rounds. */
const keysUndelayed: Target = { label: "Key delay against no job", value: ratio("key", "no job"), atMost: 1.05 }

/** `peerPercent` is how much of the frame rate a peer must hold to count as smooth. */
const smoothly = (share: number, peerPercent: number, atMost: number): Array<Target> => [
  frameRateKept(share),
  {
    label: `Job time against the fastest peer that holds ${peerPercent}% of the frame rate`,
    value: (of) => {
      const peers = all.slice(2, -1).filter((name) => 100 * of(name, "fps") >= peerPercent * of("no job", "fps"))
      return peers.length > 0 ? of("effect-idle", "job") / Math.min(...peers.map((name) => of(name, "job"))) : NaN
    },
    atMost
  }
]

/** Frames take half of the thread, so a shorter job lasts as long as the others. */
const animated: PageCase = { frameMillis: 8, jobMillis: 600, keys: "none" }

export const pages: Record<string, Suite> = {
  quiet: {
    ...page("Quiet page", { rows: all, jobMillis: 2000, targets: [againstBoth, againstBlocking(1.07)] }),
    headline: atAGlance(
      ["no job", "Effect's default", "scheduler.yield() by hand", "effect-idle"],
      ["Key delay at p95 in Chromium, while a long loop runs", inMillis("key")],
      ["The loop's time, against a blocking loop", jobAgainstBlocking]
    )
  },
  typing: page("Typing into a field", { keys: "field" }),
  animated: page("Animated page", { ...animated, rows: all, targets: smoothly(0.98, 98, 1.1) }),
  // After a key, Chromium runs no task until the next frame.
  "animated-keys": page("Animated page, with keys", {
    ...animated,
    jobMillis: 500,
    keys: "listener",
    targets: [...smoothly(0.98, 98, 1.1), keysUndelayed]
  }),
  "animated-typing": page("Animated page, with typing", {
    ...animated,
    jobMillis: 300,
    keys: "field",
    targets: [...smoothly(0.98, 98, 1.1), keysUndelayed]
  }),
  // A job that keeps the frame rate runs to the limit, which is 90 frames: one more or less moves the rate by 1%.
  "long-frames": page("Frames of 14 ms", {
    ...animated,
    frameMillis: 14,
    jobMillis: 300,
    limitMillis: 1500,
    targets: [frameRateKept(0.98)]
  }),
  "short-steps": page("Steps of 0.01 ms", { rows: all, stepMillis: 0.01, limitMillis: longQueueLimitMillis }),
  "long-steps": page("Steps of 1 ms", { stepMillis: 1 }),
  fibers: page("10,000 fibers or tasks", {
    rows: all,
    fibers: 10_000,
    jobMillis: 2000,
    limitMillis: longQueueLimitMillis,
    targets: [againstReact("Key delay", "key", 0.5), againstBlocking(1.1)]
  }),
  promises: page("A promise at each step", {
    rows: all,
    awaits: true,
    targets: [againstReact("Key delay", "key", 1), againstReact("Job time", "job", 1.05)]
  }),
  throttled: page("CPU throttled 4 times", { throttle: 4, jobMillis: 250 }),
  "firefox-quiet": page("Firefox, quiet page", { browser: "firefox", targets: [sameWork] }),
  "firefox-animated": page("Firefox, animated page", { browser: "firefox", ...animated }),
  "webkit-quiet": page("WebKit, quiet page", { browser: "webkit" }),
  // The quick peers all drop some frames in WebKit.
  "webkit-animated": page("WebKit, animated page", {
    browser: "webkit",
    ...animated,
    targets: smoothly(0.95, 80, 1.15)
  })
}
