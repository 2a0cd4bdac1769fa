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
})
