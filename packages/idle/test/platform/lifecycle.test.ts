import { browsers, launch } from "@effect-idle/harness/browsers"
import { isMissing } from "@effect-idle/harness/find"
import { serve, type Site } from "@effect-idle/harness/site"
import { afterAll, beforeAll, describe, expect, it } from "vitest"

describe.skipIf(isMissing("chromium", browsers.chromium))("in Chromium, with no idle time", () => {
  let browser: Awaited<ReturnType<typeof launch>>
  let site: Site
  beforeAll(async () => {
    browser = await launch("chromium")
    site = await serve(new URL("fixtures/lifecycle.ts", import.meta.url))
  })
  afterAll(() => (site.close(), browser.close()))

  const open = async (expression: string) => {
    site.posts.length = 0
    const page = await browser.newPage()
    await page.goto(site.url)
    await page.evaluate(expression)
    return page
  }

  it.each(["combinator", "layer", "setIdleScheduler"])(
    "runMain's finalizers run when the page is left (%s)",
    async (form) => {
      const page = await open(`fixture.startJob("${form}")`)
      // A reload never keeps the page in the back/forward cache, where runMain would leave it running.
      await page.reload()
      await expect.poll(() => site.posts.toSorted(), { timeout: 10_000 }).toEqual(["child", "scope"])
      await page.close()
    }
  )

  describe.each(["effect", "callback"])("the %s queue with ensureTasksRun", (kind) => {
    const all = Array.from({ length: 1000 }, (_, index) => index)
    const received = () => site.posts.flatMap((post) => post.split(",").map(Number)).sort((a, b) => a - b)
    const queueEvents = () => open(`fixture.queueEvents("${kind}")`)

    it.each(["navigated away from", "reloaded", "closed"])(
      "sends 1,000 events once each when the page is %s",
      async (how) => {
        const page = await queueEvents()
        expect(await page.evaluate("fixture.ran")).toBe(0)
        await (how === "closed"
          ? page.close({ runBeforeUnload: true })
          : how === "reloaded"
            ? page.reload()
            : page.goto(`${site.url}other`))
        await expect.poll(received, { timeout: 10_000 }).toEqual(all)
        if (how !== "closed") await page.close()
        expect(received()).toEqual(all)
      }
    )

    it("leaves the page eligible for the back/forward cache, and defers work again after it", async () => {
      const page = await queueEvents()
      await page.goto(`${site.url}other`)
      await page.goBack()
      await page.waitForFunction('fixture.restored && document.visibilityState === "visible"')
      const ranLater = "new Promise((done) => (fixture.push(() => done(true)), setTimeout(done, 100, false)))"
      expect([await page.evaluate("fixture.ran"), await page.evaluate(ranLater)]).toEqual([1000, false])
      await expect.poll(received, { timeout: 10_000 }).toEqual(all)
      await page.close()
    })

    it("runs a task that a later listener adds, and the one that it adds", async () => {
      const page = await queueEvents()
      await page.evaluate("fixture.addWhileLeaving()")
      await page.goto(`${site.url}other`)
      await expect.poll(() => site.posts.length, { timeout: 10_000 }).toBe(12)
      expect(site.posts).toEqual(expect.arrayContaining(["first", "second"]))
      await page.close()
    })

    it("does not freeze a hidden tab with a task that adds itself", async () => {
      const page = await open(`fixture.retryUntilMessage("${kind}")`)
      const other = await browser.newPage()
      await expect.poll(() => site.posts, { timeout: 10_000 }).toEqual(["hidden"])
      await Promise.all([page.close(), other.close()])
    })
  })

  it("a task runs while its tab is hidden, and needs idle time again once it is shown", async () => {
    const page = await open("fixture.queueWaitingTask()")
    const progress = () => page.evaluate("fixture.progress")
    const other = await browser.newPage()
    await expect.poll(progress, { timeout: 10_000 }).toEqual({ whileHidden: 200, afterWait: 0 })
    await page.bringToFront()
    await page.waitForFunction('document.visibilityState === "visible"')
    await page.evaluate("fixture.giveAnswer(), new Promise((done) => setTimeout(done, 100))")
    expect(await progress()).toEqual({ whileHidden: 200, afterWait: 0 })
    await other.bringToFront()
    await expect.poll(progress, { timeout: 10_000 }).toEqual({ whileHidden: 200, afterWait: 20 })
    await Promise.all([page.close(), other.close()])
  })

  it("a long task that is added in the page's last event runs to its end", async () => {
    const page = await open("fixture.addLongTaskWhileLeaving()")
    await page.reload()
    await expect.poll(() => site.posts, { timeout: 10_000 }).toEqual(["long"])
    await page.close()
  })

  it("a task that has begun ends when its frame is removed, and so do the rest", async () => {
    const page = await open(`new Promise((loaded) =>
      document.body.append(Object.assign(document.createElement("iframe"), { src: "/frame", onload: () => loaded() })))`)
    await page.evaluate("frames[0].fixture.beginTask()")
    await page.evaluate('document.querySelector("iframe").remove()')
    await expect.poll(() => site.posts.toSorted(), { timeout: 3000 }).toEqual(["begun", "pending"])
    await page.close()
  })
})
