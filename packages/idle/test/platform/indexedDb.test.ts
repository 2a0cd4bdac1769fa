import { type BrowserName, browsers, openTab } from "@effect-idle/harness/browsers"
import { isMissing } from "@effect-idle/harness/find"
import { serve } from "@effect-idle/harness/site"
import { afterAll, beforeAll, describe, expect, it } from "vitest"
import { checks } from "./fixtures/indexedDb.ts"

const site = await serve(new URL("fixtures/indexedDb.ts", import.meta.url))
afterAll(() => site.close())

for (const browser of Object.keys(browsers) as Array<BrowserName>) {
  describe.skipIf(isMissing(browser, browsers[browser]))(`IndexedDB in ${browser}`, () => {
    let results: Record<string, string>
    beforeAll(async () => {
      const tab = await openTab(browser)
      try {
        await tab.goto(site.url)
        results = await tab.evaluate<Record<string, string>>("fixture.runAll()")
      } finally {
        await tab.close()
      }
    })
    it.each(Object.keys(checks))("%s", (name) => expect(results[name]).toBe("ok"))
  })
}
