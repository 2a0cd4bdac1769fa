import { readFile } from "node:fs/promises"
import { createRequire } from "node:module"
import { type BrowserName, browsers, openTab, type Tab } from "@effect-idle/harness/browsers"
import { isMissing } from "@effect-idle/harness/find"
import { serve } from "@effect-idle/harness/site"
import { afterAll, beforeAll, beforeEach, describe, expect, it } from "vitest"

const site = await serve(new URL("fixtures/neighbours.ts", import.meta.url))
afterAll(() => site.close())

const scriptOf = (name: string) => readFile(createRequire(import.meta.url).resolve(name), "utf8")

// WebKit has no idle callbacks of its own.
for (const browser of ["chromium", "firefox"] satisfies Array<BrowserName>) {
  describe.skipIf(isMissing(browser, browsers[browser]))(browser, () => {
    let tab: Tab
    beforeAll(async () => void (tab = await openTab(browser)))
    beforeEach(() => tab.goto(site.url))
    afterAll(() => tab.close())

    const run = (script: string) => tab.evaluate(`${script}\n;undefined`)

    it("a callback keeps its place among the page's own idle callbacks", async () => {
      expect(await tab.evaluate("fixture.placeInLine(8)")).toBe(8)
    })

    it.each(["shared", "service"])("a %s worker gets the event loop host", async (kind) => {
      expect(await tab.evaluate(`fixture.hostInWorker("${kind}")`)).toBe("event loop")
    })

    it.each([
      ["native", ""],
      ["frame", "window.requestIdleCallback = undefined"]
    ])("the %s host's turns are in no caller's zone", async (_, prepare) => {
      await run(prepare)
      await run(await scriptOf("zone.js"))
      expect(await tab.evaluate("fixture.tasksInZone()")).toEqual({ tasks: 0, stepZones: ["<root>"] })
    })

    if (browser !== "chromium") return

    it("no deadline outlasts a frame once an animation has begun", async () => {
      // Only a batch that starts in a long period can go wrong, and the browser does not always grant one.
      for (let round = 0; round < 4; round++) {
        expect(await tab.evaluate("fixture.deadlineInAnimation()")).toBeLessThanOrEqual(17)
      }
    })

    it("the background tasks of scheduler-polyfill are passed over", async () => {
      await run(`for (const name of ["scheduler", "TaskController", "TaskSignal"]) delete window[name]
        delete Navigator.prototype.scheduling`)
      await run(await scriptOf("scheduler-polyfill"))
      // The job has some 300 slices.
      const posts = await tab.evaluate<number>("fixture.postsToPolyfill()")
      expect(posts).toBeGreaterThan(0)
      expect(posts).toBeLessThan(50)
    })
  })
}
